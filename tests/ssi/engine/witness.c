#include "tests/ssi/engine/witness.h"

enum {
    GRID = 9,
    NEWTON_STEPS = 24,
    STARTS_PER_CURVE = 7,
    PROJECTION_STEPS = 4,
    CONTACT_STEPS = 32,
    STEPS_TO_DEPTH = 8 /* If the gap grew at its first slope. */
};

surface_point surface_point_at(const ssi_surface *surface, double u, double v)
{
    double xyz[3];
    double du[3];
    double dv[3];
    ssi_surface_evaluate(surface, u, v, xyz, du, dv);
    surface_point at = {{u, v}, vec3_load(xyz), vec3_load(du), vec3_load(dv), {0, 0, 0}};
    const vec3 n = cross(at.du, at.dv);
    if (norm(n) > 1e-9 * (dot(at.du, at.du) + dot(at.dv, at.dv)))
        at.normal = unit(n);
    return at;
}

double surface_size(const ssi_surface *surface)
{
    double low[3];
    double high[3];
    ssi_surface_box(surface, low, high);
    return distance(vec3_load(low), vec3_load(high));
}

static surface_point grid_point(const ssi_surface *surface, int index, double offset)
{
    double domain[2][2];
    ssi_surface_domain(surface, domain);
    const int row = index / GRID;
    return surface_point_at(surface, domain[0][0] + (domain[0][1] - domain[0][0]) * (row + offset) / GRID,
                            domain[1][0] + (domain[1][1] - domain[1][0]) * (index % GRID + offset) / GRID);
}

static surface_point step_towards(const ssi_surface *surface, const surface_point *from, vec3 target)
{
    double domain[2][2];
    ssi_surface_domain(surface, domain);
    const vec3 d = sub(target, from->xyz);
    const vec3 n = cross(from->du, from->dv);
    const double change[2] = {dot(cross(d, from->dv), n) / dot(n, n), dot(cross(from->du, d), n) / dot(n, n)};
    double uv[2];
    for (int k = 0; k < 2; ++k) {
        const double longest = (domain[k][1] - domain[k][0]) / GRID;
        uv[k] = clamp(from->uv[k] + clamp(change[k], -longest, longest), domain[k][0], domain[k][1]);
    }
    return surface_point_at(surface, uv[0], uv[1]);
}

/* Each step goes to the nearest point that is common to both tangent planes. */
static bool converge(const ssi_surface *const surfaces[2], surface_point on[2], double precision)
{
    for (int step = 0; step < NEWTON_STEPS; ++step) {
        if (distance(on[0].xyz, on[1].xyz) <= precision)
            return true;
        const vec3 along = cross(on[0].normal, on[1].normal);
        const vec3 middle = lerp(on[0].xyz, on[1].xyz, 0.5);
        const double heights[2] = {dot(sub(on[0].xyz, middle), on[0].normal),
                                   dot(sub(on[1].xyz, middle), on[1].normal)};
        const vec3 lever = add_scaled(scale(on[1].normal, heights[0]), -heights[1], on[0].normal);
        const vec3 target = add_scaled(middle, 1 / (dot(along, along) + 1e-18), cross(lever, along));
        for (int side = 0; side < 2; ++side)
            on[side] = step_towards(surfaces[side], &on[side], target);
    }
    return false;
}

/* Whether two points of one surface are far apart in its domain, even if that is closed. */
static bool are_two_sheets(const ssi_surface *surface, const surface_point on[2])
{
    double domain[2][2];
    ssi_surface_domain(surface, domain);
    for (int k = 0; k < 2; ++k) {
        const double share = fabs(on[0].uv[k] - on[1].uv[k]) / (domain[k][1] - domain[k][0]);
        if (share > 0.05 && share < 0.95)
            return true;
    }
    return false;
}

void find_witnesses(const ssi_surface *a, const ssi_surface *b, double precision,
                    void (*report)(void *user, const surface_point on[2]), void *user)
{
    const ssi_surface *const surfaces[2] = {a, b ? b : a};
    surface_point grids[2][GRID * GRID];
    for (int i = 0; i < 2 * GRID * GRID; ++i)
        grids[i % 2][i / 2] = grid_point(surfaces[i % 2], i / 2, i % 2 == 0 ? 0.41 : 0.57);
    for (int i = 0; i < 2 * GRID * GRID; ++i) {
        const int side = i % 2;
        surface_point on[2] = {grids[side][i / 2], grids[side][i / 2]};
        double nearest = HUGE_VAL;
        for (int j = 0; j < GRID * GRID; ++j) {
            const surface_point trial[2] = {on[side], grids[1 - side][j]};
            const vec3 away = sub(trial[0].xyz, trial[1].xyz);
            if (dot(away, away) < nearest &&
                (b || (are_two_sheets(a, trial) && dot(trial[0].normal, trial[1].normal) < 0.5))) {
                nearest = dot(away, away);
                on[1 - side] = trial[1];
            }
        }
        if (converge(surfaces, on, precision) &&
            (b || (are_two_sheets(a, on) && norm(cross(on[0].normal, on[1].normal)) > 0.05)))
            report(user, on);
    }
}

