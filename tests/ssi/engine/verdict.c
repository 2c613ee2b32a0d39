#include "tests/ssi/engine/verdict.h"

#include "tests/ssi/engine/witness.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    SAMPLES_PER_SPAN = 9,
    OVERLAP_RAYS = 11
};

/* Above this slope the surfaces plainly cross. */
static const double STEEP = 0.02;

/* In tolerances: a gap or a penetration that must be resolved. */
static const double DEEP = 1.9;

/* And one that must count as a contact. */
static const double SHALLOW = 0.5;

typedef struct review {
    const ssi_surface *surface[2];
    const ssi_result *result;
    double tolerance;
    double size;
    bool by_mesh; /* The mesh route measures its deviation, and does not bound it. */
    int *valence;
    verdict found;
} review;

/* Keeps the first fault. */
#define COMPLAIN(r, ...)                                                                                     \
    ((r)->found.fault[0] ? (void)0 : (void)snprintf((r)->found.fault, sizeof((r)->found.fault), __VA_ARGS__))

typedef struct curve_point {
    vec3 xyz, tangent;
    surface_point on[2];
} curve_point;

static curve_point point_of(const review *r, const ssi_graph_curve *curve, double t)
{
    double xyz[3];
    double tangent[3];
    ssi_spline_evaluate(&curve->curve, t, xyz, tangent);
    curve_point at = {.xyz = vec3_load(xyz), .tangent = vec3_load(tangent)};
    for (int side = 0; side < 2; ++side) {
        double uv[2];
        ssi_spline_evaluate(side == 0 ? &curve->on_a : &curve->on_b, t, uv, NULL);
        at.on[side] = surface_point_at(r->surface[side], uv[0], uv[1]);
    }
    return at;
}

static double end_of(const ssi_graph_curve *curve, int end)
{
    return curve->curve.knots[end == 0 ? 0 : curve->curve.count];
}

/* How far inside its domain a point is, as a share of the domain; negative outside. */
static double inset(const ssi_surface *surface, const double uv[2])
{
    double domain[2][2];
    ssi_surface_domain(surface, domain);
    double least = 1;
    for (int k = 0; k < 2; ++k)
        least =
            lesser(least, lesser(uv[k] - domain[k][0], domain[k][1] - uv[k]) / (domain[k][1] - domain[k][0]));
    return least;
}

static void check_samples(review *r, size_t index)
{
    const ssi_graph_curve *curve = ssi_result_curve(r->result, index);
    const double slack = r->by_mesh ? r->tolerance / 100 : r->tolerance / 10000;
    int steepness = 0;
    int direction = 0;
    double length = 0;
    vec3 last = point_of(r, curve, 0).xyz;
    for (size_t k = curve->curve.degree; k < curve->curve.count; ++k) {
        const double *knots = &curve->curve.knots[k];
        for (int i = 1; i <= SAMPLES_PER_SPAN && knots[0] < knots[1]; ++i) {
            const curve_point at =
                point_of(r, curve, knots[0] + (knots[1] - knots[0]) * i / SAMPLES_PER_SPAN);
            const double off = greater(distance(at.xyz, at.on[0].xyz), distance(at.xyz, at.on[1].xyz));
            if (!(off <= curve->deviation + slack && off <= r->tolerance && curve->deviation <= r->tolerance))
                COMPLAIN(r, "curve %zu is %.3g tolerances off, and says %.3g", index, off / r->tolerance,
                         curve->deviation / r->tolerance);
            if (lesser(inset(r->surface[0], at.on[0].uv), inset(r->surface[1], at.on[1].uv)) < -1e-12)
                COMPLAIN(r, "curve %zu leaves a domain", index);
            const vec3 along = cross(at.on[0].normal, at.on[1].normal);
            steepness += norm(along) > STEEP ? 1 : -1;
            direction += dot(along, at.tangent) > 0 ? 1 : -1;
            length += distance(last, at.xyz);
            last = at.xyz;
        }
    }
    if (steepness > 0 && curve->contact == SSI_CONTACT_TANGENT)
        COMPLAIN(r, "curve %zu is called tangent where the surfaces cross", index);
    if (steepness > 0 && curve->contact == SSI_CONTACT_TRANSVERSAL && direction <= 0)
        COMPLAIN(r, "curve %zu runs against Na x Nb", index);
    r->found.shape.length += length;
    r->found.shape.tangent_length += curve->contact == SSI_CONTACT_TANGENT ? length : 0;
}

