#include "ssi/start/edge.h"

#include "ssi/start/roots.h"

static void set_line(edge *line, search *finder, int parameter, const int span[2], double fraction,
                     edge_role role)
{
    line->finder = finder;
    line->parameter = parameter;
    line->span[0] = span[0];
    line->span[1] = span[1];
    line->fraction = fraction;
    line->role = role;
    line->degree = job_axis(finder->task, parameter ^ 1)->degree;
    line->rational = finder->task->surface[parameter / 2]->rational;
}

static void cut_cell(search *finder, cell *const pair[2], int parameter, double fraction, edge_role role)
{
    const cell *own = pair[parameter / 2];
    const int fixed = parameter % 2;
    const int degree[2] = {own->surface->axes[0].degree, own->surface->axes[1].degree};
    edge line;
    edge_piece piece;
    set_line(&line, finder, parameter, own->span,
             fraction == 1 ? own->high[fixed]
                           : own->low[fixed] + fraction * (own->high[fixed] - own->low[fixed]),
             role);
    if (fraction == 0)
        for (int i = 0; i <= line.degree; ++i)
            piece.net[i] = own->net[fixed == 0 ? i : i * (degree[1] + 1)];
    else
        ssi_bezier_isocurve(own->net, degree, fixed, fraction, piece.net);
    piece.low = own->low[1 - fixed];
    piece.high = own->high[1 - fixed];
    ssi_edge_roots(&line, &piece, pair[1 - parameter / 2]);
}

void ssi_cut_pair_edges(search *finder, cell *const pair[2], bool crossing)
{
    const job *task = finder->task;
    for (int k = 0; k < PARAMETERS; ++k) {
        const cell *own = pair[k / 2];
        const joint *start = &job_axis(task, k)->joints[own->span[k % 2]];
        const bool starts_special = cell_starts_special(own, k % 2);
        if (!starts_special)
            cut_cell(finder, pair, k, 0, crossing ? EDGE_CROSSING : EDGE_CUT);
        /* A special line is elsewhere cut against the whole surface, but in its own it would find itself. */
        if (task->self && starts_special && !job_is_pole(task, start))
            cut_cell(finder, pair, k, 0, EDGE_SPECIAL);
        if (task->self && own->high[k % 2] == 1 && start[1].kind == JOINT_BORDER &&
            !job_is_pole(task, start + 1))
            cut_cell(finder, pair, k, 1, EDGE_SPECIAL);
    }
}

void ssi_cut_through_cell(search *finder, cell *const pair[2], int parameter, double fraction)
{
    cut_cell(finder, pair, parameter, fraction, EDGE_CUT);
}

void ssi_cut_patch_edge(search *finder, const patch_pair *patches, int parameter, bool high)
{
    cell *pair[2];
    for (int k = 0; k < PARAMETERS; k += 2)
        pair[k / 2] =
            ssi_cell_of_patch(&finder->cells, k / 2,
                              patches->span[k] * job_axis(finder->task, k + 1)->spans + patches->span[k + 1]);
    if (pair[0] && pair[1])
        cut_cell(finder, pair, parameter, high ? 1 : 0, EDGE_SPECIAL);
}

static void descend_tree(const edge *line, const edge_piece *piece, box3 box, int index)
{
    job *task = line->finder->task;
    const int other = 1 - line->parameter / 2;
    const box_node *node = &task->surface[other]->tree[index];
    if (!boxes_within(box, node->box, job_margin(task)))
        return;
    if (node->child) {
        descend_tree(line, piece, box, node->child);
        descend_tree(line, piece, box, node->child + 1);
        return;
    }
    ssi_store_trim(&line->finder->cells);
    cell *target = ssi_cell_of_patch(&line->finder->cells, other, node->item);
    if (target)
        ssi_edge_roots(line, piece, target);
}

static void cut_whole_surface(const edge *line, const edge_piece *piece)
{
    box3 box = box_of_point(dehomogenise(piece->net[0]));
    for (int i = 1; i <= line->degree; ++i)
        box = box_with_point(box, dehomogenise(piece->net[i]));
    descend_tree(line, piece, box_moved(box, scale(line->finder->task->shift[1 - line->parameter / 2], -1)),
                 0);
}

