#include "ssi/start/cell.h"

#include "kernel/math/bezier.h"
#include "kernel/math/lanes.h"

#include <string.h>

/* Net points for each unit of work that a new cell costs, so that the work limit also limits memory. */
enum {
    POINTS_PER_WORK = 4
};

static void finish_cell(pair_context *ctx, cell *c)
{
    ssi_bound_cell(c, 8 * ctx->limit.noise);
    c->children[0] = c->children[1] = NULL;
    c->height = NULL;
    c->field_tried = false;
    ctx->work += (size_t)(surface_net_size(c->surface) / POINTS_PER_WORK);
}

cell *ssi_cell_of_patch(cell_store *store, int side, int patch)
{
    pair_context *ctx = store->ctx;
    void **slot = patch_table_slot(&store->patches[side], ctx, (size_t)patch);
    if (!slot || *slot)
        return slot ? *slot : NULL;
    const ssi_surface *surface = ctx->surface[side];
    const int size = surface_net_size(surface);
    vec4 *net = ssi_store_take(store, (size_t)size * sizeof *net);
    cell *c = ssi_store_take(store, sizeof *c);
    if (!net || !c || !ARRAY_PUSH(&ctx->memory, store->made, slot))
        return NULL;
    const vec4 *own = surface_net(surface, patch);
    const vec3 shift = ctx->shift[side];
    for (int i = 0; i < size; ++i)
        net[i] = add_scaled4(own[i], own[i].w, (vec4){shift.x, shift.y, shift.z, 0});
    c->surface = surface;
    c->net = c->patch_net = net;
    c->span[0] = patch / surface->axes[1].spans;
    c->span[1] = patch % surface->axes[1].spans;
    c->low[0] = c->low[1] = 0;
    c->high[0] = c->high[1] = 1;
    finish_cell(ctx, c);
    *slot = c;
    return c;
}

cell *ssi_cell_halves(cell_store *store, cell *whole, int direction)
{
    if (whole->children[direction])
        return whole->children[direction];
    const int size = surface_net_size(whole->surface);
    vec4 *nets = ssi_store_take(store, 2 * (size_t)size * sizeof *nets);
    cell *halves = ssi_store_take(store, 2 * sizeof *halves);
    if (!halves || !nets)
        return NULL;
    const int degree[2] = {whole->surface->axes[0].degree, whole->surface->axes[1].degree};
    ssi_bezier_split(whole->net, degree, direction, SPLIT_AT, nets, nets + size);
    const double cut = whole->low[direction] + SPLIT_AT * (whole->high[direction] - whole->low[direction]);
    for (int i = 0; i < 2; ++i) {
        cell *half = &halves[i];
        memcpy(half, whole, offsetof(cell, axes));
        half->net = i == 0 ? nets : nets + size;
        (i == 0 ? half->high : half->low)[direction] = cut;
        finish_cell(store->ctx, half);
    }
    whole->children[direction] = halves;
    return halves;
}

SPECIALISED bool box_is_beside(const cell *a, const cell *b, double margin)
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
SPECIALISED interval heights_over(const cell *a, const cell *b)
{
    const vec3 n = a->basis[2];
    const int count = surface_net_size(b->surface);
    const bool rational = b->surface->rational;
    interval range = {HUGE_VAL, -HUGE_VAL};
    for (int i = 0; i < count; ++i) {
        const double height =
            rational ? dot(n, spatial_part(b->net[i])) / b->net[i].w : dot(n, spatial_part(b->net[i]));
        range = (interval){lesser(range.low, height), greater(range.high, height)};
    }
    const double base = dot(n, a->axes.origin);
    return (interval){range.low - base, range.high - base};
}

SPECIALISED bool net_is_beside(const cell *a, const cell *b, double margin)
{
    const interval range = heights_over(a, b);
    return range.low > a->half.z + margin || range.high < -a->half.z - margin;
}

DISPATCHED static bool are_apart(const cell *a, const cell *b, double margin)
{
    return box_is_beside(a, b, margin) || box_is_beside(b, a, margin) || net_is_beside(a, b, margin) ||
           net_is_beside(b, a, margin);
}

bool ssi_cells_apart(const cell *a, const cell *b, double margin)
{
    return are_apart(a, b, margin);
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

double ssi_cells_least_slope(const cell *a, const cell *b)
{
    if (!a->regular || !b->regular)
        return 0;
    const vec3 along = cross(a->normal, b->normal);
    const vec3 lever_a = cross(b->normal, along);
    const vec3 lever_b = cross(along, a->normal);
    double least = dot(along, along);
    for (int i = 0; i < 2; ++i) {
        const vec3 lever = cross(along, a->sway[i]);
        least -= fabs(dot(a->sway[i], lever_a)) + fabs(dot(b->sway[i], lever_b)) +
                 fabs(dot(b->sway[0], lever)) + fabs(dot(b->sway[1], lever));
    }
    return least > 0 ? least / (norm(along) * (norm(a->normal) + a->tilt) * (norm(b->normal) + b->tilt)) : 0;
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

box3 ssi_cell_box(const cell *c)
{
    const double half[3] = {c->half.x, c->half.y, c->half.z};
    vec3 reach = {0, 0, 0};
    for (int k = 0; k < 3; ++k)
        reach =
            add_scaled(reach, half[k], (vec3){fabs(c->basis[k].x), fabs(c->basis[k].y), fabs(c->basis[k].z)});
    return (box3){sub(c->axes.origin, reach), add(c->axes.origin, reach)};
}
