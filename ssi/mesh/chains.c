#include "ssi/mesh/chains.h"

#include "ssi/mesh/links.h"
#include "ssi/mesh/outcome.h"
#include "ssi/result_record.h"

typedef struct chain_tracer {
    mesh_network *net;
    ssi_result *result;
    link_set links;
    uint32_t *first; /* The links at node n are at_node[first[n]] up to at_node[first[n + 1]]. */
    uint32_t *at_node;
    bool *traced;        /* For each link. */
    uint32_t *vertex_of; /* For each node. */
    index_list chain;    /* Links. */
    ARRAY_OF(ssi_graph_vertex) vertices;
    ARRAY_OF(ssi_graph_curve) curves;
    keyed_list bounds; /* Curves under the area that they bound. */
} chain_tracer;

static const mesh_segment *segment_of(const chain_tracer *tracer, uint32_t link)
{
    return &tracer->net->segments.items[tracer->links.list.items[link].segment];
}

static uint32_t far_end(const mesh_segment *segment, uint32_t node)
{
    return segment->from == node ? segment->to : segment->from;
}

static bool index_links(chain_tracer *tracer)
{
    workspace *work = tracer->net->work;
    const size_t node_count = tracer->net->nodes.list.count, link_count = tracer->links.list.count;
    tracer->first = ssi_work_take_zeroed(work, node_count + 1, sizeof(uint32_t));
    tracer->at_node = ssi_work_take(work, link_count, sizeof(uint32_t[2]));
    tracer->traced = ssi_work_take_zeroed(work, link_count, sizeof(bool));
    tracer->vertex_of = ssi_work_take_indices(work, node_count);
    if (!tracer->first || !tracer->at_node || !tracer->traced || !tracer->vertex_of)
        return false;
    for (uint32_t link = 0; link < link_count; ++link) {
        ++tracer->first[segment_of(tracer, link)->from];
        ++tracer->first[segment_of(tracer, link)->to];
    }
    for (size_t node = 0; node < node_count; ++node)
        tracer->first[node + 1] += tracer->first[node];
    for (uint32_t link = 0; link < link_count; ++link) {
        tracer->at_node[--tracer->first[segment_of(tracer, link)->from]] = link;
        tracer->at_node[--tracer->first[segment_of(tracer, link)->to]] = link;
    }
    return true;
}

static uint32_t degree_of(const chain_tracer *tracer, uint32_t node)
{
    return tracer->first[node + 1] - tracer->first[node];
}

static bool is_passed_through(const chain_tracer *tracer, uint32_t node)
{
    const uint32_t *links = tracer->at_node + tracer->first[node];
    return degree_of(tracer, node) == 2 &&
           tracer->links.list.items[links[0]].contact == tracer->links.list.items[links[1]].contact;
}

static bool is_corner_of(const mesh_network *net, uint32_t triangle, uint32_t node)
{
    const scene_triangle face = scene_triangle_at(&net->scene, triangle);
    const double *xyz = net->nodes.list.items[node].xyz;
    return same_position(xyz, face.corner[0]) || same_position(xyz, face.corner[1]) ||
           same_position(xyz, face.corner[2]);
}

/* Meshes stop crossing only at a border, but one mesh also stops crossing itself where it is pinched. */
static ssi_vertex_kind kind_of_node(const chain_tracer *tracer, uint32_t node)
{
    if (degree_of(tracer, node) == 0)
        return SSI_VERTEX_TOUCH;
    if (degree_of(tracer, node) > 1)
        return is_passed_through(tracer, node) ? SSI_VERTEX_LOOP : SSI_VERTEX_BRANCH;
    const uint32_t link = tracer->at_node[tracer->first[node]];
    const uint32_t *triangle = segment_of(tracer, link)->triangle;
    const bool pinched = triangle[1] < scene_first_of_b(&tracer->net->scene) &&
                         is_corner_of(tracer->net, triangle[0], node) &&
                         is_corner_of(tracer->net, triangle[1], node);
    return pinched || tracer->links.list.items[link].contact == SSI_CONTACT_TANGENT ? SSI_VERTEX_CUSP
                                                                                    : SSI_VERTEX_BORDER;
}

static size_t vertex_at(chain_tracer *tracer, uint32_t node)
{
    if (tracer->vertex_of[node] == NO_INDEX) {
        ssi_graph_vertex point = {.kind = kind_of_node(tracer, node)};
        vec3_store(node_position(&tracer->net->nodes, node), point.xyz);
        tracer->vertex_of[node] = (uint32_t)tracer->vertices.count;
        (void)WORK_PUSH(tracer->net->work, tracer->vertices, point);
    }
    return tracer->vertex_of[node];
}

