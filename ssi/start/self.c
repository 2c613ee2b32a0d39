#include "ssi/start/self.h"

/* The two sides of a fold meet at no more than about this slope while they are within the tolerance. */
static const double FOLD_SLOPE = 0.2;

/* How far the surface strays from the first point on the way to the second, and how far from its plane. */
static void measure_between(job *task, const place *at, vec3 normal, double *away, double *above)
{
    static const double STOPS[] = {0.5, 0.21, 0.79};
    const vec3 start = ssi_place_point(task, at, 0);
    *away = *above = 0;
    for (size_t i = 0; i < sizeof STOPS / sizeof STOPS[0]; ++i) {
        place between = *at;
        for (int k = 0; k < 2; ++k)
            (void)ssi_place_move(task, &between, k,
                                 STOPS[i] * (ssi_job_unwrap(task, k, at->uv[k + 2], at->uv[k]) - at->uv[k]),
                                 ROAM_FREE);
        const vec3 offset = sub(ssi_place_point(task, &between, 0), start);
        *away = greater(*away, norm(offset));
        *above = greater(*above, fabs(dot(offset, normal)));
    }
}

bool ssi_is_pinched(job *task, const place *at)
{
    double away;
    double above;
    measure_between(task, at, (vec3){0, 0, 0}, &away, &above);
    return away <= task->limit.contact / 2;
}

bool ssi_is_one_sheet(job *task, const place *at)
{
    site where;
    ssi_site_at(task, at, &where);
    double away;
    double above;
    measure_between(task, at, where.on[0].normal, &away, &above);
    return away <= 16 * task->limit.same_place ||
           (away <= task->limit.brief && above <= 4 * task->limit.capture &&
            norm(site_crossing(&where)) <= FOLD_SLOPE);
}

static bool ends_at_pole(const job *task, const cell *c, int direction, int end)
{
    return (end == 0 ? c->low[direction] == 0 : c->high[direction] == 1) &&
           job_is_pole(task, &c->surface->axes[direction].joints[c->span[direction] + end]);
}

static bool share_pole(const job *task, const cell *a, const cell *b)
{
    for (int i = 0; i < 8; ++i) {
        const int direction = i / 4;
        const int end_a = i % 2;
        const int end_b = i / 2 % 2;
        if (a->span[direction] + end_a == b->span[direction] + end_b &&
            ends_at_pole(task, a, direction, end_a) && ends_at_pole(task, b, direction, end_b))
            return true;
    }
    return false;
}

static bool touch_in_domain(const cell *a, const cell *b)
{
    for (int k = 0; k < 2; ++k) {
        const surface_axis *axis = &a->surface->axes[k];
        const interval first = {a->span[k] + a->low[k], a->span[k] + a->high[k]};
        const interval second = {b->span[k] + b->low[k], b->span[k] + b->high[k]};
        const bool across_seam = axis_is_closed(axis) && lesser(first.low, second.low) == 0 &&
                                 greater(first.high, second.high) == axis->spans;
        if (!across_seam && (first.low > second.high || second.low > first.high))
            return false;
    }
    return true;
}

/* The most that a cell's derivatives along one direction lean towards the other, in a frame's terms. */
static double lean(const cell *c, int direction, const vec3 dual[2])
{
    double most = 0;
    for (int corner = 0; corner < 4; ++corner) {
        const interval skew = c->tangents.skew[direction];
        const interval rise = c->tangents.rise[direction];
        const vec3 d = add_scaled(
            add_scaled(c->basis[direction], corner % 2 ? skew.low : skew.high, c->basis[1 - direction]),
            corner / 2 ? rise.low : rise.high, c->basis[2]);
        const double forward = dot(d, dual[direction]);
        most = forward > 0 ? greater(most, fabs(dot(d, dual[1 - direction])) / forward) : HUGE_VAL;
    }
    return most;
}

/* The direction that halves the angle between two others, as seen along `axis`. */
static vec3 bisector_across(vec3 a, vec3 b, vec3 axis)
{
    return add(unit(add_scaled(a, -dot(a, axis), axis)), unit(add_scaled(b, -dot(b, axis), axis)));
}

/* A chord is a sum of derivatives along s and along t, each of one sign. It cannot vanish if the two kinds
 * lean too little to cancel. A crease between the cells may run along either. */