static void check_ends(review *r, size_t index)
{
    const ssi_graph_curve *curve = ssi_result_curve(r->result, index);
    for (int end = 0; end < 2; ++end) {
        const size_t number = end == 0 ? curve->start : curve->end;
        const curve_point at = point_of(r, curve, end_of(curve, end));
        if (!(distance(at.xyz, vec3_load(ssi_result_vertex(r->result, number)->xyz)) <= r->tolerance))
            COMPLAIN(r, "curve %zu does not end at vertex %zu", index, number);
        const bool inside =
            lesser(inset(r->surface[0], at.on[0].uv), inset(r->surface[1], at.on[1].uv)) > 1e-4;
        const bool crosses = norm(cross(at.on[0].normal, at.on[1].normal)) > 0.05;
        if (r->valence[number] == 1 && ((inside && crosses) || curve->contact == SSI_CONTACT_OVERLAP))
            COMPLAIN(r, "curve %zu stops short at vertex %zu", index, number);
    }
}

static double distance_to_curve(const ssi_graph_curve *curve, vec3 point, double enough)
{
    box3 box = box_of_point(vec3_load(curve->curve.points));
    for (size_t i = 1; i < curve->curve.count; ++i)
        box = box_with_point(box, vec3_load(&curve->curve.points[3 * i]));
    double xyz[3];
    ssi_closest closest;
    vec3_store(point, xyz);
    ssi_options options = SSI_OPTIONS_INIT;
    options.tolerance = 2e-11 * greater(norm(box.low), greater(norm(box.high), norm(point)));
    if (!boxes_within(box, box_of_point(point), enough) ||
        ssi_closest_on_curve(&curve->curve, xyz, &options, &closest, NULL) != SSI_OK)
        return HUGE_VAL;
    return closest.distance;
}

static double distance_to_vertices(const ssi_result *result, vec3 point)
{
    double least = HUGE_VAL;
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i)
        least = lesser(least, distance(point, vec3_load(ssi_result_vertex(result, i)->xyz)));
    return least;
}

static double distance_within(const ssi_result *result, vec3 point, double radius, double enough)
{
    double least = distance_to_vertices(result, point);
    for (size_t i = 0; i < ssi_result_curve_count(result) && least > enough; ++i)
        least = lesser(least, distance_to_curve(ssi_result_curve(result, i), point, lesser(least, radius)));
    return least;
}

double distance_to_result(const ssi_result *result, vec3 point)
{
    return distance_within(result, point, HUGE_VAL, 0);
}

static void check_not_repeated(review *r, size_t index)
{
    const ssi_graph_curve *curve = ssi_result_curve(r->result, index);
    const double length = end_of(curve, 1);
    for (size_t other = 0; other < ssi_result_curve_count(r->result) && length > 100 * r->tolerance;
         ++other) {
        int shared = 0;
        for (int i = 1; i <= 3 && shared == i - 1 && other != index; ++i)
            shared += distance_to_curve(ssi_result_curve(r->result, other),
                                        point_of(r, curve, 0.27 * i * length).xyz,
                                        2 * r->tolerance) <= 2 * r->tolerance;
        if (shared == 3)
            COMPLAIN(r, "curve %zu repeats curve %zu", index, other);
    }
}

static void check_vertex(review *r, size_t index)
{
    const ssi_graph_vertex *vertex = ssi_result_vertex(r->result, index);
    const vec3 xyz = vec3_load(vertex->xyz);
    if (distance(xyz, surface_point_at(r->surface[0], vertex->on_a[0], vertex->on_a[1]).xyz) > r->tolerance ||
        distance(xyz, surface_point_at(r->surface[1], vertex->on_b[0], vertex->on_b[1]).xyz) > r->tolerance)
        COMPLAIN(r, "vertex %zu is not at its parameters", index);
    if ((r->valence[index] == 0) != (vertex->kind == SSI_VERTEX_TOUCH))
        COMPLAIN(r, "vertex %zu has the wrong kind", index);
    for (size_t other = 0; other < index; ++other)
        if (distance(xyz, vec3_load(ssi_result_vertex(r->result, other)->xyz)) <= r->tolerance / 2)
            COMPLAIN(r, "vertices %zu and %zu are at one place", other, index);
}

