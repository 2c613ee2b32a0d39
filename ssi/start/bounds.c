/* The bounds of a cell: a slanted box round its points, and a pyramid round its normals. */
#include "kernel/math/bezier_basis.h"
#include "ssi/start/cell.h"

#include <float.h>

static const double FLAT_WEDGE_TILT = 0.3;

/* The net in the coordinates of the cell's frame, about its first corner. */
typedef struct local_net {
    lanes point[MAX_NET_SIZE];
    lanes pivot;  /* A pole of the cell, or else its centre. */
    int count[2]; /* Points along s and t. */
} local_net;

SPECIALISED double magnitude(interval range)
{
    return greater(-range.low, range.high);
}

/* An orthonormal frame stands in where the mean edges are parallel or zero. */
SPECIALISED void choose_frame(cell *c, const vec3 corner[4])
{
    vec3 along_s = scale(add(sub(corner[2], corner[0]), sub(corner[3], corner[1])), 0.5);
    vec3 along_t = scale(add(sub(corner[1], corner[0]), sub(corner[3], corner[2])), 0.5);
    vec3 n = cross(along_s, along_t);
    const double ss = dot(along_s, along_s);
    const double tt = dot(along_t, along_t);
    if (!(dot(n, n) > greater(1e-10 * ss * tt, 1e-26 * square(ss + tt)))) {
        const vec3 longer = greater(ss, tt) > 0 ? unit(ss > tt ? along_s : along_t) : (vec3){1, 0, 0};
        along_s = ss > tt ? longer : perpendicular(longer);
        along_t = ss > tt ? perpendicular(longer) : longer;
        n = cross(along_s, along_t);
    }
    const double inverse = 1 / norm(n);
    n = scale(n, inverse);
    c->basis[0] = along_s;
    c->basis[1] = along_t;
    c->basis[2] = n;
    c->axes =
        (local_frame){corner[0], {scale(cross(along_t, n), inverse), scale(cross(n, along_s), inverse), n}};
    c->per_length = (vec3){norm(c->axes.dual[0]), norm(c->axes.dual[1]), 1};
}

/* Fills in the local net, and centres the frame on it. */
SPECIALISED void enclose(cell *c, local_net *local)
{
    const vec3 *dual = c->axes.dual;
    const vec3 drift = scale(frame_direction(&c->axes, c->axes.origin), -1);
    const lanes columns[4] = {lanes_of_three(dual[0].x, dual[1].x, dual[2].x),
                              lanes_of_three(dual[0].y, dual[1].y, dual[2].y),
                              lanes_of_three(dual[0].z, dual[1].z, dual[2].z), lanes_of_vec3(drift)};
    const bool rational = c->surface->rational;
    lanes low = lanes_zero();
    lanes high = lanes_zero();
    for (int i = 0; i < local->count[0] * local->count[1]; ++i) {
        const vec4 *h = &c->net[i];
        lanes p = lanes_add_scaled(lanes_add_scaled(lanes_scale(columns[0], h->x), h->y, columns[1]), h->z,
                                   columns[2]);
        if (rational)
            p = lanes_scale(p, 1 / h->w);
        p = lanes_add(p, columns[3]);
        local->point[i] = p;
        low = lanes_min(low, p);
        high = lanes_max(high, p);
    }
    const lanes half = lanes_scale(lanes_sub(high, low), 0.5);
    local->pivot = lanes_scale(lanes_add(low, high), 0.5);
    c->half = lanes_vec3(half);
    for (int k = 0; k < 3; ++k)
        c->axes.origin = add_scaled(c->axes.origin, LANE(local->pivot, k), c->basis[k]);
}

/* What the edges of a net along one direction show. */
typedef struct edge_survey {
    lanes low, high; /* The edges, each divided by its forward part. */
    lanes second;    /* The greatest second differences. */
    bool backwards;  /* Some edge does not lead forwards. */
} edge_survey;

/* Takes in the directions from `low` to `high`, which are the same unless `is_range`. Edges of no length, as
 * at a pole, add nothing to a derivative. */
SPECIALISED void admit_edge(edge_survey *survey, int direction, const lanes *low, const lanes *high,
                            bool is_range, const vec3 *least)
{
    if (!(LANE(*low, direction) > (direction == 0 ? least->x : least->y))) {
        const lanes size = lanes_max(lanes_abs(*low), lanes_abs(*high));
        if (LANE(size, 0) <= least->x && LANE(size, 1) <= least->y && LANE(size, 2) <= least->z)
            return;
        survey->backwards |= !(LANE(*low, direction) > 0);
    }
    for (int end = 0; end < (is_range ? 2 : 1); ++end) {
        const double inverse = 1 / (end == 0 ? LANE(*low, direction) : LANE(*high, direction));
        const lanes lowest = lanes_scale(*low, inverse);
        const lanes highest = lanes_scale(*high, inverse);
        survey->low = lanes_min(survey->low, lowest);
        survey->high = lanes_max(survey->high, highest);
    }
}

