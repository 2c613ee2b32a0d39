/* Frontal Delaunay refinement, after Rebay. Measured triangles spread inward from the outline. One that
 * fails is replaced by the largest triangle on the front that the curvature allows, so that the mesh is
 * nearly a lattice in the size metric. Where that does not serve, it is split at its worst place. */
#include "modeling/tessellate/face.h"

enum {
    UNTESTED = 0,
    WAITING = 1,
    CROWDED_OUT = 2, /* It has outlived a node that was meant to replace it. */
    ACCEPTED = 3
};

/* In the size metric a triangle with a circumradius of 1/2 just meets the tolerance. The aim leaves room for
 * DEVIATION_MARGIN and for the metric's change. */
static const double AIMED_RADIUS = 0.475;

/* In the size metric: a short front, the longest edge that serves as one, and the least distance from a new
 * node on the front to other nodes and to the outline. */
static const double SHORT_FRONT = 0.78;
static const double LONGEST_FRONT = 1.15;
static const double NODE_CLEARANCE = 0.45;
static const double OUTLINE_CLEARANCE = 0.2;

/* The area of the size metric that one node takes up, at most. */
static const double AREA_PER_NODE = 0.65;

/* An edge is not split nearer to its end than this share. */
static const double LEAST_SPLIT = 0.3;

/* A triangle is tilted if its alignment is below the first of these and it is also too long in the metric, or
 * if it is below the second, which is near to folding over. */
static const double WELL_ALIGNED = 0.85;
static const double LEAST_ALIGNMENT = 0.5;

/* An edge shorter than this share of the face surface's shortest is not split just to right a triangle. */
static const double SHORTEST_TILTED = 0.125;

enum {
    TILT_SPLITS_PER_NODE = 4, /* A surface that folds over itself would take them without end. */
    TILT_APPEALS = 6,
    LARGE_OUTLINE = 2000,
    CANCEL_PERIOD = 1024
};

typedef struct refiner {
    face_work *work;
    delaunay *plane;
    size_t tilt_splits; /* That are left. */
} refiner;

reading ssi_tessellate_measure(face_work *work, const int nodes[3], bool whole, double *limit)
{
    const face_node *all = work->nodes.items;
    const spot *const corners[3] = {&all[nodes[0]].place, &all[nodes[1]].place, &all[nodes[2]].place};
    const double chord = work->context->chord;
    double gap = 0;
    double counted[3]; /* The part of each gap that comes out of the tolerance. */
    bool collapsed = false;
    for (int k = 0; k < 3; ++k) {
        gap = greater(gap, all[nodes[k]].gap);
        counted[k] = chord - chord_beside(work->context, all[nodes[k]].gap);
        collapsed |= corners[k]->pole != NONE && all[nodes[k]].vertex == all[nodes[(k + 1) % 3]].vertex &&
                     corners[(k + 1) % 3]->pole != NONE;
    }
    const double beyond = greater(gap - chord / 2, 0);
    reading found = {.alignment = 1};
    if (!collapsed)
        found = ssi_triangle_deviation(work->surface, corners, counted, whole ? HUGE_VAL : chord);
    found.distance = greater(found.distance + beyond, gap);
    *limit = chord + beyond;
    return found;
}

static void triangle_nodes(const delaunay *plane, int triangle, int nodes[3])
{
    for (int k = 0; k < 3; ++k)
        nodes[k] = edge_from(plane, 3 * triangle + k);
}

static bool is_open(const delaunay *plane, int triangle)
{
    return plane->triangles.items[triangle].winding != 0 && plane->triangles.items[triangle].mark != ACCEPTED;
}

static void queue_triangle(refiner *state, int triangle)
{
    if (is_open(state->plane, triangle))
        (void)ARRAY_PUSH(&state->work->context->memory, state->work->front, triangle);
}

static void accept(refiner *state, int triangle, double distance)
{
    face_work *work = state->work;
    while (work->distances.count <= (size_t)triangle)
        if (!ARRAY_PUSH(&work->context->memory, work->distances, 0))
            return;
    work->distances.items[triangle] = distance;
    state->plane->triangles.items[triangle].mark = ACCEPTED;
    for (int k = 0; k < 3; ++k)
        queue_triangle(state, edge_twin(state->plane, 3 * triangle + k) / 3);
}

static bool is_front(const refiner *state, int edge)
{
    const int segment = state->plane->edges.items[edge].segment;
    if (segment != NONE)
        return segment == CREASE_SEGMENT || state->work->segments.items[segment].coedge->edge != SSI_NO_INDEX;
    return state->plane->triangles.items[edge_twin(state->plane, edge) / 3].mark == ACCEPTED;
}

