/* Closes a face's loops in its domain. A ring that jumps across a seam falls into chains that start and end
 * on the domain's rim. From the end of each, the loop follows the rim counter-clockwise to the next start. */
#include "kernel/base/error.h"
#include "kernel/base/sort.h"
#include "kernel/brep/build/face_context.h"

/* Places on the rim, each of whose sides has length 1, are the same within this. */
#define RIM_NOISE 1e-9
/* A loose ring that comes to one vertex twice does so within this share of a side. */
#define SAME_CROSSING 1e-2
/* A chain's direction at the rim is that of a chord over this share of its last piece. */
#define CHORD_SHARE 0.02

typedef struct chain {
    strand_list pieces;
    double rim[2];   /* Where it starts and ends, from 0 at the low corner to 4. */
    double angle[2]; /* Of its way into the domain there, from 0 back along the rim to pi onwards. */
    bool used;
} chain;

/* A new edge along a seam, which waits for the loop along the opposite side. */
typedef struct seam_edge {
    strand step;
    int direction;
    bool paired;
    size_t earlier; /* In its bucket, or SSI_NO_INDEX. */
} seam_edge;

/* A place where a ring jumps. */
typedef struct crossing {
    size_t vertex;
    int direction;
    double along;   /* The other parameter. */
    size_t earlier; /* At the same vertex, or SSI_NO_INDEX. */
} crossing;

typedef struct chain_start {
    double rim;
    size_t chain;
} chain_start;

typedef struct closing {
    face_context *context;
    double domain[2][2];
    size_t corner_vertex[4]; /* Counter-clockwise from the low corner. */
    ARRAY_OF(crossing) crossings;
    ARRAY_OF(chain) chains;
    chain_start *starts; /* Of the chains, in order round the rim. */
    ARRAY_OF(seam_edge) seams;
    size_t *buckets; /* The latest seam edge that ends in each of `chains.count` + 1 stretches of a side. */
    loop_list *loops;
} closing;

/* Side k runs from corner k to corner k + 1. These give its constant parameter, and which end that is at. */
static int side_direction(int side)
{
    return 1 - side % 2;
}

static int side_end(int side)
{
    return side == 1 || side == 2;
}

static void corner_place(const closing *work, int corner, double uv[2])
{
    uv[0] = work->domain[0][corner == 1 || corner == 2];
    uv[1] = work->domain[1][corner >= 2];
}

static double rim_position(const closing *work, int direction, const double uv[2])
{
    const double *range = work->domain[1 - direction];
    const double share = clamp((uv[1 - direction] - range[0]) / (range[1] - range[0]), 0, 1);
    const bool high = uv[direction] == work->domain[direction][1];
    const double place = direction == 0 ? (high ? 1 + share : 4 - share) : (high ? 3 - share : share);
    return place == 4 ? 0 : place;
}

static const chart_pole *side_pole(const closing *work, int side)
{
    return &work->context->chart.poles[side_direction(side)][side_end(side)];
}

/* Gives a vertex to a corner, and to those that are the same point by a seam or a pole. */
static void name_corner(closing *work, int corner, size_t vertex)
{
    if (work->corner_vertex[corner] != SSI_NO_INDEX)
        return;
    work->corner_vertex[corner] = vertex;
    for (int back = 0; back < 2; ++back) {
        const int side = (corner + 4 - back) % 4;
        if (side_pole(work, side)->exists || work->context->face->period[1 - side_direction(side)] > 0)
            name_corner(work, (corner + (back ? 3 : 1)) % 4, vertex);
    }
}

/* Makes two pieces meet in one coordinate, or puts them on opposite seams and returns true. */
static bool settle_joint(const closing *work, strand *last, strand *next, int direction)
{
    const double ends[2] = {strand_corner(last, 1)[direction], strand_corner(next, 0)[direction]};
    const double period = work->context->face->period[direction];
    const double *range = work->domain[direction];
    const bool jumps = period > 0 && fabs(ends[0] - ends[1]) > period / 2;
    const double common = ends[ends[1] == range[0] || ends[1] == range[1]];
    ssi_strand_set_corner(last, 1, direction, jumps ? range[ends[0] > ends[1]] : common);
    ssi_strand_set_corner(next, 0, direction, jumps ? range[ends[0] < ends[1]] : common);
    return jumps;
}