/* How much the relative growth of the weights along an edge can differ from that of the surface's own weight.
 */
SPECIALISED double growth_range(const cell *c, const local_net *local, int direction)
{
    const int step = direction == 0 ? local->count[1] : 1;
    const int gap = direction == 0 ? 1 : local->count[1];
    interval ratios = {HUGE_VAL, 0};
    for (int line = 0; line < local->count[1 - direction]; ++line)
        for (int n = 1, i = line * gap; n < local->count[direction]; ++n, i += step) {
            const double ratio = c->net[i + step].w / c->net[i].w;
            ratios = (interval){lesser(ratios.low, ratio), greater(ratios.high, ratio)};
        }
    /* At a share u along an edge its growth is (ratio - 1) / (1 - u + u ratio), with the same u for every
     * edge. */
    const double extreme = greater(ratios.high, 1 / ratios.low);
    return (ratios.high - ratios.low) * extreme * square(greater(1, 1 / ratios.low));
}

/* With separable weights a derivative lies in the cone of the net's edges. Otherwise each edge P0 P1 gains a
 * multiple, at most the range of growths, of Q - O. There Q is on the edge and O is any one point: with O at
 * a pole, the edges of that pole still vanish. */
SPECIALISED void survey_edges(const cell *c, const local_net *local, int direction, bool separable,
                              double negligible, edge_survey *survey)
{
    const int step = direction == 0 ? local->count[1] : 1;
    const int gap = direction == 0 ? 1 : local->count[1];
    const vec3 least = scale(c->per_length, negligible);
    const double growth = separable ? 0 : growth_range(c, local, direction);
    *survey = (edge_survey){lanes_all(HUGE_VAL), lanes_all(-HUGE_VAL), lanes_zero(), false};
    for (int line = 0; line < local->count[1 - direction]; ++line) {
        lanes before = lanes_sub(local->point[line * gap + step], local->point[line * (ptrdiff_t)gap]);
        for (int n = 1, i = line * gap; n < local->count[direction]; ++n, i += step) {
            const lanes d = lanes_sub(local->point[i + step], local->point[i]);
            const lanes second = lanes_abs(lanes_sub(d, before));
            survey->second = lanes_max(survey->second, second);
            before = d;
            if (separable) {
                admit_edge(survey, direction, &d, &d, false, &least);
                continue;
            }
            const lanes from = lanes_abs(lanes_sub(local->point[i], local->pivot));
            const lanes to = lanes_abs(lanes_sub(local->point[i + step], local->pivot));
            const lanes spread = lanes_scale(lanes_max(from, to), growth);
            const lanes low = lanes_sub(d, spread);
            const lanes high = lanes_add(d, spread);
            admit_edge(survey, direction, &low, &high, true, &least);
        }
    }
}

/* Sets the bend and the tangent bounds along one direction. Returns whether the cell leads forwards
 * throughout. */
SPECIALISED bool bound_direction(cell *c, const local_net *local, int direction, double negligible)
{
    edge_survey survey;
    if (c->surface->separable)
        survey_edges(c, local, direction, true, negligible, &survey);
    else
        survey_edges(c, local, direction, false, negligible, &survey);
    /* A second difference makes a bulge of up to degree (degree - 1) / 8 times its size. */
    const int degree = local->count[direction] - 1;
    c->bend[direction] =
        degree * (degree - 1) / 8.0 *
        sqrt(square(LANE(survey.second, 0)) * dot(c->basis[0], c->basis[0]) +
             square(LANE(survey.second, 1)) * dot(c->basis[1], c->basis[1]) + square(LANE(survey.second, 2)));
    c->tangents.skew[direction] =
        (interval){LANE(survey.low, 1 - direction), LANE(survey.high, 1 - direction)};
    c->tangents.rise[direction] = (interval){LANE(survey.low, 2), LANE(survey.high, 2)};
    return !survey.backwards && LANE(survey.low, 2) <= LANE(survey.high, 2);
}

SPECIALISED void add_twist(cell *c, const vec3 corner[4])
{
    const vec3 twist = scale(sub(add(corner[0], corner[3]), add(corner[1], corner[2])), 0.25);
    const double size = norm(twist);
    c->curviness = c->bend[0] + c->bend[1] + size;
    /* Either cut halves the twist. Taper within the plane turns no normal, so it counts for little. */
    const int longer = dot(c->basis[1], c->basis[1]) > dot(c->basis[0], c->basis[0]) ? 1 : 0;
    c->bend[longer] += fabs(dot(twist, c->basis[2])) + size / 32 + DBL_MIN;
}