static metric edge_metric(const delaunay *plane, int edge)
{
    return metric_between(plane->nodes.items[edge_from(plane, edge)].size,
                          plane->nodes.items[edge_to(plane, edge)].size, 0.5);
}

static double node_square(const delaunay *plane, int from, int to)
{
    const delaunay_node *nodes = plane->nodes.items;
    return metric_square(metric_between(nodes[from].size, nodes[to].size, 0.5), nodes[from].at, nodes[to].at);
}

static double edge_square(const delaunay *plane, int edge)
{
    return node_square(plane, edge_from(plane, edge), edge_to(plane, edge));
}

/* The longest edge on the front that is short enough to build on, or else any on the front, or NONE. */
static int choose_front(const refiner *state, int triangle)
{
    int chosen = NONE;
    double best = -HUGE_VAL;
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
        if (!is_front(state, edge))
            continue;
        const double length = edge_square(state->plane, edge);
        const double merit = length <= square(LONGEST_FRONT) ? length : -1;
        chosen = merit > best ? edge : chosen;
        best = greater(merit, best);
    }
    return chosen;
}

/* Records a node that the plane has just taken, and queues the triangles round it. If memory runs out, the
 * plane is left with a node that has no record. */
static bool adopt(refiner *state, int node, const spot *place)
{
    face_work *work = state->work;
    if (node != (int)work->nodes.count ||
        !ARRAY_PUSH(&work->context->memory, work->nodes, (face_node){*place, NONE, 0}))
        return false;
    const int first = state->plane->nodes.items[node].edge;
    int edge = first;
    do {
        if (is_front(state, edge_after(edge)) || edge_is_fixed(state->plane, edge) ||
            edge_is_fixed(state->plane, edge_before(edge)))
            queue_triangle(state, edge / 3);
        edge = edge_turned(state->plane, edge);
    } while (edge != first);
    return true;
}

/* The apex, on the bisector of a front edge, of a triangle with the aimed circumradius. It goes no further
 * than the old triangle's circumcentre, round which there is no other node. */
static bool aim_apex(const delaunay *plane, int edge, metric size, double apex[2])
{
    const double *from = node_at(plane, edge_from(plane, edge));
    const double *to = node_at(plane, edge_to(plane, edge));
    const double *old = node_at(plane, edge_apex(plane, edge));
    const double middle[2] = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2};
    const double half[2] = {to[0] - middle[0], to[1] - middle[1]};
    const double out[2] = {old[0] - middle[0], old[1] - middle[1]};
    const double half_square = metric_product(size, half, half);
    const double length = sqrt(half_square * (size.uu * size.vv - square(size.uv)));
    const double up[2] = {-(size.uv * half[0] + size.vv * half[1]) / length,
                          (size.uu * half[0] + size.uv * half[1]) / length};
    const double centre =
        (metric_product(size, out, out) - half_square) / (2 * metric_product(size, out, up));
    const double radius = greater(AIMED_RADIUS, sqrt(half_square));
    const double height = lesser(radius + sqrt(greater(square(radius) - half_square, 0)), centre);
    apex[0] = middle[0] + height * up[0];
    apex[1] = middle[1] + height * up[1];
    return half_square <= square(LONGEST_FRONT / 2) && height > OUTLINE_CLEARANCE &&
           isfinite(apex[0] + apex[1]);
}

static bool has_room(const delaunay *plane, int triangle, const spot *place)
{
    const metric size = place->size;
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
        const double *from = node_at(plane, edge_from(plane, edge));
        const double *to = node_at(plane, edge_to(plane, edge));
        if (metric_square(size, from, place->uv) < square(NODE_CLEARANCE))
            return false;
        if (!edge_is_fixed(plane, edge))
            continue;
        const double area =
            (to[0] - from[0]) * (place->uv[1] - from[1]) - (to[1] - from[1]) * (place->uv[0] - from[0]);
        if (square(area) * (size.uu * size.vv - square(size.uv)) <
            square(OUTLINE_CLEARANCE) * metric_square(size, from, to))
            return false;
    }
    return true;
}

static bool advance_front(refiner *state, int edge)
{
    delaunay *plane = state->plane;
    face_surface *surface = state->work->surface;
    const metric size = edge_metric(plane, edge);
    double apex[2];
    if (!aim_apex(plane, edge, size, apex) ||
        !aim_apex(plane, edge, metric_between(size, ssi_face_surface_spot(surface, apex).size, 1.0 / 3),
                  apex))
        return false;
    const int holder = ssi_delaunay_locate(plane, apex, edge / 3, true);
    if (holder == NONE)
        return false;
    const spot place = ssi_face_surface_spot(surface, apex);
    return has_room(plane, holder, &place) &&
           adopt(state, ssi_delaunay_insert(plane, node_of_spot(&place), holder), &place);
}

