#include "ssi/mesh/smooth/singular.h"

#include "kernel/math/predicates.h"
#include "ssi/mesh/smooth/borders.h"

#include <string.h>

/* Of the tolerance: the finest chord. A gap that is wider than a contact's then keeps its sign. */
static const double FINEST_CHORD = 1.0 / 8;

/* While a place is undecided, the chord is divided by this before the next look. */
static const double REFINEMENT_STEP = 5;

/* Of the smaller surface's size: the chord at which a singular point's radius is small enough that its arms
 * are straight within it. */
static const double SINGULAR_CHORD = 1e-6;

/* A singular point's radius, over that within which the facets' gap is uncertain. */
static const double RADIUS_FACTOR = 3;

/* Of the smaller surface's size: a pole's radius, and the greatest that any singular point may have. */
static const double POLE_RADIUS = 1e-3;
static const double GREATEST_RADIUS = 0.05;

/* Of the way to the centroid: a corner's normal is taken here, clear of any crease or pole. */
static const double INSIDE_CORNER = 0.01;

enum {
    MOST_NEWTON_STEPS = 24,
    MOST_FAILURES = 64 /* After so many, the contact is a curve or an area, and no more points are sought. */
};

/* The normals of a facet's part of the surface. */
typedef struct normal_cone {
    vec3 axis;
    double spread; /* The sine of the half-angle. */
} normal_cone;

typedef struct singularity_search {
    smooth_band *band;
    normal_cone *cones[2];
    singular_list *points;
    size_t failures;
    bool refine; /* Finer facets may settle more. */
} singularity_search;

static double smaller_size(const smooth_band *band)
{
    return lesser(surface_size(band->operand[0].skin.surface), surface_size(band->operand[1].skin.surface));
}

static double uncertain_gap(const smooth_band *band)
{
    return 2 * BAND_MARGIN * band->chord;
}

static vec3 normal_in_facet(faceting *skin, const facet *face, const double weights[3])
{
    double uv[2], du[3], dv[3];
    ssi_facet_parameters(skin, face, weights, uv);
    ssi_surface_evaluate(skin->surface, uv[0], uv[1], NULL, du, dv);
    ++skin->evaluations;
    return unit(cross(vec3_load(du), vec3_load(dv)));
}

static normal_cone *find_cones(faceting *skin)
{
    normal_cone *cones = ssi_work_take(skin->work, skin->facets.count, sizeof *cones);
    for (size_t i = 0; cones && i < skin->facets.count; ++i) {
        vec3 normals[3];
        for (int k = 0; k < 3; ++k) {
            double weights[3] = {INSIDE_CORNER, INSIDE_CORNER, INSIDE_CORNER};
            weights[k] = 1;
            normals[k] = normal_in_facet(skin, &skin->facets.items[i], weights);
        }
        cones[i] = (normal_cone){unit(add(add(normals[0], normals[1]), normals[2])), 0};
        for (int k = 0; k < 3; ++k)
            cones[i].spread = greater(cones[i].spread, norm(cross(cones[i].axis, normals[k])));
    }
    return cones;
}

/* The second fundamental form {xx, xy, yy} along two directions, as a height along `up`. */
static void bending_of(const surface_jet *jet, const vec3 directions[2], vec3 up, double form[3])
{
    double steps[2][2];
    step_in_surface(jet, directions[0], steps[0]);
    step_in_surface(jet, directions[1], steps[1]);
    for (int i = 0; i < 3; ++i) {
        const double *a = steps[i / 2], *b = steps[(i + 1) / 2];
        form[i] = dot(jet->duu, up) * a[0] * b[0] + dot(jet->duv, up) * (a[0] * b[1] + a[1] * b[0]) +
                  dot(jet->dvv, up) * a[1] * b[1];
    }
}

/* Over A's tangent plane, steps towards where both heights have one gradient: with Hessians H, gradient g
 * and the way d from B's point to A's, (Ha - Hb) move = gb + Hb d. Returns the length of the move, and the
 * lesser relative curvature. */