static void check_overlap(review *r, size_t index)
{
    const ssi_graph_overlap *area = ssi_result_overlap(r->result, index);
    const surface_point a = surface_point_at(r->surface[0], area->on_a[0], area->on_a[1]);
    const surface_point b = surface_point_at(r->surface[1], area->on_b[0], area->on_b[1]);
    if (distance(a.xyz, b.xyz) > r->tolerance ||
        distance_within(r->result, a.xyz, r->tolerance, 0) <= r->tolerance)
        COMPLAIN(r, "overlap %zu does not hold its inner point", index);
    if (area->same_normal != (dot(a.normal, b.normal) > 0))
        COMPLAIN(r, "overlap %zu has the wrong orientation", index);
    /* No bound passes through this disc, so all of it is in the overlap. */
    const double radius = lesser(0.9 * distance_to_result(r->result, a.xyz), r->size / 8);
    const surface_point on[2] = {a, b};
    for (int i = 0; i < OVERLAP_RAYS; ++i) {
        const double angle = 2 * SSI_PI * (i + 0.3) / OVERLAP_RAYS;
        const double uv[2] = {a.uv[0] + radius / 2 * cos(angle) / norm(a.du),
                              a.uv[1] + radius / 2 * sin(angle) / norm(a.dv)};
        if (!(inset(r->surface[0], uv) > 0))
            continue;
        const vec3 goal = surface_point_at(r->surface[0], uv[0], uv[1]).xyz;
        if (distance(goal, a.xyz) <= radius && !stays_in_contact(r->surface, on, goal, DEEP * r->tolerance))
            COMPLAIN(r, "overlap %zu is not in contact throughout", index);
    }
}

/* Whether a border is as near as the tolerance can move the curve. */
static bool is_near_border(const review *r, const surface_point on[2])
{
    for (int i = 0; i < 4; ++i) {
        const surface_point *at = &on[i / 2];
        double domain[2][2];
        ssi_surface_domain(r->surface[i / 2], domain);
        const double room = lesser(at->uv[i % 2] - domain[i % 2][0], domain[i % 2][1] - at->uv[i % 2]);
        if (room * norm(cross(at->du, at->dv)) <= r->tolerance * norm(i % 2 == 0 ? at->dv : at->du))
            return true;
    }
    return false;
}

static void check_witness(void *user, const surface_point on[2])
{
    review *r = user;
    const double slope = norm(cross(on[0].normal, on[1].normal));
    if (ssi_result_overlap_count(r->result) > 0 && slope <= 1e3 * r->tolerance / r->size)
        return;
    /* A contact that is a point may reach a sixth of the surface's size where the surfaces are tangent, and a
     * fortieth where they are not. Within a few tolerances of a vertex, a curve may leave the true one. */
    const double in_contact = lesser(16 * r->tolerance / slope + r->size / 40, r->size / 6);
    double allowed = lesser(16 * r->tolerance / slope, r->size / 6);
    if (slope > STEEP)
        allowed =
            (distance_to_vertices(r->result, on[0].xyz) <= 300 * r->tolerance ? 16 : 1.05) * r->tolerance;
    const double away = distance_within(r->result, on[0].xyz, greater(allowed, in_contact), allowed);
    if (away > allowed &&
        (away > in_contact || !(is_near_border(r, on) || is_shallow(r->surface, on, DEEP * r->tolerance))))
        COMPLAIN(r, "misses (%.9g, %.9g, %.9g), at slope %.3g, by %.3g", on[0].xyz.x, on[0].xyz.y,
                 on[0].xyz.z, slope, distance_to_result(r->result, on[0].xyz));
}

static size_t root_of(const size_t *parent, size_t vertex)
{
    while (parent[vertex] != vertex)
        vertex = parent[vertex];
    return vertex;
}