static bool passes(refiner *state, const int nodes[3], double *distance)
{
    double limit = 0;
    const reading found = ssi_tessellate_measure(state->work, nodes, false, &limit);
    *distance = found.distance;
    if (!(found.distance <= limit) || found.alignment >= WELL_ALIGNED)
        return found.distance <= limit;
    bool bent = false;
    for (int k = 0; k < 3; ++k)
        bent |= node_square(state->plane, nodes[k], nodes[(k + 1) % 3]) > 1;
    return !bent && found.alignment >= LEAST_ALIGNMENT;
}

/* The other diagonal may suit the surface where the metric cannot tell, as on a saddle or at a crease. */
static bool flip_to_pass(refiner *state, int edge)
{
    delaunay *plane = state->plane;
    if (!ssi_delaunay_may_flip(plane, edge))
        return false;
    const int twin = edge_twin(plane, edge);
    const int left = edge_apex(plane, edge);
    const int right = edge_apex(plane, twin);
    double distances[2];
    if (!passes(state, (const int[]){edge_from(plane, edge), right, left}, &distances[0]) ||
        !passes(state, (const int[]){edge_to(plane, edge), left, right}, &distances[1]))
        return false;
    ssi_delaunay_flip(plane, edge);
    accept(state, edge / 3, distances[0]);
    accept(state, twin / 3, distances[1]);
    return true;
}

static void point_on_edge(const refiner *state, int edge, double share, double uv[2])
{
    const spot *from = &state->work->nodes.items[edge_from(state->plane, edge)].place;
    const spot *to = &state->work->nodes.items[edge_to(state->plane, edge)].place;
    for (int direction = 0; direction < 2; ++direction)
        uv[direction] = from->uv[direction] + share * (to->uv[direction] - from->uv[direction]);
}

static bool split_edge(refiner *state, int edge, double share)
{
    double uv[2];
    point_on_edge(state, edge, share, uv);
    const spot place = ssi_face_surface_spot(state->work->surface, uv);
    return adopt(state, ssi_delaunay_split(state->plane, node_of_spot(&place), edge), &place);
}

static bool split_inside(refiner *state, int triangle, const double weights[3])
{
    delaunay *plane = state->plane;
    double uv[2] = {0, 0};
    for (int k = 0; k < 3; ++k)
        for (int direction = 0; direction < 2; ++direction)
            uv[direction] += weights[k] * node_at(plane, edge_from(plane, 3 * triangle + k))[direction];
    const int holder = ssi_delaunay_locate(plane, uv, triangle, true);
    const spot place = ssi_face_surface_spot(state->work->surface, uv);
    return holder != NONE && adopt(state, ssi_delaunay_insert(plane, node_of_spot(&place), holder), &place);
}

/* True if the triangle has been replaced. */
static bool split_at_worst(refiner *state, int triangle, const reading *worst)
{
    const double *weights = worst->weights;
    int opposite = 0;
    for (int k = 1; k < 3; ++k)
        opposite = weights[k] < weights[opposite] ? k : opposite;
    const int edge = 3 * triangle + (opposite + 1) % 3;
    const int segment = state->plane->edges.items[edge].segment;
    const bool outline = edge_is_outline(state->plane, edge);
    if (outline && weights[opposite] < LEAST_SPLIT / 3 &&
        (face_appeal(state->work, segment) || weights[opposite] == 0))
        return false;
    if (outline || weights[opposite] > LEAST_SPLIT / 2)
        return split_inside(state, triangle, weights);
    const double share = weights[(opposite + 2) % 3] / (1 - weights[opposite]);
    return split_edge(state, edge, clamp(share, LEAST_SPLIT, 1 - LEAST_SPLIT));
}

/* The length of an edge's image, through its middle. */
static double edge_path(const refiner *state, int edge)
{
    const face_node *nodes = state->work->nodes.items;
    double uv[2];
    surface_jet jet;
    point_on_edge(state, edge, 0.5, uv);
    ssi_face_surface_evaluate(state->work->surface, NULL, uv, 0, &jet);
    return distance(nodes[edge_from(state->plane, edge)].place.point, jet.point) +
           distance(nodes[edge_to(state->plane, edge)].place.point, jet.point);
}

/* A tilted triangle either reaches round a tight bend, and has an edge that is long in the metric, or is a
 * sliver whose apex lies within the sag of its longest edge. True if it has been replaced. */