/* A jump beside a corner of the domain is at the corner. */
static void snap_to_corner(const closing *work, strand *last, strand *next, int along)
{
    const double slack = ssi_strand_slack(work->context, last, along);
    for (int end = 0; end < 2; ++end) {
        if (fabs(strand_corner(last, 1)[along] - work->domain[along][end]) > slack ||
            fabs(strand_corner(next, 0)[along] - work->domain[along][end]) > slack)
            continue;
        ssi_strand_set_corner(last, 1, along, work->domain[along][end]);
        ssi_strand_set_corner(next, 0, along, work->domain[along][end]);
    }
}

/* All jumps at one vertex are at exactly one place. False when memory runs out. */
static bool share_crossing(closing *work, strand *last, strand *next, int direction)
{
    const int along = 1 - direction;
    size_t *latest = &work->context->builder->raw_vertices.items[last->ends[1]].crossing;
    if (*latest >= work->crossings.count || work->crossings.items[*latest].vertex != last->ends[1])
        *latest = SSI_NO_INDEX; /* It was another face's. */
    const crossing here = {last->ends[1], direction, strand_corner(last, 1)[along], *latest};
    const double reach = SAME_CROSSING * (work->domain[along][1] - work->domain[along][0]);
    for (size_t i = *latest; i != SSI_NO_INDEX; i = work->crossings.items[i].earlier) {
        const crossing *known = &work->crossings.items[i];
        if (known->direction == direction && fabs(known->along - here.along) < reach) {
            ssi_strand_set_corner(last, 1, along, known->along);
            if (fabs(known->along - strand_corner(next, 0)[along]) < reach)
                ssi_strand_set_corner(next, 0, along, known->along);
            return true;
        }
    }
    *latest = work->crossings.count;
    return ARRAY_PUSH(work->context->scratch, work->crossings, here);
}

/* The direction in which the ring jumps after a piece, or -1. */
static int find_jump(const closing *work, strand_list *pieces, size_t index)
{
    strand *last = &pieces->items[index];
    strand *next = &pieces->items[(index + 1) % pieces->count];
    const bool jumps[2] = {settle_joint(work, last, next, 0), settle_joint(work, last, next, 1)};
    if (!jumps[0] && !jumps[1])
        return -1;
    snap_to_corner(work, last, next, jumps[0]);
    return !jumps[0];
}

static void mark_rim(closing *work, chain *part, int end, int direction)
{
    const strand *piece = &part->pieces.items[end ? part->pieces.count - 1 : 0];
    const double *corner = strand_corner(piece, end);
    part->rim[end] = rim_position(work, direction, corner);
    const ssi_spline *pcurve = &piece->fit.curve.spline;
    double inner[2];
    ssi_spline_evaluate(
        pcurve, curve_parameter(pcurve, (end != 0) != piece->reversed ? 1 - CHORD_SHARE : CHORD_SHARE), inner,
        NULL);
    const int side = (int)part->rim[end];
    const int across = side_direction(side);
    part->angle[end] = atan2(fabs(inner[across] - corner[across]),
                             (side < 2 ? -1 : 1) * (inner[1 - across] - corner[1 - across]));
    if (part->rim[end] == floor(part->rim[end]))
        name_corner(work, (int)part->rim[end], piece->ends[end]);
}

