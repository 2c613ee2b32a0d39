/* Gathering the segments of a scene, and dividing those that run into each other. That happens only where a
 * mesh passes through itself, or where a vertex lies on another triangle's edge. */
#include "ssi/mesh/network.h"

void ssi_network_start(mesh_network *net, workspace *work, const ssi_triangles *a, const ssi_triangles *b)
{
    *net =
        (mesh_network){.work = work, .scene = {.mesh = {*a}}, .nodes = {.work = work, .scene = &net->scene}};
    if (b)
        net->scene.mesh[1] = *b;
}

static void visit_triangles(void *user, uint32_t a, uint32_t b)
{
    mesh_network *net = user;
    if (work_goes_on(net->work))
        ssi_network_meet(net, a < b ? a : b, a < b ? b : a);
}

void ssi_network_meet_across(mesh_network *net, box3 a, box3 b, cull_method method)
{
    if (!boxes_within(a, b, 0))
        return;
    const box3 common = {box_with_point(box_of_point(a.low), b.low).high,
                         box_with_point(box_of_point(a.high), b.high).low};
    cull_list boxes[2];
    ssi_sieve_triangles(net->work, (const ssi_triangles *[]){&net->scene.mesh[0], &net->scene.mesh[1]},
                        common, boxes);
    ssi_cull_pairs(net->work, &boxes[0], &boxes[1], method, (cull_visitor){visit_triangles, net});
    ssi_work_give(net->work, boxes[0].items);
    ssi_work_give(net->work, boxes[1].items);
}

cull_list ssi_scene_boxes(workspace *work, const mesh_scene *scene, const cull_frame *frame)
{
    cull_list boxes = {.items = ssi_work_take(work, scene_triangle_count(scene), sizeof(cull_box))};
    for (uint32_t t = 0; t < scene_triangle_count(scene) && work_goes_on(work); ++t) {
        const scene_triangle face = scene_triangle_at(scene, t);
        boxes.items[boxes.count++] =
            cull_box_of(frame, box_of_corners(face.corner[0], face.corner[1], face.corner[2]), t);
    }
    boxes.capacity = boxes.count;
    return boxes;
}

void ssi_network_meet_all(mesh_network *net, box3 region)
{
    const cull_frame frame = cull_frame_of(region);
    cull_list boxes = ssi_scene_boxes(net->work, &net->scene, &frame);
    ssi_cull_pairs(net->work, &boxes, NULL, CULL_BEST, (cull_visitor){visit_triangles, net});
    ssi_work_give(net->work, boxes.items);
}

keyed_list ssi_network_by_triangle(const mesh_network *net)
{
    keyed_list uses = {.items = ssi_work_take(net->work, net->segments.count, sizeof(keyed[2]))};
    for (uint32_t i = 0; i < net->segments.count && work_goes_on(net->work); ++i) {
        uses.items[uses.count++] = (keyed){net->segments.items[i].triangle[0], 0, i};
        uses.items[uses.count++] = (keyed){net->segments.items[i].triangle[1], 0, i};
    }
    uses.capacity = uses.count;
    if (!ssi_keyed_sort(net->work, &uses))
        uses.count = 0;
    return uses;
}

/* The search for cuts within one triangle. */
typedef struct cut_search {
    mesh_network *net;
    uint32_t host;
    int axis;        /* The host has area along it; -1 until that is needed. */
    keyed_list cuts; /* A node under the (from, to) that it divides. */
    cull_list boxes;
} cut_search;

static box3 box_of_segment(const node_table *nodes, const mesh_segment *segment)
{
    return box_with_point(box_of_point(node_position(nodes, segment->from)),
                          node_position(nodes, segment->to));
}

static int turn_to(cut_search *search, const mesh_segment *segment, uint32_t node)
{
    const mesh_scene *scene = &search->net->scene;
    if (search->axis < 0 && scene_is_plane(scene, search->host)) {
        search->axis = dominant_axis(vec3_load(scene->plane));
    } else if (search->axis < 0) {
        const scene_triangle host = scene_triangle_at(scene, search->host);
        search->axis = facing_of_triangle(&host).axis;
    }
    return ssi_node_turn(&search->net->nodes, segment->from, segment->to, node, search->axis);
}

static void add_cut(cut_search *search, const mesh_segment *segment, uint32_t node)
{
    (void)WORK_PUSH(search->net->work, search->cuts, (keyed){segment->from, segment->to, node});
}

static void cut_if_inside(cut_search *search, const mesh_segment *segment, uint32_t node)
{
    const node_table *nodes = &search->net->nodes;
    if (node == segment->from || node == segment->to || segment->from == segment->to ||
        !boxes_within(box_of_segment(nodes, segment), box_of_point(node_position(nodes, node)), 0) ||
        turn_to(search, segment, node) != 0)
        return;
    const int axis = ssi_node_axis(nodes, segment->from, segment->to);
    if (ssi_node_compare(nodes, segment->from, node, axis) ==
        ssi_node_compare(nodes, node, segment->to, axis))
        add_cut(search, segment, node);
}

/* Writes a segment's line within the host: two vertices, or the other triangle. Returns how many. */
static int name_line(const cut_search *search, const mesh_segment *segment, uint32_t *by)
{
    if (segment->carrier == CARRIED_BY_PLANES) {
        by[0] = segment->triangle[segment->triangle[0] == search->host];
        return 1;
    }
    const scene_triangle owner =
        scene_triangle_at(&search->net->scene, segment->triangle[segment->carrier / 3]);
    by[0] = owner.vertex[segment->carrier % 3];
    by[1] = owner.vertex[after(segment->carrier % 3)];
    return 2;
}

