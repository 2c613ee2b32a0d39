/* The ruled surface of a cell.
 *
 * Its Jacobian has the sign of (R - L) x ((1 - xi) L' + xi R'). That both sides rise is not enough to make
 * this positive: if they rise at different rates the rulings slant, and may cross or leave the cell. So the
 * sides are matched slab by slab. A straight side takes the other's own v(eta), which makes every ruling
 * horizontal. Two curved sides are cut until the Bernstein terms of the Jacobian prove its sign. Where that
 * fails, as it must opposite a point that is flatter than a parabola, a polyline between the sides divides
 * the cell into two pieces with a straight side each. */
#include "modeling/decompose/strip.h"

#include "kernel/base/sort.h"
#include "kernel/curve/curve.h"

/* A span takes at least this share of eta, so that its knots stay apart. */
static const double LEAST_SPAN = 1e-7;

/* A cell lower than this share of `flat` lies between two estimates of one crossing. */
static const double LEAST_HEIGHT = 0.125;

enum {
    MOST_HALVINGS = 8,
    SPANS_PER_ARC = 16
};

/* A piece in the making. Spans share their end points, whose weights are 1. */
typedef struct draft {
    int degree;
    ARRAY_OF(vec4) sides[2];
    ARRAY_OF(double) lengths; /* Of each span. */
} draft;

typedef struct ruler {
    region *context;
    ssi_decomposition *made;
    draft drafts[2];
} ruler;

/* Gives a line the degree, the weights and the v of a curve between the same levels. */
static void match_line(arc_part *line, const arc_part *curve)
{
    const vec3 from = part_control(line, 0);
    const vec3 to = part_control(line, 1);
    line->degree = curve->degree;
    for (int k = 0; k <= curve->degree; ++k) {
        const double rise = part_control(curve, k).y - from.y;
        const double share = k == curve->degree ? 1 : (k > 0 && to.y > from.y ? rise / (to.y - from.y) : 0);
        line->points[k] = curve->points[k];
        line->points[k].x = (share == 1 ? to.x : from.x + share * (to.x - from.x)) * curve->points[k].w;
    }
}

/* Whether (R - L) x L' and (R - L) x R' are nowhere negative, beyond round-off. In homogeneous points these
 * have the signs of -det(L, L', R) and det(R, R', L). */
static bool is_one_to_one(const region *context, const arc_part parts[2])
{
    const int degree = parts[0].degree;
    const vec3 origin = part_control(&parts[0], 0);
    bernstein forms[2][3];
    box3 box = box_of_point(origin);
    for (int side = 0; side < 2; ++side) {
        ssi_arc_forms(&parts[side], origin, forms[side]);
        for (int k = 0; k <= degree; ++k)
            box = box_with_point(box, part_control(&parts[side], k));
    }
    const double noise =
        (context->noise[0] * (box.high.y - box.low.y) + context->noise[1] * (box.high.x - box.low.x)) / 4;
    for (int side = 0; side < 2; ++side) {
        bernstein jacobian = {.degree = 3 * degree - 1};
        for (int i = 0; i < 3; ++i) {
            const bernstein minor =
                ssi_bernstein_wronskian(&forms[side][(i + 1) % 3], &forms[side][(i + 2) % 3]);
            ssi_bernstein_add_product(&minor, &forms[1 - side][i], side == 0 ? -1 : 1, &jacobian);
        }
        for (int k = 0; k <= jacobian.degree; ++k)
            if (!(jacobian.terms[k] >= -noise))
                return false;
    }
    return true;
}

/* Sides that meet at an end get one point there. */
static void weld_ends(const region *context, arc_part parts[2])
{
    for (int end = 0; end < 2; ++end) {
        vec4 *left = &parts[0].points[end * parts[0].degree];
        vec4 *right = &parts[1].points[end * parts[1].degree];
        if (right->x - left->x <= context->noise[0])
            left->x = right->x = (left->x + right->x) / 2;
    }
}

