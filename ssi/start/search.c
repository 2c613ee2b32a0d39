#include "ssi/start/search.h"

#include "ssi/start/coincide.h"
#include "ssi/start/doubt.h"
#include "ssi/start/edge.h"

#include <string.h>

/* The share of the progress that the search accounts for. */
static const double SEARCH_PROGRESS = 0.6;

bool ssi_search_begin(search *finder, job *task)
{
    *finder = (search){.task = task};
    return ssi_store_begin(&finder->cells, task);
}

void ssi_search_give_up(search *finder, const double low[PARAMETERS], const double high[PARAMETERS],
                        int depth)
{
    ssi_job_unresolved(finder->task, low, high,
                       depth > MAX_SEARCH_DEPTH ? "no bound settles this region"
                                                : "the work limit was reached");
}

bool ssi_search_visit(search *finder, const cell *a, const cell *b, int depth)
{
    if (depth <= MAX_SEARCH_DEPTH && job_spend(finder->task, 1))
        return true;
    double low[PARAMETERS];
    double high[PARAMETERS];
    ssi_cell_range(a, 0, low, high);
    ssi_cell_range(b, 1, low, high);
    ssi_search_give_up(finder, low, high, depth);
    return false;
}

static void note_close_patches(search *finder, const cell *a, const cell *b)
{
    const patch_pair pair = {{a->span[0], a->span[1], b->span[0], b->span[1]}};
    const size_t count = finder->found.close_pairs.count;
    if (count == 0 || memcmp(&finder->found.close_pairs.items[count - 1], &pair, sizeof pair) != 0)
        (void)ARRAY_PUSH(&finder->task->memory, finder->found.close_pairs, pair);
}

void ssi_search_level(search *finder, cell *const pair[2])
{
    const int smaller =
        cell_length(pair[1], 0) + cell_length(pair[1], 1) < cell_length(pair[0], 0) + cell_length(pair[0], 1)
            ? 1
            : 0;
    place at;
    ssi_cell_place(pair[smaller], 0.5, 0.5, smaller, &at);
    ssi_cell_place_near(pair[1 - smaller], ssi_place_point(finder->task, &at, smaller), 1 - smaller, &at);
    ssi_seed_level(finder->task, &finder->found, &at);
}

/* Returns whether the cells coincide, and have been dealt with as such. */
static bool search_coincident(search *finder, cell *const pair[2], int depth)
{
    job *task = finder->task;
    const bool copies = !task->self && ssi_cells_are_copies(task, pair[0], pair[1]);
    if ((copies && pair[0]->regular) ||
        (depth == 0 && !task->self &&
         (ssi_cell_lies_on_carrier(task, pair[0], 1) || ssi_cell_lies_on_carrier(task, pair[1], 0)))) {
        ssi_search_level(finder, pair);
        return true;
    }
    if (!copies || ssi_cells_in_slab(pair[0], pair[1], task->limit.hold))
        return false;
    /* A cell that is no graph may cross itself, and so its copy. Cutting both alike keeps them copies. */
    const int direction = cell_bent_direction(pair[0]);
    cell *halves[2] = {ssi_cell_halves(&finder->cells, pair[0], direction),
                       ssi_cell_halves(&finder->cells, pair[1], direction)};
    for (int i = 0; halves[0] && halves[1] && i < 4; ++i)
        ssi_search_cells(finder, &halves[0][i / 2], &halves[1][i % 2], depth + 1, NO_SIDE);
    return true;
}

void ssi_search_cells(search *finder, cell *a, cell *b, int depth, int chart_side)
{
    job *task = finder->task;
    ++task->statistics.cells;
    if (ssi_cells_apart(a, b, job_margin(task)) || !ssi_search_visit(finder, a, b, depth))
        return;
    cell *pair[2] = {a, b};
    if (ssi_cells_cross(a, b,
                        greater(task->limit.flat_slope, 64 * sqrt(task->limit.noise / task->limit.size)))) {
        ssi_cut_pair_edges(finder, pair, true);
        return;
    }
    note_close_patches(finder, a, b);
    cut next = {.chart_side = chart_side};
    if (search_coincident(finder, pair, depth) || ssi_settle_doubt(finder, pair, &next))
        return;
    cell *halves = ssi_cell_halves(&finder->cells, pair[next.side], next.direction);
    for (int i = 0; halves && i < 2; ++i) {
        pair[next.side] = &halves[i];
        ssi_search_cells(finder, pair[0], pair[1], depth + 1, next.chart_side);
    }
}

static void search_nodes(search *finder, int index_a, int index_b, double progress, double share)
{
    job *task = finder->task;
    const box_node *a = &task->surface[0]->tree[index_a];
    const box_node *b = &task->surface[1]->tree[index_b];
    if (!boxes_within(a->box, box_moved(b->box, sub(task->shift[1], task->shift[0])), job_margin(task)) ||
        task->hook.cancelled)
        return;
    if (!a->child && !b->child) {
        ssi_store_trim(&finder->cells);
        cell *cell_a = ssi_cell_of_patch(&finder->cells, 0, a->item);
        cell *cell_b = ssi_cell_of_patch(&finder->cells, 1, b->item);
        if (cell_a && cell_b)
            ssi_search_cells(finder, cell_a, cell_b, 0, NO_SIDE);
        return;
    }
    if (share >= 1.0 / 256)
        ssi_job_progress(task, progress);
    const vec3 size_a = sub(a->box.high, a->box.low);
    const vec3 size_b = sub(b->box.high, b->box.low);
    const bool split_a = !b->child || (a->child && dot(size_a, size_a) >= dot(size_b, size_b));
    for (int i = 0; i < 2; ++i)
        search_nodes(finder, split_a ? a->child + i : index_a, split_a ? index_b : b->child + i,
                     progress + i * share / 2, share / 2);
}

void ssi_search_surfaces(search *finder)
{
    ssi_cut_special_lines(finder, 0);
    ssi_cut_special_lines(finder, 1);
    search_nodes(finder, 0, 0, 0, SEARCH_PROGRESS);
    ssi_job_progress(finder->task, SEARCH_PROGRESS);
}