static node_name name_crossing(const cut_search *search, const mesh_segment *a, const mesh_segment *b)
{
    if (a->carrier > b->carrier)
        return name_crossing(search, b, a);
    node_name name = {.axis = (uint8_t)search->axis};
    int count = name_line(search, a, name.by);
    count += name_line(search, b, name.by + count);
    if (count == 2)
        name.by[2] = search->host;
    static const uint8_t kinds[] = {NODE_TRIPLE, NODE_PIERCE, NODE_CROSSING};
    name.kind = kinds[count - 2];
    return name;
}

static void visit_segments(void *user, uint32_t first, uint32_t second)
{
    cut_search *search = user;
    const mesh_segment *a = &search->net->segments.items[first], *b = &search->net->segments.items[second];
    if (!boxes_within(box_of_segment(&search->net->nodes, a), box_of_segment(&search->net->nodes, b), 0))
        return;
    cut_if_inside(search, a, b->from);
    cut_if_inside(search, a, b->to);
    cut_if_inside(search, b, a->from);
    cut_if_inside(search, b, a->to);
    if (a->from == b->from || a->from == b->to || a->to == b->from || a->to == b->to || a->from == a->to ||
        b->from == b->to || turn_to(search, a, b->from) * turn_to(search, a, b->to) >= 0 ||
        turn_to(search, b, a->from) * turn_to(search, b, a->to) >= 0)
        return;
    const uint32_t node = ssi_node_number(&search->net->nodes, name_crossing(search, a, b));
    add_cut(search, a, node);
    add_cut(search, b, node);
}

static void search_host(cut_search *search, const keyed *uses, size_t count)
{
    enum {
        FEW_SEGMENTS = 8
    };
    const mesh_network *net = search->net;
    search->host = uses[0].major;
    search->axis = -1;
    if (count <= FEW_SEGMENTS) {
        for (size_t i = 1; i < count; ++i) {
            for (size_t j = 0; j < i; ++j)
                visit_segments(search, uses[j].value, uses[i].value);
        }
        return;
    }
    box3 region = box_of_segment(&net->nodes, &net->segments.items[uses[0].value]);
    for (size_t i = 1; i < count; ++i)
        region = box_union(region, box_of_segment(&net->nodes, &net->segments.items[uses[i].value]));
    const cull_frame frame = cull_frame_of(region);
    search->boxes.count = 0;
    for (size_t i = 0; i < count; ++i) {
        const box3 box = box_of_segment(&net->nodes, &net->segments.items[uses[i].value]);
        (void)WORK_PUSH(net->work, search->boxes, cull_box_of(&frame, box, uses[i].value));
    }
    ssi_cull_pairs(net->work, &search->boxes, NULL, CULL_TREE, (cull_visitor){visit_segments, search});
}

/* Orders the cuts of one edge from its first node to its last, by Shell's method. */
static void order_cuts(const node_table *nodes, keyed *cuts, size_t count)
{
    const int axis = ssi_node_axis(nodes, cuts->major, cuts->minor);
    const int way = ssi_node_compare(nodes, cuts->major, cuts->minor, axis);
    for (size_t gap = count; gap > 1;) {
        gap = gap / 3 + 1;
        for (size_t i = gap; i < count; ++i) {
            const keyed cut = cuts[i];
            size_t place = i;
            for (; place >= gap && ssi_node_compare(nodes, cut.value, cuts[place - gap].value, axis) == way;
                 place -= gap)
                cuts[place] = cuts[place - gap];
            cuts[place] = cut;
        }
    }
}

static void divide_segments(mesh_network *net, keyed_list *cuts)
{
    if (cuts->count == 0 || !ssi_keyed_sort(net->work, cuts))
        return;
    for (size_t first = 0, end = 0; first < cuts->count && work_goes_on(net->work); first = end) {
        end = equal_keys_end(cuts, first);
        order_cuts(&net->nodes, cuts->items + first, end - first);
    }
    for (size_t i = net->segments.count; i-- > 0 && work_goes_on(net->work);) {
        mesh_segment piece = net->segments.items[i];
        const keyed key = {piece.from, piece.to, 0};
        for (size_t at = ssi_keyed_find(cuts, key); at < cuts->count && same_key(cuts->items[at], key);
             ++at) {
            piece.to = cuts->items[at].value;
            if (piece.to != piece.from)
                network_add(net, piece);
            piece.from = piece.to;
        }
        if (piece.from != key.major) {
            piece.to = key.minor;
            network_add(net, piece);
            net->segments.items[i] = net->segments.items[--net->segments.count];
        }
    }
}

bool ssi_network_settle(mesh_network *net)
{
    cut_search search = {.net = net};
    const keyed_list uses = ssi_network_by_triangle(net);
    for (size_t first = 0, end = 0; first < uses.count && work_goes_on(net->work); first = end) {
        end = equal_keys_end(&uses, first);
        search_host(&search, uses.items + first, end - first);
    }
    ssi_work_give(net->work, uses.items);
    ssi_work_give(net->work, search.boxes.items);
    divide_segments(net, &search.cuts);
    ssi_work_give(net->work, search.cuts.items);

    net->edges.items = ssi_work_take(net->work, net->segments.count, sizeof(keyed));
    for (uint32_t i = 0; i < net->segments.count && work_goes_on(net->work); ++i) {
        const mesh_segment *segment = &net->segments.items[i];
        if (segment->from != segment->to)
            net->edges.items[net->edges.count++] = (keyed){segment->from, segment->to, i};
    }
    return ssi_keyed_sort(net->work, &net->edges);
}
