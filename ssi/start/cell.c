#include "ssi/start/cell.h"

#include "kernel/bezier.h"

#include <float.h>

/* Net points for each unit of work that a new cell costs, so that the work limit also limits memory. */
enum {
    POINTS_PER_WORK = 4
};

static const interval EMPTY_INTERVAL = {HUGE_VAL, -HUGE_VAL};

static inline void widen(interval *range, double value)
{
    range->low = lesser(range->low, value);
    range->high = greater(range->high, value);
}

static double magnitude(interval range)
{
    return greater(-range.low, range.high);
}

/* An orthonormal frame stands in where the mean edges are parallel or zero. */
static void choose_frame(cell *c, const vec3 *points, int rows, int columns)
{
    const vec3 p00 = points[0];
    const vec3 p01 = points[columns - 1];
    const vec3 p10 = points[(ptrdiff_t)(rows - 1) * columns];
    const vec3 p11 = points[rows * columns - 1];
    vec3 along_s = scale(add(sub(p10, p00), sub(p11, p01)), 0.5);
    vec3 along_t = scale(add(sub(p01, p00), sub(p11, p10)), 0.5);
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
    c->axes = (frame){p00, {scale(cross(along_t, n), inverse), scale(cross(n, along_s), inverse), n}};
    c->per_length = (vec3){norm(c->axes.dual[0]), norm(c->axes.dual[1]), 1};
}

/* Centres the frame on the points, and turns them into its coordinates about its former origin.
 * Returns the centre in those coordinates. */
static vec3 enclose(cell *c, vec3 *points, int count)
{
    box3 box = box_of_point((vec3){0, 0, 0});
    for (int i = 0; i < count; ++i) {
        points[i] = frame_point(&c->axes, points[i]);
        box = box_with_point(box, points[i]);
    }
    const vec3 centre = lerp(box.low, box.high, 0.5);
    c->half = scale(sub(box.high, box.low), 0.5);
    c->axes.origin =
        add_scaled(add_scaled(add_scaled(c->axes.origin, centre.x, c->basis[0]), centre.y, c->basis[1]),
                   centre.z, c->basis[2]);
    return centre;
}

/* The greatest second difference along one direction, scaled to the bulge that it makes. */
static double bulge(const vec3 *points, int lines, int line_stride, int degree, int stride)
{
    double most = 0;
    for (int line = 0; line < lines; ++line)
        for (int i = 1; i < degree; ++i) {
            const vec3 *p = &points[line * line_stride + i * stride];
            const vec3 second = add_scaled(add(p[-stride], p[stride]), -2, p[0]);
            most = greater(most, dot(second, second));
        }
    return sqrt(most) * degree * (degree - 1) / 8;
}

static void measure_bend(cell *c, const vec3 *points, int rows, int columns)
{
    const vec3 twist = scale(sub(add(points[0], points[rows * columns - 1]),
                                 add(points[columns - 1], points[(ptrdiff_t)(rows - 1) * columns])),
                             0.25);
    c->bend[0] = bulge(points, columns, 1, rows - 1, columns);
    c->bend[1] = bulge(points, rows, columns, columns - 1, 1);
    c->curviness = c->bend[0] + c->bend[1] + norm(twist);
    /* Either cut halves the twist. Taper within the plane turns no normal, so it counts for little. */
    const int longer = dot(c->basis[1], c->basis[1]) > dot(c->basis[0], c->basis[0]) ? 1 : 0;
    c->bend[longer] += fabs(dot(twist, c->basis[2])) + norm(twist) / 32 + DBL_MIN;
}

/* Adds the directions d +- spread to the bounds of one direction; false if one does not lead forwards. */
static inline bool admit_tangent(tangent_bounds *bounds, int direction, vec3 d, vec3 spread)
{
    const double forward = direction == 0 ? d.x : d.y;
    const double sideways = direction == 0 ? d.y : d.x;
    const double least = forward - (direction == 0 ? spread.x : spread.y);
    if (!(least > 0))
        return false;
    const double inverse = 1 / least;
    widen(&bounds->skew[direction], sideways * inverse);
    widen(&bounds->rise[direction], d.z * inverse);
    if (least == forward)
        return true;
    const double side_spread = direction == 0 ? spread.y : spread.x;
    const double inverses[2] = {inverse, 1 / (2 * forward - least)};
    for (int corner = 0; corner < 4; ++corner) {
        const double sign = corner < 2 ? -1 : 1;
        widen(&bounds->skew[direction], (sideways + sign * side_spread) * inverses[corner % 2]);
        widen(&bounds->rise[direction], (d.z + sign * spread.z) * inverses[corner % 2]);
    }
    return true;
}

/* With separable weights a derivative lies in the cone of the net's edges. Otherwise it is a positive sum of
 * w1 (P1 - S) - w0 (P0 - S), where the surface point S is anywhere in the cell's box. */
