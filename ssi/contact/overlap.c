#include "ssi/contact/overlap.h"

#include "kernel/base/sort.h"
#include "ssi/start/edge.h"

#include <stdlib.h>
#include <string.h>

enum {
    GRID = 5,           /* Samples along each side of a patch. */
    RAY_DIRECTIONS = 4, /* Each is followed both ways. */
    RAY_STEPS = 4,
    TRIALS_PER_PAIR = 24,
    NEIGHBOURS = 81 /* 3^PARAMETERS */
};

typedef enum agreement {
    UNTESTED,
    COINCIDENT,
    DISTINCT
} agreement;

struct pair_state {
    patch_pair patches;
    agreement state;
    int overlap;
    int trials;
};

static int compare_pairs(const void *left, const void *right)
{
    const patch_pair *a = left;
    const patch_pair *b = right;
    for (int k = 0; k < PARAMETERS; ++k)
        if (a->span[k] != b->span[k])
            return a->span[k] < b->span[k] ? -1 : 1;
    return 0;
}

static pair_state *find_pair(const overlaps *found, const int span[PARAMETERS])
{
    const patch_pair key = {{span[0], span[1], span[2], span[3]}};
    return found->pair_count
               ? bsearch(&key, found->pairs, found->pair_count, sizeof(pair_state), compare_pairs)
               : NULL;
}

int ssi_overlap_at(const overlaps *found, const place *at)
{
    const pair_state *pair = found->list.count ? find_pair(found, at->span) : NULL;
    return pair ? pair->overlap : NO_OVERLAP;
}

static cell *patch_cell(search *finder, const patch_pair *patches, int side)
{
    const int first = 2 * side;
    return ssi_cell_of_patch(&finder->cells, side,
                             patches->span[first] * job_axis(finder->task, first + 1)->spans +
                                 patches->span[first + 1]);
}

static bool is_within_patch(const job *task, const place *at, int side)
{
    for (int k = 2 * side; k < 2 * side + 2; ++k) {
        const joint *start = &job_axis(task, k)->joints[at->span[k]];
        if (at->uv[k] < start[0].at || at->uv[k] > start[1].at)
            return false;
    }
    return true;
}

/* The search has shown any extremum of the gap inside the patches. What is left is a gap that grows towards
 * their edges, which a grid on each of them shows. */
static bool grid_lies_on_other(search *finder, const patch_pair *patches, int side)
{
    job *task = finder->task;
    const cell *own = patch_cell(finder, patches, side);
    const cell *other = patch_cell(finder, patches, 1 - side);
    for (int i = 0; own && other && i < GRID * GRID; ++i) {
        const int row = i / GRID;
        site where;
        ssi_cell_place(own, (double)row / (GRID - 1), (double)(i % GRID) / (GRID - 1), side, &where.at);
        const vec3 point = ssi_place_point(task, &where.at, side);
        const vec3 local = frame_point(&other->axes, point);
        if (fabs(local.x) > 1.5 * other->half.x || fabs(local.y) > 1.5 * other->half.y)
            continue;
        ssi_cell_place_near(other, point, 1 - side, &where.at);
        const double away = ssi_site_project(task, &where, 1 - side, point, ROAM_NOT) &&
                                    is_within_patch(task, &where.at, 1 - side)
                                ? distance(point, where.on[1 - side].jet.point)
                                : 0;
        /* A point that is far off belongs to another part of a patch that curls round. */
        if (away > task->limit.capture && away < 4 * task->limit.brief)
            return false;
    }
    return true;
}

static bool is_coincident(search *finder, pair_state *pair)
{
    if (pair->state == UNTESTED)
        pair->state = job_spend(finder->task, GRID * (size_t)GRID) &&
                              grid_lies_on_other(finder, &pair->patches, 0) &&
                              grid_lies_on_other(finder, &pair->patches, 1)
                          ? COINCIDENT
                          : DISTINCT;
    return pair->state == COINCIDENT;
}

typedef enum footing {
    ON_BOTH,
    PAST_BORDER,
    GAP_OPEN
} footing;