static bool split_tilted(refiner *state, int triangle)
{
    int by_metric = 3 * triangle;
    int by_path = by_metric;
    for (int edge = by_metric + 1; edge < 3 * triangle + 3; ++edge) {
        by_metric = edge_square(state->plane, edge) > edge_square(state->plane, by_metric) ? edge : by_metric;
        by_path = edge_path(state, edge) > edge_path(state, by_path) ? edge : by_path;
    }
    const bool bent = edge_square(state->plane, by_metric) > 1;
    const int edge = bent ? by_metric : by_path;
    if (!bent && (state->tilt_splits == 0 ||
                  edge_path(state, edge) < SHORTEST_TILTED * state->work->surface->shortest))
        return false;
    state->tilt_splits -= !bent;
    if (!edge_is_outline(state->plane, edge))
        return split_edge(state, edge, 0.5);
    if (state->work->appeals < TILT_APPEALS)
        (void)face_appeal(state->work, state->plane->edges.items[edge].segment);
    return false;
}

/* Divides a crease that is too long to serve as a front, so that it ends up in equal parts. */
static bool divide_crease(refiner *state, int triangle)
{
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
        if (state->plane->edges.items[edge].segment != CREASE_SEGMENT)
            continue;
        const double parts = ceil(sqrt(edge_square(state->plane, edge)) / (2 * AIMED_RADIUS));
        if (parts > 1 && split_edge(state, edge, floor(parts / 2) / parts))
            return true;
        if (state->work->context->memory.failed)
            break;
    }
    return false;
}

/* The last resort for a triangle that fails. If nothing helps it stays, and its distance is on record. */
static void mend(refiner *state, int triangle, const int nodes[3])
{
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; ++edge)
        if (flip_to_pass(state, edge))
            return;
    double limit = 0;
    const reading worst = ssi_tessellate_measure(state->work, nodes, true, &limit);
    if (!(worst.distance > limit ? split_at_worst(state, triangle, &worst) : split_tilted(state, triangle)))
        accept(state, triangle, worst.distance);
}

/* A short front waits its turn once. Its longer neighbours may by then have covered it, which lets the rows
 * of the lattice thin out as they shrink. True if the triangle has been replaced or queued again. */
static bool build_on_front(refiner *state, int edge)
{
    const int triangle = edge / 3;
    int *mark = &state->plane->triangles.items[triangle].mark;
    *mark =
        *mark == UNTESTED && edge_square(state->plane, edge) < square(SHORT_FRONT) ? WAITING : CROWDED_OUT;
    if (*mark == CROWDED_OUT && !advance_front(state, edge))
        return false;
    if (state->plane->triangles.items[triangle].mark != UNTESTED)
        queue_triangle(state, triangle);
    return true;
}

static void treat(refiner *state, int triangle)
{
    delaunay *plane = state->plane;
    const int front = is_open(plane, triangle) ? choose_front(state, triangle) : NONE;
    if (front == NONE)
        return;
    int nodes[3];
    double distance = 0;
    triangle_nodes(plane, triangle, nodes);
    const int mark = plane->triangles.items[triangle].mark;
    if (mark == UNTESTED && passes(state, nodes, &distance)) {
        accept(state, triangle, distance);
        return;
    }
    const arena *memory = &state->work->context->memory;
    if (mark != CROWDED_OUT &&
        (divide_crease(state, triangle) || memory->failed || build_on_front(state, front)))
        return;
    if (!memory->failed)
        mend(state, triangle, nodes);
}

/* Fails at once where the tolerance asks for far more vertices than are allowed. */
static bool fits_limit(refiner *state)
{
    const delaunay *plane = state->plane;
    double area = 0;
    for (int t = 0; plane->nodes.count > LARGE_OUTLINE && t < (int)plane->triangles.count; ++t) {
        if (!context_goes_on(state->work->context))
            return false;
        if (plane->triangles.items[t].winding == 0)
            continue;
        const double *a = node_at(plane, edge_from(plane, 3 * t));
        const double *b = node_at(plane, edge_from(plane, 3 * t + 1));
        const double *c = node_at(plane, edge_from(plane, 3 * t + 2));
        const double centre[2] = {(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3};
        const metric size = ssi_face_surface_spot(state->work->surface, centre).size;
        area += sqrt(greater(size.uu * size.vv - square(size.uv), 0)) *
                ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
    }
    return has_room_for_vertices(state->work->context, area / AREA_PER_NODE);
}

bool ssi_tessellate_refine(face_work *work)
{
    refiner state = {work, &work->plane, TILT_SPLITS_PER_NODE * work->nodes.count};
    work->front.count = work->distances.count = 0;
    if (!face_surface_is_flat(work->surface) && !fits_limit(&state))
        return false;
    for (int triangle = 0; triangle < (int)work->plane.triangles.count; ++triangle)
        queue_triangle(&state, triangle);
    for (size_t next = 0; next < work->front.count; ++next) {
        treat(&state, work->front.items[next]);
        if (work->context->memory.failed ||
            (next % CANCEL_PERIOD == 0 && (!has_room_for_vertices(work->context, (double)work->nodes.count) ||
                                           context_must_stop(work->context))))
            return false;
    }
    return true;
}
