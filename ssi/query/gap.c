#include "ssi/query/gap.h"

#include "ssi/query/taylor.h"

#include <float.h>

enum {
    PATH_ORDER = 5,
    MIDDLE_NODE = PATH_ORDER / 2
};

/* Chebyshev's extrema. */
static const double NODES[PATH_ORDER] = {-1, -0.70710678118654752, 0, 0.70710678118654752, 1};

/* A path follows the net's formula this far past its sides, so that it has no kink where it leaves. */
static const double OVERHANG = 0.5;

/* In tolerances: a move of the feet that is too small to count as turning back or as leaving the net. */
static const double NEGLIGIBLE_MOVE = 0.125;

/* One parameter of the path, less its value at the middle. */
typedef struct path_part {
    taylor_scalar power;
    double bernstein[PATH_ORDER];
    double low, high;
} path_part;

/* Over a window, w times the net's derivative along i stays within spread[i] of axis[i], and its part
 * along the gap within tilt[i] of the axis's. */
typedef struct tangent_cone {
    vec3 axis[2];
    double spread[2];
    double tilt[2];
    double least_weight;
} tangent_cone;

/* The quartic through values at the nodes, from its even and odd parts. */
static path_part interpolate(const double values[PATH_ORDER])
{
    const double outer_even = (values[4] + values[0]) / 2 - values[2];
    const double inner_even = (values[3] + values[1]) / 2 - values[2];
    const double outer_odd = (values[4] - values[0]) / 2;
    const double inner_odd = (values[3] - values[1]) / (2 * NODES[3]);
    const double c1 = 2 * inner_odd - outer_odd;
    const double c2 = 4 * inner_even - outer_even;
    const double c3 = 2 * (outer_odd - inner_odd);
    const double c4 = 2 * outer_even - 4 * inner_even;
    path_part part = {.power = {PATH_ORDER, {0, c1, c2, c3, c4}, 0},
                      .bernstein = {c2 + c4 - c1 - c3, (c3 - c1) / 2 - c4, c4 - c2 / 3, (c1 - c3) / 2 - c4,
                                    c1 + c2 + c3 + c4}};
    for (int k = 0; k < PATH_ORDER; ++k) {
        part.low = lesser(part.low, part.bernstein[k]);
        part.high = greater(part.high, part.bernstein[k]);
    }
    return part;
}

/* Finds the feet of the nodes, from the middle outwards. A parameter that is held at the middle stays on
 * that side of the net. False as soon as the gap is seen to vary too much for any bound to settle it. */
static bool trace_path(const bezier_net *piece, const bezier_net *other, const net_foot *middle, vec3 gap,
                       double tolerance, path_part path[2])
{
    const double allowed =
        greater(GAP_TOGETHER * tolerance - middle->distance, middle->distance - GAP_APART * tolerance);
    net_window limits;
    double values[2][PATH_ORDER];
    for (int i = 0; i < 2; ++i) {
        limits.low[i] = middle->held[i] ? middle->uv[i] : -OVERHANG;
        limits.high[i] = middle->held[i] ? middle->uv[i] : 1 + OVERHANG;
        values[i][MIDDLE_NODE] = middle->uv[i];
    }
    for (int side = -1; side <= 1; side += 2)
        for (int node = MIDDLE_NODE + side; node >= 0 && node < PATH_ORDER; node += side) {
            const vec3 point = net_jet(piece, (1 + NODES[node]) / 2, 0, 0).point;
            const double start[2] = {values[0][node - side], values[1][node - side]};
            const net_foot foot = ssi_find_foot(other, &limits, point, start);
            if (!(distance(sub(point, foot.jet.point), gap) <= allowed))
                return false;
            values[0][node] = foot.uv[0];
            values[1][node] = foot.uv[1];
        }
    path[0] = interpolate(values[0]);
    path[1] = interpolate(values[1]);
    return true;
}

/* The power form about a parameter, with positions measured from the net's point there. */
static void expand_about(const bezier_net *net, const double centre[2], double reach, vec3 point, vec4 *power)
{
    ssi_bezier_expand(net->points, net->degree, centre, (const double[2]){reach, reach}, power);
    for (int k = 0; k < net_point_count(net); ++k)
        power[k] =
            sub4(power[k], (vec4){point.x * power[k].w, point.y * power[k].w, point.z * power[k].w, 0});
}