static bool break_into_chains(closing *work, const ring *loop)
{
    arena *scratch = work->context->scratch;
    strand_list pieces = {0};
    if (!ssi_ring_fold(work->context, loop, &pieces))
        return false;
    int *jumps = ssi_arena_take(scratch, pieces.count, sizeof *jumps);
    if (!jumps)
        return false;
    size_t last_jump = SSI_NO_INDEX;
    for (size_t i = 0; i < pieces.count; ++i) {
        jumps[i] = find_jump(work, &pieces, i);
        if (jumps[i] < 0)
            continue;
        last_jump = i;
        if (!share_crossing(work, &pieces.items[i], &pieces.items[(i + 1) % pieces.count], jumps[i]))
            return false;
    }
    if (last_jump == SSI_NO_INDEX)
        return ARRAY_PUSH(scratch, *work->loops, pieces);
    chain part = {0};
    int entry = jumps[last_jump];
    for (size_t k = 1; k <= pieces.count; ++k) {
        const size_t i = (last_jump + k) % pieces.count;
        if (!ARRAY_PUSH(scratch, part.pieces, pieces.items[i]))
            return false;
        if (jumps[i] < 0)
            continue;
        mark_rim(work, &part, 0, entry);
        mark_rim(work, &part, 1, jumps[i]);
        if (!ARRAY_PUSH(scratch, work->chains, part))
            return false;
        part = (chain){0};
        entry = jumps[i];
    }
    return true;
}

static size_t *bucket_at(const closing *work, int along, double value)
{
    const double *range = work->domain[along];
    const double share = (value - range[0]) / (range[1] - range[0]);
    return &work->buckets[share > 0 ? (size_t)(lesser(share, 1) * (double)work->chains.count) : 0];
}

static bool await_twin(closing *work, const strand *step, int direction)
{
    size_t *bucket = bucket_at(work, 1 - direction, strand_corner(step, 1)[1 - direction]);
    if (!ARRAY_PUSH(work->context->scratch, work->seams, (seam_edge){*step, direction, false, *bucket}))
        return false;
    *bucket = work->seams.count - 1;
    return true;
}

static seam_edge *waiting_seam(const closing *work, int direction, const double from[2], const double to[2])
{
    const int along = 1 - direction;
    seam_edge *first = NULL;
    for (size_t i = *bucket_at(work, along, from[along]); i != SSI_NO_INDEX;
         i = work->seams.items[i].earlier) {
        seam_edge *seam = &work->seams.items[i];
        if (!seam->paired && seam->direction == direction &&
            strand_corner(&seam->step, 1)[along] == from[along] &&
            strand_corner(&seam->step, 0)[along] == to[along])
            first = seam;
    }
    return first;
}

static bool use_seam_again(const closing *work, seam_edge *seam, double level, strand *step)
{
    seam->paired = true;
    *step = seam->step;
    ssi_ring_reverse(&(ring){.strands = {step, 1, 1}});
    if (!ssi_spline_copy(&work->context->builder->memory, &seam->step.fit.curve.spline, &step->fit.curve))
        return false;
    for (size_t i = 0; i < step->fit.curve.spline.count; ++i)
        step->fit.curve.points[2 * i + (size_t)seam->direction] = level;
    /* A surface may close only loosely, so this side is measured for itself. */
    if (work->context->chart.surface)
        step->moved[seam->direction] = work->context->face->period[seam->direction];
    return true;
}

/* A strand along one side of the rim, as the two points (u, v) in `way` give it. */
static ssi_status add_side(closing *work, int side, const double way[4], const size_t ends[2],
                           strand_list *loop)
{
    face_context *context = work->context;
    const int direction = side_direction(side);
    const bool is_seam = context->face->period[direction] > 0;
    seam_edge *twin = is_seam ? waiting_seam(work, direction, way, way + 2) : NULL;
    const ssi_spline line = {2, 1, 2, (const double[]){0, 0, 1, 1}, way, NULL};
    strand step;
    bool made = false;
    if (side_pole(work, side)->exists)
        made = ssi_strand_along_pole(context, way, way + 2, ends[0], &step);
    else if (twin)
        made = use_seam_again(work, twin, way[direction], &step);
    else if (is_seam || context->face->border[direction][side_end(side)])
        made = ssi_strand_lift(context, &line, ends[0], ends[1], &step) &&
               (!is_seam || await_twin(work, &step, direction));
    else
        return ssi_fail(context->error, SSI_BAD_INPUT, "its loops cross or contradict each other");
    return made && ARRAY_PUSH(context->scratch, *loop, step) ? SSI_OK : SSI_NO_MEMORY;
}