/* Sides that touch are only known to cross by less than `thin`. A matched line gives way by that much. */
static void give_way(const region *context, arc_part parts[2], int straight)
{
    for (int k = 1; k < parts[0].degree; ++k) {
        const double overlap = part_control(&parts[0], k).x - part_control(&parts[1], k).x;
        if (overlap > 0 && overlap <= 2 * context->thin)
            parts[straight].points[k].x = parts[1 - straight].points[k].x;
    }
}

/* Puts two parts on one degree and parameter. False if they are not proved to be one-to-one. */
static bool match_parts(const region *context, arc_part parts[2], int degree)
{
    const int straight = parts[1].degree == 1;
    const bool has_line = parts[straight].degree == 1;
    ssi_arc_standardise(&parts[1 - straight], degree);
    ssi_arc_standardise(&parts[straight], has_line ? 1 : degree);
    weld_ends(context, parts);
    if (!has_line)
        return is_one_to_one(context, parts);
    match_line(&parts[straight], &parts[1 - straight]);
    give_way(context, parts, straight);
    return true;
}

static void begin_draft(draft *piece, int degree)
{
    piece->degree = degree;
    piece->sides[0].count = piece->sides[1].count = piece->lengths.count = 0;
}

/* As between two levels that are meant to be one. */
static bool is_round_off(const region *context, const arc_part *part)
{
    const vec3 chord = sub(part_control(part, part->degree), part_control(part, 0));
    return fabs(chord.x) <= context->noise[0] && fabs(chord.y) <= context->noise[1];
}

static bool add_span(region *context, draft *piece, const arc_part parts[2])
{
    if (is_round_off(context, &parts[0]) && is_round_off(context, &parts[1]))
        return true;
    double length = 0;
    for (int side = 0; side < 2; ++side) {
        length += norm(region_scaled(
            context, sub(part_control(&parts[side], piece->degree), part_control(&parts[side], 0))));
        for (int k = piece->lengths.count > 0; k <= piece->degree; ++k)
            if (!ARRAY_PUSH(&context->memory, piece->sides[side], parts[side].points[k]))
                return false;
    }
    return ARRAY_PUSH(&context->memory, piece->lengths, length);
}

/* By chord length, each as often as the degree. */
static void set_knots(const draft *piece, double *knots)
{
    const size_t spans = piece->lengths.count;
    double length = 0;
    double total = 0;
    for (size_t i = 0; i < spans; ++i)
        length += piece->lengths.items[i];
    for (size_t i = 0; i < spans; ++i)
        total += piece->lengths.items[i] + LEAST_SPAN * length;
    double reached = 0;
    *knots++ = 0;
    for (size_t i = 0; i <= spans; ++i) {
        for (int k = 0; k < piece->degree; ++k)
            *knots++ = i < spans ? reached / total : 1;
        reached += i < spans ? piece->lengths.items[i] + LEAST_SPAN * length : 0;
    }
    *knots = 1;
}

static bool has_width(const region *context, const draft *piece)
{
    for (size_t i = 0; i < piece->sides[0].count; ++i) {
        const vec3 gap = sub(dehomogenise(piece->sides[1].items[i]), dehomogenise(piece->sides[0].items[i]));
        if (fabs(gap.x) > 4 * context->thin || fabs(gap.y) > context->flat)
            return true;
    }
    return false;
}

static bool add_piece(ruler *work, const draft *piece, int tile)
{
    if (!has_width(work->context, piece))
        return true;
    const size_t count = piece->sides[0].count;
    bool rational = false;
    for (size_t i = 0; i < count; ++i)
        rational |= piece->sides[0].items[i].w != 1 || piece->sides[1].items[i].w != 1;
    curve_draft curves[2];
    for (int side = 0; side < 2; ++side) {
        if (!ssi_spline_take(&work->made->memory, 2, (size_t)piece->degree, count, rational, &curves[side]))
            return false;
        set_knots(piece, curves[side].knots);
        for (size_t i = 0; i < count; ++i) {
            const vec4 point = piece->sides[side].items[i];
            curves[side].points[2 * i] = point.x / point.w;
            curves[side].points[2 * i + 1] = point.y / point.w;
            if (rational)
                curves[side].weights[i] = point.w;
        }
    }
    return ARRAY_PUSH(&work->made->memory, work->made->pieces,
                      (ssi_piece){curves[0].spline, curves[1].spline, (size_t)tile});
}