/* With X = w S, w S' = X' - S w'. Each is bounded term by term for |u| <= reach[0] and |v| <= reach[1]. */
static tangent_cone bound_tangents(const vec4 *power, const int degree[2], const double reach[2],
                                   vec3 towards)
{
    const int columns = degree[1] + 1;
    tangent_cone cone = {.axis = {spatial_part(power[columns])}, .least_weight = 2 * power[0].w};
    if (degree[1] > 0)
        cone.axis[1] = spatial_part(power[1]);
    double extent = 0;
    double height = 0;
    double weight_slope[2] = {0, 0};
    double u[2] = {1, 0}; /* reach[0]^k and its derivative. */
    for (int k = 0; k <= degree[0]; ++k) {
        double v[2] = {1, 0};
        for (int l = 0; l <= degree[1]; ++l) {
            const double size = norm(spatial_part(power[k * columns + l]));
            const double rise = fabs(dot(spatial_part(power[k * columns + l]), towards));
            const double weight = fabs(power[k * columns + l].w);
            const double slopes[2] = {u[1] * v[0], u[0] * v[1]};
            extent += size * u[0] * v[0];
            height += rise * u[0] * v[0];
            cone.least_weight -= weight * u[0] * v[0];
            for (int i = 0; i < 2; ++i) {
                cone.spread[i] += k + l > 1 ? size * slopes[i] : 0;
                cone.tilt[i] += k + l > 1 ? rise * slopes[i] : 0;
                weight_slope[i] += weight * slopes[i];
            }
            v[1] = (l + 1) * v[0];
            v[0] *= reach[1];
        }
        u[1] = (k + 1) * u[0];
        u[0] *= reach[0];
    }
    for (int i = 0; i < 2; ++i) {
        cone.spread[i] += weight_slope[i] * extent / cone.least_weight;
        cone.tilt[i] += weight_slope[i] * height / cone.least_weight;
    }
    return cone;
}

/* Every chord from a point of the path to the net is a sum of tangents, and only inward ones where a
 * parameter is held. If no such sum leans towards the gap by more than an angle a, the net comes no nearer
 * than |gap| cos a. Returns cos a. */
static double share_of_gap_kept(const tangent_cone *cone, const net_foot *middle, int dimension, vec3 towards)
{
    double lean_squared = 0;
    double spread_squared = 0;
    for (int i = 0; i < dimension; ++i) {
        const double speed = norm(cone->axis[i]);
        const double lean = dot(unit(cone->axis[i]), towards);
        const double inward = middle->uv[i] > 0 ? -lean : lean;
        lean_squared += square(greater((middle->held[i] ? inward : fabs(lean)) + cone->tilt[i] / speed, 0));
        spread_squared += square(cone->spread[i] / speed);
    }
    /* The shortest sum of tangents whose coefficients have unit length. */
    const double shortest =
        sqrt(greater(1 - fabs(dot(unit(cone->axis[0]), unit(cone->axis[1]))), 0)) - sqrt(spread_squared);
    return shortest > 0 ? sqrt(greater(1 - lean_squared / square(shortest), 0)) : 0;
}

/* Where, from 0 to 1 along the piece, a path that starts inside [0, 1] leaves it on its way to x = `end`. */
static double find_exit(const path_part *part, double centre, double end)
{
    double inside = 0;
    double outside = end;
    while (fabs(outside - inside) > DBL_EPSILON) {
        const double x = (inside + outside) / 2;
        double value = 0;
        for (int k = PATH_ORDER - 1; k > 0; --k)
            value = (value + part->power.terms[k]) * x;
        if (centre + value < 0 || centre + value > 1)
            outside = x;
        else
            inside = x;
    }
    return (1 + inside) / 2;
}

static double beyond_unit_range(double low, double high)
{
    return greater(greater(-low, high - 1), 0);
}

/* Adds to the upper bound the way back from where the path overhangs the net, and proposes to cut there:
 * halving would take dozens of steps to close in on that place. */