void find_witnesses_along(const ssi_surface *a, const ssi_surface *b, const ssi_result *rival,
                          double precision, void (*report)(void *user, const surface_point on[2]), void *user)
{
    const ssi_surface *const surfaces[2] = {a, b};
    for (size_t i = 0; i < STARTS_PER_CURVE * ssi_result_curve_count(rival); ++i) {
        const ssi_graph_curve *edge = ssi_result_curve(rival, i / STARTS_PER_CURVE);
        const double *knots = edge->curve.knots;
        const double share = ((double)(i % STARTS_PER_CURVE) + 0.5) / STARTS_PER_CURVE;
        surface_point on[2];
        for (int side = 0; side < 2; ++side) {
            double uv[2];
            ssi_spline_evaluate(side == 0 ? &edge->on_a : &edge->on_b,
                                knots[0] + share * (knots[edge->curve.count] - knots[0]), uv, NULL);
            on[side] = surface_point_at(surfaces[side], uv[0], uv[1]);
        }
        if (converge(surfaces, on, precision))
            report(user, on);
    }
}

/* Takes a point on a seam to the other end of the domain. */
static surface_point across_seam(const ssi_surface *surface, const surface_point *at, double precision)
{
    double domain[2][2];
    ssi_surface_domain(surface, domain);
    for (int i = 0; i < 4; ++i) {
        double uv[2] = {at->uv[0], at->uv[1]};
        uv[i / 2] = domain[i / 2][1 - i % 2];
        const surface_point other = surface_point_at(surface, uv[0], uv[1]);
        if (at->uv[i / 2] == domain[i / 2][i % 2] && distance(other.xyz, at->xyz) <= precision)
            return other;
    }
    return *at;
}

/* Fails if the surface ends short of the target's foot. */
static bool project(const ssi_surface *surface, surface_point *at, vec3 target, double precision)
{
    for (int step = 0; step < 2 * PROJECTION_STEPS; ++step) {
        *at = step == PROJECTION_STEPS ? across_seam(surface, at, precision)
                                       : step_towards(surface, at, target);
        if (norm(at->normal) > 0 && norm(cross(sub(target, at->xyz), at->normal)) <= precision)
            return true;
    }
    return false;
}

static bool opens_to(const ssi_surface *const surfaces[2], const surface_point on[2], double side,
                     double depth)
{
    const vec3 along = cross(on[0].normal, on[1].normal);
    const vec3 outward = scale(unit(cross(along, on[0].normal)), side);
    const double step = lesser(depth / norm(along), surface_size(surfaces[0]) / 8) / STEPS_TO_DEPTH;
    const double sign = dot(outward, on[1].normal) > 0 ? 1 : -1;
    surface_point at[2] = {on[0], on[1]};
    for (int i = 1; i <= 4 * STEPS_TO_DEPTH; ++i) {
        if (!project(surfaces[0], &at[0], add_scaled(on[0].xyz, i * step, outward), step / 16) ||
            !project(surfaces[1], &at[1], at[0].xyz, step / 16))
            return false;
        const double gap = sign * dot(sub(at[0].xyz, at[1].xyz), at[1].normal);
        if (gap < 0 || gap > depth)
            return gap > depth;
    }
    return false;
}

bool is_shallow(const ssi_surface *const surfaces[2], const surface_point on[2], double depth)
{
    return !opens_to(surfaces, on, 1, depth) || !opens_to(surfaces, on, -1, depth);
}

bool stays_in_contact(const ssi_surface *const surfaces[2], const surface_point on[2], vec3 goal,
                      double depth)
{
    surface_point at[2] = {on[0], on[1]};
    for (int i = 1; i <= CONTACT_STEPS; ++i) {
        if (!project(surfaces[0], &at[0], lerp(on[0].xyz, goal, (double)i / CONTACT_STEPS), depth / 8) ||
            !project(surfaces[1], &at[1], at[0].xyz, depth / 8) || distance(at[0].xyz, at[1].xyz) > depth)
            return false;
    }
    return distance(at[0].xyz, goal) <= 4 * depth;
}