static bool bound_direction(cell *c, const vec3 *local, vec3 centre, int direction, double negligible)
{
    const int rows = c->surface->axes[0].degree + 1;
    const int columns = c->surface->axes[1].degree + 1;
    const int stride = direction == 0 ? columns : 1;
    const vec3 least = scale(c->per_length, negligible);
    c->tangents.skew[direction] = c->tangents.rise[direction] = EMPTY_INTERVAL;
    for (int k = 0; k < rows - (direction == 0 ? 1 : 0); ++k)
        for (int l = 0; l < columns - direction; ++l) {
            const int i = k * columns + l;
            vec3 d = sub(local[i + stride], local[i]);
            vec3 spread = {0, 0, 0};
            if (!c->surface->separable) {
                const double growth = c->net[i].w / c->net[i + stride].w - 1;
                d = add_scaled(d, -growth, sub(local[i], centre));
                spread = scale(c->half, fabs(growth));
            }
            /* Edges of no length, as at a pole, add nothing to the sum. */
            const bool vanishes = fabs(d.x) + spread.x <= least.x && fabs(d.y) + spread.y <= least.y &&
                                  fabs(d.z) + spread.z <= least.z;
            if (!vanishes && !admit_tangent(&c->tangents, direction, d, spread))
                return false;
        }
    return c->tangents.skew[direction].low <= c->tangents.skew[direction].high;
}

/* The range of (a - b c) / (1 +- shear), with |b c| taken at its greatest. */
static interval solve_slope(interval a, interval b, interval c, double shear)
{
    const double mixed = magnitude(b) * magnitude(c);
    const double low = a.low - mixed;
    const double high = a.high + mixed;
    return (interval){low / (low < 0 ? 1 - shear : 1 + shear), high / (high > 0 ? 1 - shear : 1 + shear)};
}

/* The slopes zx and zy of the graph solve zx + skew[0] zy = rise[0] and skew[1] zx + zy = rise[1]. */
static void bound_normals(cell *c, const vec3 *local, vec3 centre, double negligible)
{
    c->regular = false;
    c->tilt = HUGE_VAL;
    if (!bound_direction(c, local, centre, 0, negligible) ||
        !bound_direction(c, local, centre, 1, negligible))
        return;
    const tangent_bounds *t = &c->tangents;
    const double shear = magnitude(t->skew[0]) * magnitude(t->skew[1]);
    if (!(shear < 0.9))
        return;
    c->regular = true;
    c->normal = c->basis[2];
    c->tilt = 0;
    for (int k = 0; k < 2; ++k) {
        const interval slope = solve_slope(t->rise[k], t->skew[k], t->rise[1 - k], shear);
        const double radius = (slope.high - slope.low) / 2;
        c->normal = add_scaled(c->normal, -(slope.low + slope.high) / 2, c->axes.dual[k]);
        c->sway[k] = scale(c->axes.dual[k], radius);
        c->tilt += radius * (k == 0 ? c->per_length.x : c->per_length.y);
    }
}

static void bound_cell(job *task, cell *c)
{
    const int rows = c->surface->axes[0].degree + 1;
    const int columns = c->surface->axes[1].degree + 1;
    vec3 points[MAX_NET_SIZE];
    points[0] = dehomogenise(c->net[0]);
    for (int i = 1; i < rows * columns; ++i)
        points[i] = c->surface->rational ? dehomogenise(c->net[i]) : spatial_part(c->net[i]);
    choose_frame(c, points, rows, columns);
    measure_bend(c, points, rows, columns);
    const vec3 centre = enclose(c, points, rows * columns);
    bound_normals(c, points, centre, 8 * task->limit.noise);
    c->children[0] = c->children[1] = NULL;
    c->height = NULL;
    c->chart_tried = false;
    task->work += (size_t)(rows * columns / POINTS_PER_WORK);
}

cell *ssi_cell_of_patch(job *task, int side, int patch)
{
    const ssi_surface *surface = task->surface[side];
    const vec4 *net = surface_net(surface, patch);
    const vec3 shift = task->shift[side];
    if (dot(shift, shift) > 0) {
        vec4 *moved = ssi_arena_take(&task->memory, (size_t)surface_net_size(surface), sizeof *moved);
        if (!moved)
            return NULL;
        for (int i = 0; i < surface_net_size(surface); ++i)
            moved[i] = add_scaled4(net[i], net[i].w, (vec4){shift.x, shift.y, shift.z, 0});
        net = moved;
    }
    cell *c = ssi_arena_take(&task->memory, 1, sizeof *c);
    if (!c)
        return NULL;
    c->surface = surface;
    c->net = c->patch_net = net;
    c->span[0] = patch / surface->axes[1].spans;
    c->span[1] = patch % surface->axes[1].spans;
    c->low[0] = c->low[1] = 0;
    c->high[0] = c->high[1] = 1;
    bound_cell(task, c);
    return c;
}