/* A triangle's index in its own mesh. */
static size_t index_in_mesh(const mesh_scene *scene, uint32_t triangle)
{
    if (scene_is_plane(scene, triangle))
        return SSI_NO_INDEX;
    return triangle < scene_first_of_b(scene) ? triangle : triangle - scene_first_of_b(scene);
}

/* Writes the chain from `node` on, or from its other end back to `node`. */
static void add_curve(chain_tracer *tracer, uint32_t node, bool backwards)
{
    const mesh_network *net = tracer->net;
    const size_t count = tracer->chain.count;
    double *points = ssi_outcome_take(net->work, tracer->result, count + 1, sizeof(double[3]));
    size_t *triangles = ssi_outcome_take(net->work, tracer->result, count, sizeof(size_t[2]));
    const double *knots = ssi_outcome_polyline_knots(net->work, tracer->result, count + 1);
    if (!points || !triangles || !knots)
        return;
    ssi_graph_curve curve = {.start = vertex_at(tracer, node),
                             .curve = {3, 1, count + 1, knots, points, NULL},
                             .triangles = triangles};
    vec3_store(node_position(&net->nodes, node), points);
    for (size_t i = 0; i < count; ++i) {
        const uint32_t number = tracer->chain.items[backwards ? count - 1 - i : i];
        const mesh_link *link = &tracer->links.list.items[number];
        const mesh_segment *segment = segment_of(tracer, number);
        /* Within one mesh, the sheets are named so that the curve runs along Na x Nb. */
        const bool swap = segment->triangle[1] < scene_first_of_b(&net->scene) &&
                          (segment->from == node ? link->sense : -link->sense) < 0;
        triangles[2 * i] = index_in_mesh(&net->scene, segment->triangle[swap]);
        triangles[2 * i + 1] = index_in_mesh(&net->scene, segment->triangle[!swap]);
        curve.contact = link->contact;
        node = far_end(segment, node);
        vec3_store(node_position(&net->nodes, node), points + 3 * (i + 1));
        curve.deviation = greater(curve.deviation, rounding_of(norm(node_position(&net->nodes, node))));
    }
    curve.deviation = greater(curve.deviation, rounding_of(norm(vec3_load(points))));
    curve.end = vertex_at(tracer, node);
    const uint32_t patch = segment_of(tracer, tracer->chain.items[0])->patch;
    if (patch != NO_INDEX)
        (void)WORK_PUSH(
            net->work, tracer->bounds,
            (keyed){(uint32_t)set_of(tracer->links.areas, patch), 0, (uint32_t)tracer->curves.count});
    (void)WORK_PUSH(net->work, tracer->curves, curve);
}

/* Follows links to the next vertex. The curve takes the direction that most of them ask for, which is all of
 * them unless a mesh has triangles that are wound the wrong way. */
static void trace_from(chain_tracer *tracer, uint32_t start, uint32_t link)
{
    tracer->chain.count = 0;
    long votes = 0;
    uint32_t node = start;
    for (;;) {
        if (!WORK_PUSH(tracer->net->work, tracer->chain, link))
            return;
        tracer->traced[link] = true;
        const mesh_segment *segment = segment_of(tracer, link);
        votes += (segment->from == node ? 1 : -1) * tracer->links.list.items[link].sense;
        node = far_end(segment, node);
        if (node == start || !is_passed_through(tracer, node))
            break;
        const uint32_t *pair = tracer->at_node + tracer->first[node];
        link = pair[pair[0] == link];
    }
    add_curve(tracer, votes < 0 ? node : start, votes < 0);
}

static void trace_curves(chain_tracer *tracer)
{
    const mesh_network *net = tracer->net;
    for (uint32_t node = 0; node < net->nodes.list.count && work_goes_on(net->work); ++node) {
        for (uint32_t i = tracer->first[node];
             i < tracer->first[node + 1] && !is_passed_through(tracer, node); ++i) {
            if (!tracer->traced[tracer->at_node[i]])
                trace_from(tracer, node, tracer->at_node[i]);
        }
    }
    for (uint32_t link = 0; link < tracer->links.list.count && work_goes_on(net->work); ++link) {
        if (!tracer->traced[link])
            trace_from(tracer, segment_of(tracer, link)->from, link);
    }
}

/* A node on no edge at all, not even one inside an overlap, is a touch. */
static void add_touches(chain_tracer *tracer)
{
    const mesh_network *net = tracer->net;
    bool *on_edge = ssi_work_take_zeroed(net->work, net->nodes.list.count, sizeof *on_edge);
    if (!on_edge)
        return;
    for (size_t i = 0; i < net->edges.count; ++i)
        on_edge[net->edges.items[i].major] = on_edge[net->edges.items[i].minor] = true;
    for (uint32_t node = 0; node < net->nodes.list.count; ++node) {
        if (!on_edge[node])
            (void)vertex_at(tracer, node);
    }
}