/* The range of (a - b c) / (1 +- shear), with |b c| taken at its greatest. */
SPECIALISED interval solve_slope(interval a, interval b, interval c, double shear)
{
    const double mixed = magnitude(b) * magnitude(c);
    const double low = a.low - mixed;
    const double high = a.high + mixed;
    return (interval){low / (low < 0 ? 1 - shear : 1 + shear), high / (high > 0 ? 1 - shear : 1 + shear)};
}

/* The slopes zx and zy of the graph solve zx + skew[0] zy = rise[0] and skew[1] zx + zy = rise[1]. */
SPECIALISED void bound_normals(cell *c)
{
    const tangent_bounds *t = &c->tangents;
    const double shear = magnitude(t->skew[0]) * magnitude(t->skew[1]);
    c->regular = c->regular && shear < 0.9;
    c->normal = c->basis[2];
    c->tilt = c->regular ? 0 : HUGE_VAL;
    for (int k = 0; k < 2 && c->regular; ++k) {
        const interval slope = solve_slope(t->rise[k], t->skew[k], t->rise[1 - k], shear);
        const double radius = (slope.high - slope.low) / 2;
        c->normal = add_scaled(c->normal, -(slope.low + slope.high) / 2, c->axes.dual[k]);
        c->sway[k] = scale(c->axes.dual[k], radius);
        c->tilt += radius * (k == 0 ? c->per_length.x : c->per_length.y);
    }
}

/* Weights can make a straight net uneven, which matters to a height field though it moves no point. */
SPECIALISED void add_unevenness(cell *c, const int corner[4])
{
    const double w[4] = {c->net[corner[0]].w, c->net[corner[1]].w, c->net[corner[2]].w, c->net[corner[3]].w};
    const double share = 1 / (16 * (w[0] + w[1] + w[2] + w[3]));
    c->bend[0] += share * (fabs(w[2] - w[0]) + fabs(w[3] - w[1])) * norm(c->basis[0]);
    c->bend[1] += share * (fabs(w[1] - w[0]) + fabs(w[3] - w[2])) * norm(c->basis[1]);
}

/* Every wedge round a pole holds the pole, however narrow it is. Once a wedge is flat enough, cut its length.
 */
SPECIALISED void favour_radial_cut(cell *c, const vec3 corner[4], double negligible)
{
    for (int radial = 0; radial < 2 && c->tilt <= FLAT_WEDGE_TILT; ++radial) {
        const vec3 low = sub(corner[1 + radial], corner[0]);
        const vec3 high = sub(corner[3], corner[2 - radial]);
        if (lesser(dot(low, low), dot(high, high)) <= square(negligible))
            c->bend[radial] += c->bend[1 - radial];
    }
}

SPECIALISED void bound_net(cell *c, int rows, int columns, double negligible)
{
    local_net local;
    local.count[0] = rows;
    local.count[1] = columns;
    const int at[4] = {0, columns - 1, (rows - 1) * columns, rows * columns - 1};
    vec3 corner[4];
    for (int i = 0; i < 4; ++i)
        corner[i] = c->surface->rational ? dehomogenise(c->net[at[i]]) : spatial_part(c->net[at[i]]);
    choose_frame(c, corner);
    enclose(c, &local);
    for (int i = 0; i < 4 && !c->surface->separable; ++i) {
        static const int NEXT_CORNER[4] = {1, 3, 0, 2};
        if (distance(corner[i], corner[NEXT_CORNER[i]]) <= negligible)
            local.pivot = local.point[at[i]];
    }
    const bool forwards_s = bound_direction(c, &local, 0, negligible);
    c->regular = bound_direction(c, &local, 1, negligible) && forwards_s;
    add_twist(c, corner);
    if (c->surface->rational)
        add_unevenness(c, at);
    bound_normals(c);
    favour_radial_cut(c, corner, negligible);
}

DISPATCHED static void bound_any_net(cell *c, double negligible)
{
    const int rows = c->surface->axes[0].degree + 1;
    const int columns = c->surface->axes[1].degree + 1;
    if (rows == 4 && columns == 4)
        bound_net(c, 4, 4, negligible);
    else if (rows == 3 && columns == 3)
        bound_net(c, 3, 3, negligible);
    else
        bound_net(c, rows, columns, negligible);
}

void ssi_bound_cell(cell *c, double negligible)
{
    bound_any_net(c, negligible);
}