/* Moves one side of a site by d in its tangent plane, and the other after it. */
static footing step_aside(job *task, site *where, int side, vec3 d)
{
    const bool unhindered = ssi_site_move(task, where, side, d, ROAM_FREE);
    ssi_site_evaluate(task, where, side, 2);
    const vec3 point = where->on[side].jet.point;
    if (!unhindered || !ssi_site_project(task, where, 1 - side, point, ROAM_FREE))
        return PAST_BORDER;
    const vec3 miss = sub(point, where->on[1 - side].jet.point);
    if (norm(cross(miss, where->on[1 - side].normal)) > task->limit.contact)
        return PAST_BORDER;
    return norm(miss) <= task->limit.hold ? ON_BOTH : GAP_OPEN;
}

/* How far the contact extends in a direction, to within a factor of two and up to a brief length. */
static double ray_length(job *task, const site *from, vec3 direction, footing *end)
{
    const double shortest = 4 * task->limit.same_place;
    *end = ON_BOTH;
    for (int halvings = 0; ldexp(task->limit.brief, -halvings) >= shortest; ++halvings) {
        const double length = ldexp(task->limit.brief, -halvings);
        site walker = *from;
        footing reached = ON_BOTH;
        for (int step = 0; step < RAY_STEPS && reached == ON_BOTH; ++step)
            reached = step_aside(task, &walker, 0, scale(direction, length / RAY_STEPS));
        if (reached == ON_BOTH)
            return length;
        *end = reached;
        if (reached == GAP_OPEN && halvings > 0)
            break;
    }
    return 0;
}

/* Whether the contact is an area: in every direction it is wide, or ends only where a surface does.
 * Moves the site inwards as it goes, so that a second round of directions is clear of any corner. */
static bool is_broad(job *task, site *where)
{
    for (int i = 0; i < 2 * RAY_DIRECTIONS && site_is_regular(where); ++i) {
        const gap_shape shape = ssi_site_shape(where);
        const vec3 x = unit(where->on[0].jet.du);
        const double angle = SSI_PI * (i + 0.3) / RAY_DIRECTIONS;
        const vec3 direction = i % RAY_DIRECTIONS == 0 ? shape.across
                                                       : add_scaled(scale(x, cos(angle)), sin(angle),
                                                                    cross(where->on[0].normal, x));
        footing ends[2];
        const double ahead = ray_length(task, where, direction, &ends[0]);
        const double behind = ray_length(task, where, scale(direction, -1), &ends[1]);
        const bool opens = ends[0] == GAP_OPEN || ends[1] == GAP_OPEN;
        if ((ahead + behind == 0 && i >= RAY_DIRECTIONS) || (opens && ahead + behind < task->limit.brief) ||
            step_aside(task, where, 0, scale(direction, (ahead - behind) / 2)) != ON_BOTH)
            return false;
    }
    return site_is_regular(where);
}

/* Offsets the spans by -1, 0 or 1 each, as the digits of `code` in base 3 say. Fails beyond a border. */
static bool neighbour_of(const job *task, const patch_pair *patches, int code, int span[PARAMETERS])
{
    for (int k = 0; k < PARAMETERS; ++k, code /= 3) {
        const surface_axis *axis = job_axis(task, k);
        span[k] = patches->span[k] + code % 3 - 1;
        if (axis_is_closed(axis))
            span[k] = (span[k] + axis->spans) % axis->spans;
        if (span[k] < 0 || span[k] >= axis->spans)
            return false;
    }
    return true;
}

static void flood(search *finder, overlaps *found, pair_state *start)
{
    ARRAY_OF(pair_state *) front = {0};
    start->overlap = (int)found->list.count - 1;
    (void)ARRAY_PUSH(&finder->task->memory, front, start);
    while (front.count > 0) {
        const pair_state *pair = front.items[--front.count];
        for (int code = 0; code < NEIGHBOURS; ++code) {
            int span[PARAMETERS];
            pair_state *next =
                neighbour_of(finder->task, &pair->patches, code, span) ? find_pair(found, span) : NULL;
            if (next && next->overlap == NO_OVERLAP && is_coincident(finder, next)) {
                next->overlap = start->overlap;
                (void)ARRAY_PUSH(&finder->task->memory, front, next);
            }
        }
    }
}