/* The part from `low` to `high` of the line that crosses the spans of the other direction at a fraction of
 * span `own_span`. */
static void cut_spans(search *finder, int parameter, int own_span, double fraction, interval range)
{
    const surface_axis *along = job_axis(finder->task, parameter ^ 1);
    for (int i = ssi_axis_span(along, range.low); i < along->spans && along->joints[i].at < range.high; ++i) {
        const int span[2] = {parameter % 2 == 0 ? own_span : i, parameter % 2 == 0 ? i : own_span};
        const double low = ssi_axis_fraction(along, i, greater(range.low, along->joints[i].at));
        const double high = ssi_axis_fraction(along, i, lesser(range.high, along->joints[i + 1].at));
        if (!(low < high))
            continue;
        edge line;
        edge_piece piece;
        set_line(&line, finder, parameter, span, fraction, EDGE_CUT);
        ssi_edge_piece(&line, low, high, &piece);
        cut_whole_surface(&line, &piece);
    }
}

static void cut_pole(search *finder, int parameter, const int span[2], int end)
{
    const job *task = finder->task;
    const vec3 centre = job_axis(task, parameter)->joints[span[parameter % 2] + end].centre;
    const edge_piece point = {{homogenise(add(centre, task->shift[parameter / 2]), 1)}, 0, 1};
    edge pole;
    set_line(&pole, finder, parameter, span, end, EDGE_POLE);
    pole.degree = 0;
    cut_whole_surface(&pole, &point);
}

/* A line between two patches belongs to the one above it, and the last line of a closed surface is the first
 * again. */
static void cut_special_edges(search *finder, int side, const int span[2])
{
    for (int i = 0; i < 4; ++i) {
        const int fixed = i / 2;
        const int end = i % 2;
        const joint *own = &job_axis(finder->task, 2 * side + fixed)->joints[span[fixed] + end];
        if (!joint_is_special(own) || (end == 1 && own->kind != JOINT_BORDER))
            continue;
        if (job_is_pole(finder->task, own)) {
            if (span[1 - fixed] == 0)
                cut_pole(finder, 2 * side + fixed, span, end);
            continue;
        }
        edge line;
        edge_piece piece;
        set_line(&line, finder, 2 * side + fixed, span, end, EDGE_SPECIAL);
        ssi_edge_piece(&line, 0, 1, &piece);
        cut_whole_surface(&line, &piece);
    }
}

static void cut_special_lines_below(search *finder, int side, box3 other, int index)
{
    const ssi_surface *surface = finder->task->surface[side];
    const box_node *node = &surface->tree[index];
    if (!boxes_within(node->box, other, job_margin(finder->task) + finder->task->limit.contact) ||
        finder->task->hook.cancelled)
        return;
    for (int i = 0; i < 2 && node->child; ++i)
        cut_special_lines_below(finder, side, other, node->child + i);
    if (!node->child)
        cut_special_edges(
            finder, side,
            (const int[]){node->item / surface->axes[1].spans, node->item % surface->axes[1].spans});
}

void ssi_cut_special_lines(search *finder, int side)
{
    const job *task = finder->task;
    cut_special_lines_below(
        finder, side,
        box_moved(task->surface[1 - side]->tree[0].box, sub(task->shift[1 - side], task->shift[side])), 0);
}

void ssi_cut_anywhere(search *finder, int parameter, double value, double low, double high)
{
    const surface_axis *axis = job_axis(finder->task, parameter);
    const surface_axis *along = job_axis(finder->task, parameter ^ 1);
    value = ssi_job_unwrap(finder->task, parameter, value, (axis_low(axis) + axis_high(axis)) / 2);
    if (!(value > axis_low(axis) && value < axis_high(axis)))
        return;
    const int span = ssi_axis_span(axis, value);
    const double period = axis_high(along) - axis_low(along);
    const int turns = axis_is_closed(along) && high - low < period ? 1 : 0;
    if (axis_is_closed(along) && turns == 0) {
        low = axis_low(along);
        high = axis_high(along);
    }
    for (int turn = -turns; turn <= turns; ++turn)
        cut_spans(finder, parameter, span, ssi_axis_fraction(axis, span, value),
                  (interval){low + turn * period, high + turn * period});
}