static void allow_for_overhang(const path_part *part, double centre, double speed, double tolerance,
                               gap_bound *bound)
{
    bound->upper += speed * beyond_unit_range(centre + part->low, centre + part->high);
    for (int end = -1; end <= 1; end += 2) {
        const double value = centre + part->bernstein[end < 0 ? 0 : PATH_ORDER - 1];
        if (speed * beyond_unit_range(value, value) > NEGLIGIBLE_MOVE * tolerance)
            bound->cut = find_exit(part, centre, end);
    }
}

/* A contact between curves needs its direction, and the window must hold just one stretch of the other
 * curve, which is so if all its tangents there lie in a half space. */
static void require_one_direction(const path_part *part, const tangent_cone *cone, double speed,
                                  double tolerance, gap_bound *bound)
{
    double back = 0;
    double forward = 0;
    for (int k = 1; k < PATH_ORDER; ++k) {
        back += greater(part->bernstein[k - 1] - part->bernstein[k], 0);
        forward += greater(part->bernstein[k] - part->bernstein[k - 1], 0);
    }
    bound->advances[0] = speed * back <= NEGLIGIBLE_MOVE * tolerance;
    bound->advances[1] = speed * forward <= NEGLIGIBLE_MOVE * tolerance;
    if (!(cone->spread[0] < norm(cone->axis[0]) && (bound->advances[0] || bound->advances[1])))
        bound->upper = INFINITY;
}

/* Widens the cover to hold the path, and bounds the tangents over it. */
static tangent_cone cover_path(const path_part path[2], const vec4 *power, const int degree[2], vec3 towards,
                               gap_bound *bound)
{
    double reach[2];
    for (int i = 0; i < 2; ++i) {
        const double centre = bound->foot.uv[i];
        const double low = lesser(bound->cover.low[i], centre + path[i].low);
        const double high = greater(bound->cover.high[i], centre + path[i].high);
        reach[i] = greater(centre - low, high - centre);
        bound->cover.low[i] = greater(low, 0);
        bound->cover.high[i] = lesser(high, 1);
    }
    return bound_tangents(power, degree, reach, towards);
}

/* How far A(x) - B(p(x)) strays from its value at the middle. */
static double bound_variation(const bezier_net *piece, vec3 middle, const bezier_net *other,
                              const vec4 *power, const path_part path[2])
{
    vec4 piece_power[MAX_ORDER];
    expand_about(piece, (const double[2]){0.5, 0}, 0.5, middle, piece_power);
    const taylor_point a = ssi_taylor_of_power(piece_power, piece->degree[0]);
    const taylor_point b = ssi_taylor_compose(power, other->degree, &path[0].power, &path[1].power);
    return ssi_taylor_distance(&a, &b) + piece->noise + other->noise;
}

gap_bound ssi_bound_gap(const bezier_net *piece, const bezier_net *other, const net_window *window,
                        double tolerance, vec4 *room)
{
    const net_window whole = whole_window(other);
    const vec3 middle = net_jet(piece, 0.5, 0, 0).point;
    const double start[2] = {window_at(window, 0, 0.5), window_at(window, 1, 0.5)};
    gap_bound bound = {
        .upper = INFINITY, .foot = ssi_find_foot(other, &whole, middle, start), .cover = *window, .cut = 0.5};
    const vec3 gap = sub(middle, bound.foot.jet.point);
    path_part path[2];
    if (!trace_path(piece, other, &bound.foot, gap, tolerance, path))
        return bound;
    expand_about(other, bound.foot.uv, 1, bound.foot.jet.point, room);
    const tangent_cone cone = cover_path(path, room, other->degree, unit(gap), &bound);
    if (!(cone.least_weight > 0))
        return bound;

    const int dimension = net_dimension(other);
    const double variation = bound_variation(piece, middle, other, room, path);
    bound.lower =
        bound.foot.distance * share_of_gap_kept(&cone, &bound.foot, dimension, unit(gap)) - variation;
    bound.upper = bound.foot.distance + variation;
    if (!(bound.upper <= GAP_TOGETHER * tolerance))
        return bound;
    for (int i = 0; i < dimension; ++i) {
        const double speed = (norm(cone.axis[i]) + cone.spread[i]) / cone.least_weight;
        allow_for_overhang(&path[i], bound.foot.uv[i], speed, tolerance, &bound);
        if (dimension == 1)
            require_one_direction(&path[i], &cone, speed, tolerance, &bound);
    }
    return bound;
}