/* Where a neighbour across a smooth knot line does not coincide, that line may bound the overlap. */
static void seed_knot_lines(search *finder, const overlaps *found, const pair_state *pair)
{
    for (int i = 0; i < 2 * PARAMETERS; ++i) {
        const int k = i / 2;
        patch_pair beyond = pair->patches;
        if (joint_is_special(&job_axis(finder->task, k)->joints[beyond.span[k] + i % 2]))
            continue;
        beyond.span[k] += i % 2 == 0 ? -1 : 1;
        const pair_state *next = find_pair(found, beyond.span);
        if (next && next->overlap == NO_OVERLAP)
            ssi_cut_patch_edge(finder, &pair->patches, k, i % 2 == 1);
    }
}

static bool list_pairs(const seeds *from, overlaps *found)
{
    found->pairs = ssi_arena_take(&found->task->memory, from->close_pairs.count, sizeof *found->pairs);
    if (!found->pairs)
        return false;
    found->pair_count = from->close_pairs.count;
    for (size_t i = 0; i < found->pair_count; ++i)
        found->pairs[i] = (pair_state){from->close_pairs.items[i], UNTESTED, NO_OVERLAP, 0};
    if (!ssi_sort(&found->task->hook, found->pairs, found->pair_count, sizeof *found->pairs, compare_pairs)) {
        found->task->memory.failed = true;
        found->pair_count = 0;
        return false;
    }
    for (size_t i = 0; i < from->depths.count; ++i) {
        pair_state *pair = find_pair(found, from->depths.items[i].at.span);
        if (pair)
            pair->state = DISTINCT;
    }
    return true;
}

static void try_seed(search *finder, overlaps *found, const seed *start)
{
    job *task = finder->task;
    pair_state *pair = find_pair(found, start->at.span);
    if (!pair || pair->overlap != NO_OVERLAP || pair->trials == TRIALS_PER_PAIR ||
        !is_coincident(finder, pair))
        return;
    ++pair->trials;
    site where;
    ssi_site_at(task, &start->at, &where);
    if (!is_broad(task, &where))
        return;
    const overlap area = {where.at, dot(where.on[0].normal, where.on[1].normal) > 0};
    if (ARRAY_PUSH(&task->memory, found->list, area))
        flood(finder, found, pair);
}

void ssi_find_overlaps(search *finder, overlaps *found)
{
    job *task = finder->task;
    *found = (overlaps){.task = task};
    if (finder->found.levels.count + finder->found.lines.count == 0 || finder->found.close_pairs.count == 0 ||
        !list_pairs(&finder->found, found))
        return;
    /* A level seed may be in a sharp corner of its overlap, but the middle of a border is not. */
    for (size_t i = 0; i < finder->found.levels.count && job_spend(task, 1); ++i)
        try_seed(finder, found, &finder->found.levels.items[i]);
    for (size_t i = 0; i < finder->found.lines.count && job_spend(task, 1); ++i)
        if (finder->found.lines.items[i].slope <= task->limit.flat_slope)
            try_seed(finder, found, &finder->found.lines.items[i]);
    for (size_t i = 0; i < found->pair_count; ++i)
        if (found->pairs[i].overlap != NO_OVERLAP)
            seed_knot_lines(finder, found, &found->pairs[i]);
}

void ssi_overlaps_beside(const overlaps *found, const place *at, int parameter, int beside[2])
{
    beside[0] = beside[1] = NO_OVERLAP;
    if (found->list.count == 0)
        return;
    job *task = found->task;
    site centre;
    ssi_site_at(task, at, &centre);
    const vec3 across = scale(unit(centre.on[parameter / 2].dual[parameter % 2]), task->limit.same_place / 2);
    for (int i = 0; i < 2 && site_is_regular(&centre); ++i) {
        site near = centre;
        if (step_aside(task, &near, parameter / 2, scale(across, i == 0 ? -1 : 1)) != PAST_BORDER &&
            norm(site_crossing(&near)) <= STEEP_SLOPE)
            beside[i] = ssi_overlap_at(found, &near.at);
    }
}

bool ssi_is_by_overlap(const overlaps *found, const place *at)
{
    bool is_by = ssi_overlap_at(found, at) != NO_OVERLAP;
    for (int parameter = 0; parameter < 2 && !is_by; ++parameter) {
        int beside[2];
        ssi_overlaps_beside(found, at, parameter, beside);
        is_by = beside[0] != NO_OVERLAP || beside[1] != NO_OVERLAP;
    }
    return is_by;
}