static bool vertex_of_corner(closing *work, int corner, size_t *vertex)
{
    if (work->corner_vertex[corner] == SSI_NO_INDEX) {
        double uv[2];
        corner_place(work, corner, uv);
        if (!ssi_builder_push_vertex(work->context->builder, ssi_chart_point(&work->context->chart, uv),
                                     vertex))
            return false;
        name_corner(work, corner, *vertex);
    }
    *vertex = work->corner_vertex[corner];
    return true;
}

/* A point of the rim. */
typedef struct rim_point {
    double position;
    double uv[2];
    size_t vertex;
} rim_point;

/* Follows the rim to a point whose position is not below that of the start, and may exceed 4. */
static ssi_status follow_rim(closing *work, rim_point from, rim_point to, strand_list *loop)
{
    ssi_status status = SSI_OK;
    while (status == SSI_OK && from.position < to.position - RIM_NOISE) {
        const int side = (int)from.position % 4;
        rim_point next = to;
        if (floor(from.position) + 1 < to.position) {
            next.position = floor(from.position) + 1;
            corner_place(work, (side + 1) % 4, next.uv);
            if (!vertex_of_corner(work, (side + 1) % 4, &next.vertex))
                return SSI_NO_MEMORY;
        }
        status = add_side(work, side, (const double[]){from.uv[0], from.uv[1], next.uv[0], next.uv[1]},
                          (const size_t[]){from.vertex, next.vertex}, loop);
        from = next;
    }
    return status;
}

static rim_point chain_end(const chain *part, int end)
{
    const strand *piece = &part->pieces.items[end ? part->pieces.count - 1 : 0];
    const double *uv = strand_corner(piece, end);
    return (rim_point){part->rim[end], {uv[0], uv[1]}, piece->ends[end]};
}

/* How far along the rim the start of one chain is from the end of another. At one point their angles decide;
 * so an edge that the face uses twice, and has on both sides, is not followed straight back. */
static double rim_distance(const chain *from, const chain *to)
{
    const double way = to->rim[0] - from->rim[1];
    const strand *last = &from->pieces.items[from->pieces.count - 1];
    const strand *next = &to->pieces.items[0];
    const bool turns_back =
        last->edge != SSI_NO_INDEX && last->edge == next->edge && last->reversed != next->reversed;
    const bool ahead = fabs(way) <= RIM_NOISE ? !turns_back && to->angle[0] > from->angle[1] : way > 0;
    return (ahead ? way : way + 4) + RIM_NOISE * to->angle[0] / 4;
}

static int compare_starts(const void *first, const void *second)
{
    const chain_start *a = first, *b = second;
    if (a->rim != b->rim)
        return a->rim < b->rim ? -1 : 1;
    return (a->chain > b->chain) - (a->chain < b->chain);
}

static bool index_chains(closing *work)
{
    const size_t count = work->chains.count;
    work->starts = ssi_arena_take(work->context->scratch, count, sizeof *work->starts);
    work->buckets = ssi_arena_take(work->context->scratch, count + 1, sizeof *work->buckets);
    if (!work->starts || !work->buckets)
        return false;
    for (size_t i = 0; i <= count; ++i)
        work->buckets[i] = SSI_NO_INDEX;
    for (size_t i = 0; i < count; ++i)
        work->starts[i] = (chain_start){work->chains.items[i].rim[0], i};
    return ssi_sort(&work->context->builder->hook, work->starts, count, sizeof *work->starts, compare_starts);
}