/* What is known of a convex patch from its sides. */
typedef struct patch_summary {
    const mesh_segment *side;
    vec3 corner_sum, twice_area;
    double corner_count;
} patch_summary;

static patch_summary *summarise_patches(const mesh_network *net)
{
    patch_summary *patches = ssi_work_take_zeroed(net->work, net->patch_count, sizeof *patches);
    for (size_t i = 0; patches && i < net->segments.count; ++i) {
        const mesh_segment *side = &net->segments.items[i];
        if (side->patch == NO_INDEX)
            continue;
        patch_summary *patch = &patches[side->patch];
        patch->side = patch->side ? patch->side : side;
        const vec3 from = node_position(&net->nodes, side->from), to = node_position(&net->nodes, side->to);
        const vec3 apex = node_position(&net->nodes, patch->side->from);
        patch->corner_sum = add(patch->corner_sum, add(from, to));
        patch->corner_count += 2;
        patch->twice_area = add_scaled(patch->twice_area, side->sense, cross(sub(from, apex), sub(to, apex)));
    }
    return patches;
}

static void describe_overlap(const chain_tracer *tracer, uint32_t area, const patch_summary *patch,
                             ssi_graph_overlap *out)
{
    const mesh_network *net = tracer->net;
    const uint32_t *triangle = patch->side->triangle;
    const size_t indices[2] = {index_in_mesh(&net->scene, triangle[0]),
                               index_in_mesh(&net->scene, triangle[1])};
    const size_t first = ssi_keyed_find(&tracer->bounds, (keyed){area, 0, 0});
    const size_t count = ssi_keyed_find(&tracer->bounds, (keyed){area, 1, 0}) - first;
    size_t *curves = ssi_outcome_take(net->work, tracer->result, count, sizeof *curves);
    for (size_t i = 0; curves && i < count; ++i)
        curves[i] = tracer->bounds.items[first + i].value;
    *out = (ssi_graph_overlap){.curve_count = count,
                               .curves = curves,
                               .triangles =
                                   ssi_outcome_keep(net->work, tracer->result, indices, 2, sizeof *indices)};
    vec3_store(scale(patch->corner_sum, 1 / patch->corner_count), out->xyz);
    if (scene_is_plane(&net->scene, triangle[1])) {
        const scene_triangle face = scene_triangle_at(&net->scene, triangle[0]);
        const facing view = facing_of_triangle(&face);
        out->same_normal = view.sign * net->scene.plane[view.axis] > 0;
    } else {
        out->same_normal = scene_agreement(&net->scene, triangle[0], triangle[1]) > 0;
    }
}

/* Each area is described by its largest patch, whose middle is well inside it. */
static void add_overlaps(chain_tracer *tracer)
{
    const mesh_network *net = tracer->net;
    patch_summary *patches = summarise_patches(net);
    if (!patches || !ssi_keyed_sort(net->work, &tracer->bounds))
        return;
    size_t count = 0;
    for (uint32_t i = 0; i < net->patch_count; ++i) {
        const uint32_t area = (uint32_t)set_of(tracer->links.areas, i);
        count += area == i;
        if (norm(patches[i].twice_area) > norm(patches[area].twice_area))
            patches[area] = patches[i];
    }
    ssi_result *result = tracer->result;
    result->overlaps = ssi_outcome_take(net->work, result, count, sizeof *result->overlaps);
    for (uint32_t i = 0; result->overlaps && i < net->patch_count; ++i) {
        if (tracer->links.areas[i] == i)
            describe_overlap(tracer, i, &patches[i], &result->overlaps[result->overlap_count++]);
    }
}

ssi_result *ssi_trace_network(mesh_network *net, const ssi_options *options)
{
    workspace *work = net->work;
    ssi_work_progress(work, 0.7);
    chain_tracer tracer = {.net = net};
    if (!work_is_sound(work) || !ssi_network_settle(net) || !ssi_find_links(net, &tracer.links) ||
        !index_links(&tracer))
        return NULL;
    ssi_result *result = tracer.result = ssi_outcome_create(work, options);
    if (!result)
        return NULL;
    trace_curves(&tracer);
    add_touches(&tracer);
    add_overlaps(&tracer);
    ssi_outcome_set_graph(work, result, tracer.vertices.items, tracer.vertices.count, tracer.curves.items,
                          tracer.curves.count);
    result->statistics = (ssi_statistics){.cells = net->pairs_tested, .spans = tracer.links.list.count};
    return result;
}