static double step_to_tangency(const surface_jet jets[2], double uv[4], double *curvature)
{
    const vec3 up = unit(cross(jets[0].du, jets[0].dv)), other = cross(jets[1].du, jets[1].dv);
    const vec3 directions[2] = {unit(jets[0].du), cross(up, unit(jets[0].du))};
    const vec3 way = sub(jets[0].point, jets[1].point);
    double a[3], b[3], right[2], steps[4];
    bending_of(&jets[0], directions, up, a);
    bending_of(&jets[1], directions, up, b);
    for (int k = 0; k < 2; ++k)
        right[k] = -dot(other, directions[k]) / dot(other, up) + b[k] * dot(way, directions[0]) +
                   b[k + 1] * dot(way, directions[1]);
    const double xx = a[0] - b[0], xy = a[1] - b[1], yy = a[2] - b[2], determinant = xx * yy - xy * xy;
    *curvature = fabs(fabs(xx + yy) / 2 - hypot((xx - yy) / 2, xy));
    const vec3 move = add(scale(directions[0], (yy * right[0] - xy * right[1]) / determinant),
                          scale(directions[1], (xx * right[1] - xy * right[0]) / determinant));
    step_in_surface(&jets[0], move, steps);
    step_in_surface(&jets[1], add(move, way), steps + 2);
    for (int k = 0; k < 4; ++k)
        uv[k] += steps[k];
    return norm(move) + norm(cross(way, up));
}

/* Carries the parameters over seams, and holds them at borders. */
static void bring_into_domain(const smooth_band *band, double uv[4])
{
    for (int k = 0; k < 4; ++k) {
        const surface_axis *axis = band_axis(band, k);
        if (axis_is_closed(axis))
            uv[k] -= axis_width(axis) * floor((uv[k] - axis_low(axis)) / axis_width(axis));
        uv[k] = clamp(uv[k], axis_low(axis), axis_high(axis));
    }
}

/* Finds an isolated point of parallel normals. */
static bool find_tangency(smooth_band *band, const double start[4], singular_point *found)
{
    *found = (singular_point){.point = {.free = -1}};
    double *uv = found->point.value.at + TRACE_UV;
    memcpy(uv, start, sizeof(double[4]));
    double moved = HUGE_VAL;
    for (int step = 0; step < MOST_NEWTON_STEPS; ++step) {
        const smooth_region region = ssi_region_at(band, uv);
        surface_jet jets[2];
        ssi_region_evaluate(band, &region, uv, 2, jets);
        if (moved <= band->options.tolerance / 16) {
            found->point.gap = distance(jets[0].point, jets[1].point) / 2;
            vec3_store(lerp(jets[0].point, jets[1].point, 0.5), found->point.value.at);
            return found->radius <= GREATEST_RADIUS * smaller_size(band);
        }
        double curvature = 0;
        moved = step_to_tangency(jets, uv, &curvature);
        found->radius =
            RADIUS_FACTOR * sqrt(2 * greater(band->options.tolerance, uncertain_gap(band)) / curvature);
        if (!isfinite(moved) || !isfinite(uv[0] + uv[1] + uv[2] + uv[3]))
            return false;
        bring_into_domain(band, uv);
    }
    return false;
}

static void add_point(smooth_band *band, singular_list *points, singular_point found)
{
    for (size_t i = 0; i < points->count; ++i) {
        const singular_point *known = &points->items[i];
        const double apart = distance(position_of(&known->point.value), position_of(&found.point.value));
        if (apart > known->radius + found.radius)
            continue;
        if (apart > band->options.tolerance)
            ssi_band_give_up(band, found.point.value.at + TRACE_UV,
                             "two singular points are too near to each other");
        return;
    }
    (void)WORK_PUSH(&band->work, *points, found);
}

static void give_up_pair(smooth_band *band, const facet *const pair[2], const char *reason)
{
    for (int k = 0; k < 3; ++k) {
        const double *a = pair[0]->corner[k].uv, *b = pair[1]->corner[k].uv;
        ssi_band_give_up(band, (const double[]){a[0], a[1], b[0], b[1]}, reason);
    }
}

static void settle_tangency(singularity_search *seek, const facet *const pair[2])
{
    smooth_band *band = seek->band;
    double uv[4];
    for (int i = 0; i < 2; ++i)
        ssi_facet_parameters(&band->operand[i].skin, pair[i], (const double[]){1, 1, 1}, uv + 2 * i);
    singular_point found;
    if (seek->failures >= MOST_FAILURES || !find_tangency(band, uv, &found) ||
        distance(position_of(&found.point.value), vec3_load(pair[0]->corner[0].xyz)) >
            GREATEST_RADIUS * smaller_size(band)) {
        ++seek->failures;
        give_up_pair(band, pair,
                     "the surfaces are tangent, but not in a simple point; use the marching method");
    } else if (2 * found.point.gap <= band->options.same_point_tolerance) {
        add_point(band, seek->points, found);
        seek->refine = seek->refine || band->chord > SINGULAR_CHORD * smaller_size(band);
    } else if (2 * found.point.gap <= uncertain_gap(band)) {
        seek->refine = true;
    }
}