/* The highest degree along a side of a cell. Adds the number of its arcs to `count`. */
static int side_degree(const cell *box, int side, size_t *count)
{
    const arc *curve = ssi_chain_arc(box->sides[side], box->low);
    int degree = curve->degree;
    for (++*count; curve->ends[1].y < box->high; ++*count) {
        ++curve;
        degree = curve->degree > degree ? curve->degree : degree;
    }
    return degree;
}

/* Fills the first draft. False if the cell is better divided, or if the call must stop. */
static bool rule_whole(ruler *work, const cell *box, int degree, size_t arcs)
{
    draft *piece = &work->drafts[0];
    strip walk;
    begin_draft(piece, degree);
    ssi_strip_begin(&walk, box->sides[0], box->sides[1], box->low, box->high);
    while (region_step(work->context) && piece->lengths.count < SPANS_PER_ARC * arcs) {
        ssi_strip_cut(&walk);
        if (!match_parts(work->context, walk.parts, degree)) {
            if (walk.halvings >= MOST_HALVINGS || !ssi_strip_halve(&walk, work->context))
                return false;
        } else if (!add_span(work->context, piece, walk.parts)) {
            return false;
        } else if (!ssi_strip_advance(&walk)) {
            return true;
        }
    }
    return false;
}

/* Fills both drafts. False if the call must stop. */
static bool rule_halves(ruler *work, const cell *box, const int degrees[2])
{
    strip walk;
    begin_draft(&work->drafts[0], degrees[0]);
    begin_draft(&work->drafts[1], degrees[1]);
    ssi_strip_begin(&walk, box->sides[0], box->sides[1], box->low, box->high);
    while (region_step(work->context)) {
        ssi_strip_cut(&walk);
        if (ssi_strip_order(&walk, work->context) == SLAB_UNKNOWN && ssi_strip_halve(&walk, work->context))
            continue;
        for (int side = 0; side < 2; ++side) {
            arc_part half[2];
            half[side] = walk.parts[side];
            half[1 - side] = strip_midline(&walk);
            if (!match_parts(work->context, half, degrees[side]) ||
                !add_span(work->context, &work->drafts[side], half))
                return false;
        }
        if (!ssi_strip_advance(&walk))
            return true;
    }
    return false;
}

static bool rule_cell(ruler *work, const cell *box)
{
    if (box->high - box->low < LEAST_HEIGHT * work->context->flat)
        return true;
    size_t arcs = 0;
    int degrees[2];
    for (int side = 0; side < 2; ++side)
        degrees[side] = side_degree(box, side, &arcs);
    if (rule_whole(work, box, degrees[degrees[1] > degrees[0]], arcs))
        return add_piece(work, &work->drafts[0], box->tile);
    return rule_halves(work, box, degrees) && add_piece(work, &work->drafts[0], box->tile) &&
           add_piece(work, &work->drafts[1], box->tile);
}

/* By tile, then upwards. Two cells that start on one level have different left sides. */
static int compare_cells(const void *first, const void *second)
{
    const cell *a = first;
    const cell *b = second;
    if (a->tile != b->tile)
        return a->tile < b->tile ? -1 : 1;
    if (a->low != b->low)
        return a->low < b->low ? -1 : 1;
    return (a->sides[0] > b->sides[0]) - (a->sides[0] < b->sides[0]);
}

bool ssi_region_rule(region *context, ssi_decomposition *made)
{
    ruler work = {.context = context, .made = made};
    sort_items(context->cells.items, context->cells.count, sizeof(cell), compare_cells);
    size_t next = 0;
    for (size_t tile = 0; tile < context->tiles.count; ++tile) {
        const size_t first = made->pieces.count;
        for (; next < context->cells.count && context->cells.items[next].tile == (int)tile; ++next)
            if (!rule_cell(&work, &context->cells.items[next]))
                return false;
        if (!ARRAY_PUSH(&made->memory, made->tiles,
                        (ssi_tile){context->tiles.items[tile], first, made->pieces.count - first}))
            return false;
    }
    return true;
}