static bool are_one_to_one(const cell *a, const cell *b)
{
    for (int shared = 0; shared < 2 && a->regular && b->regular; ++shared) {
        const vec3 along = unit(add(unit(a->basis[shared]), unit(b->basis[shared])));
        const vec3 n = unit(cross(along, bisector_across(a->basis[1 - shared], b->basis[1 - shared], along)));
        const vec3 other = add(unit(a->basis[1 - shared]), unit(b->basis[1 - shared]));
        vec3 dual[2];
        dual[1 - shared] = cross(n, along);
        dual[shared] = add_scaled(along, -dot(other, along) / dot(other, dual[1 - shared]), dual[1 - shared]);
        if (greater(lean(a, 0, dual), lean(b, 0, dual)) * greater(lean(a, 1, dual), lean(b, 1, dual)) < 0.9)
            return true;
    }
    return false;
}

/* At a pinch point or along a fold no cells are one-to-one. Small ones in one slab hold nothing else. */
static bool are_negligible(const job *task, const cell *a, const cell *b)
{
    const double longest =
        greater(greater(cell_length(a, 0), cell_length(a, 1)), greater(cell_length(b, 0), cell_length(b, 1)));
    return longest <= task->limit.brief && ssi_cells_in_slab(a, b, task->limit.hold);
}

/* Flat cells that must still shrink are cut across their length. */
static int direction_to_cut(const job *task, const cell *c)
{
    if (c->curviness > task->limit.contact / 8)
        return cell_bent_direction(c);
    return cell_length(c, 1) > cell_length(c, 0) ? 1 : 0;
}

/* The curvier cell goes first, and of two flat ones the longer. */
static bool needs_cut_more(const job *task, const cell *c, const cell *other)
{
    if (greater(c->curviness, other->curviness) > task->limit.contact / 8)
        return c->curviness > other->curviness;
    return cell_length(c, 0) + cell_length(c, 1) > cell_length(other, 0) + cell_length(other, 1);
}

static void search_pair(search *finder, cell *a, cell *b, int depth)
{
    job *task = finder->task;
    const bool touch = touch_in_domain(a, b);
    if (!touch && !share_pole(task, a, b)) {
        ssi_search_cells(finder, a, b, depth, NO_SIDE);
        return;
    }
    ++task->statistics.cells;
    if ((touch && are_one_to_one(a, b)) || are_negligible(task, a, b) ||
        !ssi_search_visit(finder, a, b, depth))
        return;
    const bool cut_b = needs_cut_more(task, b, a);
    cell *halves = ssi_cell_halves(&finder->cells, cut_b ? b : a, direction_to_cut(task, cut_b ? b : a));
    for (int i = 0; halves && i < 2; ++i)
        search_pair(finder, cut_b ? a : &halves[i], cut_b ? &halves[i] : b, depth + 1);
}

static void search_cell(search *finder, cell *c, int depth)
{
    job *task = finder->task;
    ++task->statistics.cells;
    if (c->regular || are_negligible(task, c, c) || !ssi_search_visit(finder, c, c, depth))
        return;
    cell *halves = ssi_cell_halves(&finder->cells, c, direction_to_cut(task, c));
    if (!halves)
        return;
    search_cell(finder, &halves[0], depth + 1);
    search_cell(finder, &halves[1], depth + 1);
    search_pair(finder, &halves[0], &halves[1], depth + 1);
}

static void search_two_nodes(search *finder, const box_node *a, const box_node *b)
{
    const box_node *tree = finder->task->surface[0]->tree;
    if (!boxes_within(a->box, b->box, job_margin(finder->task)) || !job_may_step(finder->task))
        return;
    if (a->child || b->child) {
        const bool split_a = !b->child || (a->child && box_diagonal(a->box) >= box_diagonal(b->box));
        for (int i = 0; i < 2; ++i)
            search_two_nodes(finder, split_a ? &tree[a->child + i] : a, split_a ? b : &tree[b->child + i]);
        return;
    }
    ssi_store_trim(&finder->cells);
    cell *cell_a = ssi_cell_of_patch(&finder->cells, 0, a->item);
    cell *cell_b = ssi_cell_of_patch(&finder->cells, 1, b->item);
    if (cell_a && cell_b)
        search_pair(finder, cell_a, cell_b, 0);
}

static void search_node(search *finder, const box_node *node)
{
    const box_node *tree = finder->task->surface[0]->tree;
    if (node->child) {
        search_node(finder, &tree[node->child]);
        search_node(finder, &tree[node->child + 1]);
        search_two_nodes(finder, &tree[node->child], &tree[node->child + 1]);
        return;
    }
    cell *whole = job_may_step(finder->task) ? ssi_cell_of_patch(&finder->cells, 0, node->item) : NULL;
    if (whole)
        search_cell(finder, whole, 0);
}

void ssi_search_self(search *finder)
{
    search_node(finder, finder->task->surface[0]->tree);
}