/* Whether a side on a border lies so near the other facet's plane, yet not exactly in it, that the
 * triangulation decides by chance whether the surfaces meet there. */
static bool border_grazes(const smooth_band *band, const facet *const pair[2], int own)
{
    const facet_corner *corner = pair[own]->corner, *other = pair[!own]->corner;
    for (int k = 0; k < 3; ++k) {
        if (ssi_border_of_side(band->operand[own].skin.surface, pair[own], k) < 0)
            continue;
        const side_test plane = side_test_of(other[0].xyz, other[1].xyz, other[2].xyz);
        const double *const ends[2] = {corner[k].xyz, corner[after(k)].xyz};
        double height = 0;
        for (int i = 0; i < 2; ++i)
            height = greater(height,
                             fabs(dot(unit(plane.normal), sub(vec3_load(ends[i]), vec3_load(other[0].xyz)))));
        if (height <= uncertain_gap(band) && (side_of(&plane, ends[0]) != 0 || side_of(&plane, ends[1]) != 0))
            return true;
    }
    return false;
}

static void visit_pair(void *user, uint32_t a, uint32_t b)
{
    singularity_search *seek = user;
    smooth_band *band = seek->band;
    const facet *const pair[2] = {&band->operand[0].skin.facets.items[a],
                                  &band->operand[1].skin.facets.items[b]};
    const normal_cone *first = &seek->cones[0][a], *second = &seek->cones[1][b];
    const double slack = band->chord / smaller_size(band);
    if (norm(cross(first->axis, second->axis)) <=
        (1 + 8 * INSIDE_CORNER) * (first->spread + second->spread) + slack)
        settle_tangency(seek, pair);
    else if (border_grazes(band, pair, 0) || border_grazes(band, pair, 1))
        give_up_pair(band, pair, "a border lies in the other surface; use the marching method");
}

/* Lists the singular points and what is unresolved afresh. True if finer facets may settle more. */
static bool look_for_singularities(smooth_band *band, singular_list *points)
{
    points->count = band->unresolved.count = 0;
    singularity_search seek = {
        band, {find_cones(&band->operand[0].skin), find_cones(&band->operand[1].skin)}, points, 0, false};
    if (seek.cones[0] && seek.cones[1])
        ssi_band_visit(band, (cull_visitor){visit_pair, &seek});
    ssi_work_give(&band->work, seek.cones[0]);
    ssi_work_give(&band->work, seek.cones[1]);
    return seek.refine || band->unresolved.count > 0;
}

static void find_poles(smooth_band *band, singular_list *points)
{
    for (int own = 0; own < 2; ++own) {
        for (size_t i = 0; i < band->operand[own].skin.poles.count; ++i) {
            const facet_pole *pole = &band->operand[own].skin.poles.items[i];
            ssi_closest foot;
            if (!ssi_band_closest(band, !own, pole->xyz, &foot) ||
                foot.distance > band->options.same_point_tolerance)
                continue;
            singular_point found = {.point = {.gap = foot.distance / 2, .free = 2 * own + !pole->axis},
                                    .radius = POLE_RADIUS * smaller_size(band)};
            double *uv = found.point.value.at + TRACE_UV;
            vec3_store(lerp(pole->xyz, vec3_load(foot.xyz), 0.5), found.point.value.at);
            uv[2 * own + pole->axis] = pole->at;
            uv[found.point.free] = axis_low(band_axis(band, found.point.free));
            memcpy(uv + 2 * !own, foot.parameter, sizeof foot.parameter);
            add_point(band, points, found);
        }
    }
}

void ssi_narrow_to_singular_points(smooth_band *band, double chord, singular_list *points)
{
    const double finest = lesser(chord, FINEST_CHORD * band->options.tolerance);
    bool narrowed = ssi_band_narrow(band, chord);
    while (narrowed && look_for_singularities(band, points) && band->chord > finest)
        narrowed = ssi_band_narrow(band, greater(band->chord / REFINEMENT_STEP, finest));
    if (band->operand[0].skin.facets.count > 0)
        find_poles(band, points);
}
