/* The Voronoi diagram as the caller sees it: the walls, clipped to the outer loop and to the cuts. */
#include "modeling/decompose/region.h"

#include "kernel/curve/curve.h"

typedef struct clipper {
    region *context;
    ssi_decomposition *made;
    ARRAY_OF(trim_loop) limits;   /* The loops other than holes. */
    ARRAY_OF(double) cuts;        /* Shares of the present segment, rising. */
    ARRAY_OF(vec3) inside_points; /* The part of the present wall that has been inside so far. */
} clipper;

static bool add_cut(clipper *work, double share)
{
    if (!ARRAY_PUSH(&work->context->memory, work->cuts, share))
        return false;
    double *cuts = work->cuts.items;
    for (size_t i = work->cuts.count - 1; i > 0 && cuts[i - 1] > share; --i) {
        cuts[i] = cuts[i - 1];
        cuts[i - 1] = share;
    }
    return true;
}

/* An arc's start is a cut if it lies on the line, as a crossing there belongs to neither arc. */
static bool cut_by_arc(clipper *work, const arc *curve, vec3 from, vec3 to)
{
    if (curve->right < lesser(from.x, to.x) || curve->left > greater(from.x, to.x) ||
        greater(curve->ends[0].y, curve->ends[1].y) < lesser(from.y, to.y) ||
        lesser(curve->ends[0].y, curve->ends[1].y) > greater(from.y, to.y))
        return true;
    const vec3 along = sub(to, from);
    const double noise = work->context->noise[0] * fabs(along.y) + work->context->noise[1] * fabs(along.x);
    bernstein side = {.degree = curve->degree};
    for (int k = 0; k <= curve->degree; ++k)
        side.terms[k] = cross(along, sub(dehomogenise(curve->points[k]), from)).z * curve->points[k].w;
    double roots[MAX_ORDER + 1] = {0};
    const int count = ssi_bernstein_crossings(&side, 0, roots + 1);
    for (int i = fabs(side.terms[0]) > noise * curve->points[0].w; i <= count; ++i) {
        const double share = dot(sub(ssi_arc_point(curve, roots[i]), from), along) / dot(along, along);
        if (share > 0 && share < 1 && !add_cut(work, share))
            return false;
    }
    return true;
}

static bool is_inside(const clipper *work, vec3 point)
{
    for (size_t i = 0; i < work->limits.count; ++i) {
        const trim_loop *loop = &work->limits.items[i];
        if (ssi_region_winding(work->context, loop, point) < (loop->role == LOOP_OUTER))
            return false;
    }
    return true;
}

static bool end_bisector(clipper *work, const wall *line)
{
    const size_t count = work->inside_points.count;
    work->inside_points.count = 0;
    curve_draft curve;
    if (count < 2)
        return true;
    if (!ssi_spline_take(&work->made->memory, 2, 1, count, false, &curve))
        return false;
    for (size_t i = 0; i < count; ++i) {
        curve.points[2 * i] = work->inside_points.items[i].x;
        curve.points[2 * i + 1] = work->inside_points.items[i].y;
        curve.knots[i + 1] = (double)i;
    }
    curve.knots[0] = 0;
    curve.knots[count + 1] = curve.knots[count];
    return ARRAY_PUSH(&work->made->memory, work->made->bisectors,
                      (ssi_bisector){curve.spline, {(size_t)line->tiles[0], (size_t)line->tiles[1]}});
}

static bool clip_segment(clipper *work, const wall *line, vec3 from, vec3 to)
{
    region *context = work->context;
    work->cuts.count = 0;
    if (!add_cut(work, 0) || !add_cut(work, 1))
        return false;
    for (size_t i = 0; i < work->limits.count; ++i)
        for (size_t k = 0; k < work->limits.items[i].count; ++k)
            if (!cut_by_arc(work, &context->arcs.items[work->limits.items[i].first + k], from, to))
                return false;
    for (size_t i = 1; i < work->cuts.count; ++i) {
        const vec3 start = lerp(from, to, work->cuts.items[i - 1]);
        const vec3 end = work->cuts.items[i] == 1 ? to : lerp(from, to, work->cuts.items[i]);
        if (fabs(end.x - start.x) <= context->thin && fabs(end.y - start.y) <= context->flat)
            continue;
        const bool added = is_inside(work, lerp(start, end, 0.5))
                               ? (work->inside_points.count > 0 ||
                                  ARRAY_PUSH(&context->memory, work->inside_points, start)) &&
                                     ARRAY_PUSH(&context->memory, work->inside_points, end)
                               : end_bisector(work, line);
        if (!added)
            return false;
    }
    return region_step(context);
}

bool ssi_region_clip_walls(region *context, ssi_decomposition *made)
{
    clipper work = {.context = context, .made = made};
    for (size_t i = 0; i < context->loops.count; ++i)
        if (context->loops.items[i].role != LOOP_HOLE &&
            !ARRAY_PUSH(&context->memory, work.limits, context->loops.items[i]))
            return false;
    for (size_t i = 0; i < context->walls.count; ++i) {
        const wall *line = &context->walls.items[i];
        if (line->tiles[0] == NO_TILE || line->tiles[1] == NO_TILE)
            continue;
        for (size_t k = 1; k < line->count; ++k)
            if (!clip_segment(&work, line, line->points[k - 1], line->points[k]))
                return false;
        if (!end_bisector(&work, line))
            return false;
    }
    return true;
}