cell *ssi_cell_halves(job *task, cell *whole, int direction)
{
    if (whole->children[direction])
        return whole->children[direction];
    const int size = surface_net_size(whole->surface);
    cell *halves = ssi_arena_take(&task->memory, 2, sizeof *halves);
    vec4 *nets = ssi_arena_take(&task->memory, 2 * (size_t)size, sizeof *nets);
    if (!halves || !nets)
        return NULL;
    const int degree[2] = {whole->surface->axes[0].degree, whole->surface->axes[1].degree};
    ssi_bezier_split(whole->net, degree, direction, SPLIT_AT, nets, nets + size);
    halves[0] = halves[1] = *whole;
    halves[0].net = nets;
    halves[1].net = nets + size;
    halves[0].high[direction] = halves[1].low[direction] =
        whole->low[direction] + SPLIT_AT * (whole->high[direction] - whole->low[direction]);
    bound_cell(task, &halves[0]);
    bound_cell(task, &halves[1]);
    whole->children[direction] = halves;
    return halves;
}

static bool box_is_beside(const cell *a, const cell *b, double margin)
{
    const vec3 centre = frame_point(&a->axes, b->axes.origin);
    const vec3 x = frame_direction(&a->axes, scale(b->basis[0], b->half.x));
    const vec3 y = frame_direction(&a->axes, scale(b->basis[1], b->half.y));
    const vec3 z = frame_direction(&a->axes, scale(b->basis[2], b->half.z));
    const vec3 room = add_scaled(a->half, margin, a->per_length);
    return fabs(centre.z) > room.z + fabs(x.z) + fabs(y.z) + fabs(z.z) ||
           fabs(centre.x) > room.x + fabs(x.x) + fabs(y.x) + fabs(z.x) ||
           fabs(centre.y) > room.y + fabs(x.y) + fabs(y.y) + fabs(z.y);
}

/* The heights of b's control points over a's middle plane. */
static interval heights_over(const cell *a, const cell *b)
{
    const vec3 n = a->basis[2];
    const int count = surface_net_size(b->surface);
    interval range = EMPTY_INTERVAL;
    if (b->surface->rational)
        for (int i = 0; i < count; ++i)
            widen(&range, dot(n, spatial_part(b->net[i])) / b->net[i].w);
    else
        for (int i = 0; i < count; ++i)
            widen(&range, dot(n, spatial_part(b->net[i])));
    const double base = dot(n, a->axes.origin);
    return (interval){range.low - base, range.high - base};
}

static bool net_is_beside(const cell *a, const cell *b, double margin)
{
    const interval range = heights_over(a, b);
    return range.low > a->half.z + margin || range.high < -a->half.z - margin;
}

bool ssi_cells_apart(const cell *a, const cell *b, double margin)
{
    return box_is_beside(a, b, margin) || box_is_beside(b, a, margin) || net_is_beside(a, b, margin) ||
           net_is_beside(b, a, margin);
}

static bool fits_slab_of(const cell *a, const cell *b, double thickness)
{
    const interval range = heights_over(a, b);
    return greater(range.high + a->half.z, a->half.z - range.low) <= thickness;
}

bool ssi_cells_in_slab(const cell *a, const cell *b, double thickness)
{
    return greater(a->half.z, b->half.z) <= thickness &&
           (fits_slab_of(a, b, thickness) || fits_slab_of(b, a, thickness));
}

bool ssi_cells_cross(const cell *a, const cell *b, double least_slope)
{
    if (!a->regular || !b->regular)
        return false;
    const vec3 along = cross(a->normal, b->normal);
    const vec3 lever_a = cross(b->normal, along);
    const vec3 lever_b = cross(along, a->normal);
    double least = dot(along, along);
    for (int i = 0; i < 2; ++i) {
        const vec3 lever = cross(along, a->sway[i]);
        least -= fabs(dot(a->sway[i], lever_a)) + fabs(dot(b->sway[i], lever_b)) +
                 fabs(dot(b->sway[0], lever)) + fabs(dot(b->sway[1], lever));
    }
    return least > 0 &&
           least > least_slope * norm(along) * (norm(a->normal) + a->tilt) * (norm(b->normal) + b->tilt);
}

void ssi_cell_place(const cell *c, double s, double t, int side, place *at)
{
    const double fraction[2] = {clamp(s, 0, 1), clamp(t, 0, 1)};
    for (int k = 0; k < 2; ++k) {
        const double on_patch =
            fraction[k] == 1 ? c->high[k] : c->low[k] + fraction[k] * (c->high[k] - c->low[k]);
        at->span[2 * side + k] = c->span[k];
        at->uv[2 * side + k] = ssi_axis_parameter(&c->surface->axes[k], c->span[k], on_patch);
    }
}

void ssi_cell_place_near(const cell *c, vec3 point, int side, place *at)
{
    const vec3 local = frame_point(&c->axes, point);
    ssi_cell_place(c, 0.5 + local.x / (2 * c->half.x), 0.5 + local.y / (2 * c->half.y), side, at);
}

void ssi_cell_range(const cell *c, int side, double low[PARAMETERS], double high[PARAMETERS])
{
    for (int k = 0; k < 2; ++k) {
        low[2 * side + k] = ssi_axis_parameter(&c->surface->axes[k], c->span[k], c->low[k]);
        high[2 * side + k] = ssi_axis_parameter(&c->surface->axes[k], c->span[k], c->high[k]);
    }
}