static void count_topology(review *r, size_t *parent)
{
    topology *shape = &r->found.shape;
    const size_t count = ssi_result_vertex_count(r->result);
    for (size_t i = 0; i < count; ++i)
        parent[i] = i;
    for (size_t i = 0; i < ssi_result_curve_count(r->result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(r->result, i);
        ++r->valence[curve->start];
        ++r->valence[curve->end];
        shape->loops += root_of(parent, curve->start) == root_of(parent, curve->end);
        parent[root_of(parent, curve->start)] = root_of(parent, curve->end);
    }
    for (size_t i = 0; i < count; ++i) {
        shape->touches += r->valence[i] == 0;
        shape->ends += r->valence[i] == 1;
        shape->branches += r->valence[i] > 2;
        shape->components += r->valence[i] > 0 && parent[i] == i;
        shape->most_valence =
            r->valence[i] > 2 && r->valence[i] > shape->most_valence ? r->valence[i] : shape->most_valence;
    }
    shape->overlaps = (int)ssi_result_overlap_count(r->result);
}

/* One contact is one part of the graph. */
static void check_not_scattered(review *r, const size_t *parent)
{
    const size_t count = ssi_result_vertex_count(r->result);
    for (size_t i = 0; i < count && ssi_result_overlap_count(r->result) == 0; ++i) {
        const ssi_graph_vertex *own = ssi_result_vertex(r->result, i);
        const surface_point on[2] = {surface_point_at(r->surface[0], own->on_a[0], own->on_a[1]),
                                     surface_point_at(r->surface[1], own->on_b[0], own->on_b[1])};
        for (size_t j = 0; j < i; ++j) {
            const vec3 other = vec3_load(ssi_result_vertex(r->result, j)->xyz);
            if (root_of(parent, i) != root_of(parent, j) && distance(on[0].xyz, other) <= r->size / 12 &&
                stays_in_contact(r->surface, on, other, SHALLOW * r->tolerance))
                COMPLAIN(r, "vertices %zu and %zu are in one contact, but not joined", j, i);
        }
    }
}

static verdict no_result(const ssi_error *error)
{
    verdict found = {0};
    (void)snprintf(found.fault, sizeof found.fault, "no result: %.150s", error->message);
    return found;
}

static verdict judge(const ssi_surface *a, const ssi_surface *b, const ssi_result *result,
                     const ssi_result *rival)
{
    review r = {.surface = {a, b ? b : a}, .result = result, .tolerance = ssi_result_tolerance(result)};
    r.by_mesh = rival != NULL;
    r.size = lesser(surface_size(a), surface_size(r.surface[1]));
    r.found.incomplete = ssi_result_coverage(result) == SSI_COVERAGE_INCOMPLETE;
    r.found.work = *ssi_result_statistics(result);
    r.valence = calloc(ssi_result_vertex_count(result) + 1, sizeof *r.valence);
    size_t *parent = calloc(ssi_result_vertex_count(result) + 1, sizeof *parent);
    if (!r.valence || !parent)
        abort();
    count_topology(&r, parent);
    if (r.found.incomplete)
        COMPLAIN(&r, "incomplete: %s", ssi_result_unresolved(result, 0)->reason);
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        check_samples(&r, i);
        check_ends(&r, i);
        check_not_repeated(&r, i);
    }
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i)
        check_vertex(&r, i);
    for (size_t i = 0; i < ssi_result_overlap_count(result); ++i)
        check_overlap(&r, i);
    if (b && !r.found.fault[0])
        check_not_scattered(&r, parent);
    if (!r.found.fault[0])
        find_witnesses(a, b, r.tolerance / 1000, check_witness, &r);
    if (!r.found.fault[0] && rival)
        find_witnesses_along(a, b, rival, r.tolerance / 1000, check_witness, &r);
    free(parent);
    free(r.valence);
    return r.found;
}

verdict judge_result(const ssi_surface *a, const ssi_surface *b, const ssi_result *result)
{
    return judge(a, b, result, NULL);
}

void judge_both_routes(const figure *a, const figure *b, double tolerance, verdict found[2])
{
    ssi_surface *surfaces[2] = {create_surface(a), create_surface(b)};
    ssi_options options = SSI_OPTIONS_INIT;
    options.tolerance = tolerance;
    ssi_result *results[2] = {NULL, NULL};
    ssi_error errors[2];
    (void)ssi_intersect(surfaces[0], surfaces[1], &options, &results[0], &errors[0]);
    /* Coarser than its defaults, which spend a second on each tangency before they give up. */
    if (surfaces[0] && surfaces[1])
        options.search_tolerance = 2e-4 * lesser(surface_size(surfaces[0]), surface_size(surfaces[1]));
    options.max_work = 200000;
    (void)ssi_intersect_triangulated(surfaces[0], surfaces[1], SSI_CURVES_SPLINE, &options, &results[1],
                                     &errors[1]);
    for (int route = 0; route < 2; ++route)
        found[route] = results[route] ? judge(surfaces[0], surfaces[1], results[route], results[1 - route])
                                      : no_result(&errors[route]);
    for (int i = 0; i < 2; ++i) {
        ssi_result_free(results[i]);
        ssi_surface_free(surfaces[i]);
    }
}

verdict judge_surfaces(const ssi_surface *a, const ssi_surface *b, double tolerance)
{
    ssi_options options = SSI_OPTIONS_INIT;
    options.tolerance = tolerance;
    ssi_result *result = NULL;
    ssi_error error;
    (void)(b ? ssi_intersect(a, b, &options, &result, &error)
             : ssi_self_intersect(a, &options, &result, &error));
    const verdict found = result ? judge_result(a, b, result) : no_result(&error);
    ssi_result_free(result);
    return found;
}

verdict judge_figures(const figure *a, const figure *b, double tolerance)
{
    ssi_surface *surfaces[2] = {create_surface(a), b ? create_surface(b) : NULL};
    verdict found = {.fault = "a figure is not a valid surface"};
    if (surfaces[0] && (surfaces[1] || !b))
        found = judge_surfaces(surfaces[0], surfaces[1], tolerance);
    ssi_surface_free(surfaces[0]);
    ssi_surface_free(surfaces[1]);
    return found;
}

bool same_topology(const topology *a, const topology *b, double slack)
{
    return a->components == b->components && a->loops == b->loops && a->ends == b->ends &&
           a->branches == b->branches && a->most_valence == b->most_valence && a->touches == b->touches &&
           a->overlaps == b->overlaps && fabs(a->length - b->length) <= slack;
}