/* Goes round the rim from just before the chain's end, for as long as a start can be the nearest. */
static chain *next_chain(const closing *work, const chain *from)
{
    const size_t count = work->chains.count;
    size_t first = 0;
    for (size_t end = count; first < end;) {
        const size_t middle = (first + end) / 2;
        if (work->starts[middle].rim < from->rim[1] - 2 * RIM_NOISE)
            first = middle + 1;
        else
            end = middle;
    }
    chain *next = &work->chains.items[work->starts[first < count ? first : 0].chain];
    for (size_t i = first + 1; i < first + count && context_goes_on(work->context, 1); ++i) {
        chain *other = &work->chains.items[work->starts[i < count ? i : i - count].chain];
        const double least = rim_distance(from, next), way = rim_distance(from, other);
        if (other->rim[0] - from->rim[1] + (i < count ? 0 : 4) > least + RIM_NOISE)
            break;
        if (way < least || (way == least && other < next))
            next = other;
    }
    return next;
}

static ssi_status close_from(closing *work, chain *first)
{
    strand_list loop = {0};
    chain *part = first;
    do {
        if (part->used)
            return ssi_fail(work->context->error, SSI_BAD_INPUT, "its loops cross or contradict each other");
        if (!context_goes_on(work->context, part->pieces.count))
            return SSI_CANCELLED;
        part->used = true;
        for (size_t i = 0; i < part->pieces.count; ++i)
            if (!ARRAY_PUSH(work->context->scratch, loop, part->pieces.items[i]))
                return SSI_NO_MEMORY;
        const rim_point from = chain_end(part, 1);
        chain *next = next_chain(work, part);
        rim_point to = chain_end(next, 0);
        to.position += 4 * round((from.position + rim_distance(part, next) - to.position) / 4);
        part = next;
        const ssi_status status = follow_rim(work, from, to, &loop);
        if (status != SSI_OK)
            return status;
        for (int d = 0; d < 2; ++d)
            ssi_strand_set_corner(&loop.items[loop.count - 1], 1, d, to.uv[d]);
    } while (part != first);
    return ARRAY_PUSH(work->context->scratch, *work->loops, loop) ? SSI_OK : SSI_NO_MEMORY;
}

static ssi_status add_whole_rim(closing *work)
{
    rim_point from = {0, {work->domain[0][0], work->domain[1][0]}, 0};
    if (!vertex_of_corner(work, 0, &from.vertex))
        return SSI_NO_MEMORY;
    rim_point to = from;
    to.position = 4;
    strand_list loop = {0};
    const ssi_status status = follow_rim(work, from, to, &loop);
    if (status != SSI_OK)
        return status;
    return ARRAY_PUSH(work->context->scratch, *work->loops, loop) ? SSI_OK : SSI_NO_MEMORY;
}

ssi_status ssi_face_close_loops(face_context *context, loop_list *loops)
{
    closing work = {.context = context,
                    .corner_vertex = {SSI_NO_INDEX, SSI_NO_INDEX, SSI_NO_INDEX, SSI_NO_INDEX},
                    .loops = loops};
    ssi_surface_domain(context->face->surface, work.domain);
    for (size_t i = 0; i < context->face->ring_count; ++i)
        if (!break_into_chains(&work, &context->face->rings[i]))
            return SSI_NO_MEMORY;
    if (!index_chains(&work))
        return SSI_NO_MEMORY;
    ssi_status status = work.chains.count == 0 && context->face->complement ? add_whole_rim(&work) : SSI_OK;
    for (size_t i = 0; i < work.chains.count && status == SSI_OK; ++i)
        if (!work.chains.items[i].used)
            status = close_from(&work, &work.chains.items[i]);
    for (size_t i = 0; i < work.seams.count && status == SSI_OK; ++i)
        if (!work.seams.items[i].paired)
            status = ssi_fail(context->error, SSI_BAD_INPUT,
                              "its loops do not agree on the two sides of the seam");
    return status;
}
