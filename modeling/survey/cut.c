#include "modeling/survey/cut.h"

#include "modeling/survey/newton.h"
#include "modeling/survey/subcurve.h"
#include "modeling/survey/ties.h"

/* A stop of the curve that is being cut. */
typedef struct cut_end {
    size_t vertex;
    bool moved; /* The vertex was solved for, and the curve must be moved to it. */
} cut_end;

typedef struct curve_cutter {
    pair_work *work;
    const ssi_graph_curve *curve;
    marked_curve marked;
    cut_end *ends;
} curve_cutter;

/* Puts a vertex on the trimming curve and both surfaces to round-off. Moving the curve's end there at most
 * doubles its deviation, so this is done only where the tolerance leaves room for that. */
static bool solve_on_trimming_curve(const curve_cutter *cutter, const curve_mark *mark,
                                    ssi_graph_vertex *point)
{
    const pair_work *work = cutter->work;
    if (mark->kind != MARK_CROSSING || 2 * cutter->curve->deviation > work->tolerance)
        return false;
    const face_view *view = work->view[mark->side];
    double *own = mark->side == 0 ? point->on_a : point->on_b;
    double *other = mark->side == 0 ? point->on_b : point->on_a;
    const ssi_spline *trim =
        &model_coedge(view->model, ssi_view_spot(view, mark->rim, mark->s, own).use)->pcurve;
    piercing hole = {.t = mark->s, .uv = {other[0], other[1]}};
    if (!ssi_pierce_surface(trim, view->surface, work->view[1 - mark->side]->surface, work->tolerance,
                            &hole) ||
        distance(hole.xyz, mark->xyz) > work->tolerance)
        return false;
    vec3_store(hole.xyz, point->xyz);
    ssi_spline_evaluate(trim, hole.t, own, NULL);
    other[0] = hole.uv[0];
    other[1] = hole.uv[1];
    return true;
}

/* Makes and ties the vertex of a stop when it is first needed. False when memory runs out. */
static bool need_vertex(curve_cutter *cutter, size_t index)
{
    pair_work *work = cutter->work;
    cut_end *end = &cutter->ends[index];
    const curve_stop *stop = &cutter->marked.stops.items[index];
    if (end->vertex != SSI_NO_INDEX)
        return true;
    if (stop->lead) {
        ssi_graph_vertex point = ssi_subcurve_vertex_at(cutter->curve, stop->t, SSI_VERTEX_BORDER);
        end->moved = solve_on_trimming_curve(cutter, stop->lead, &point);
        end->vertex = ssi_draft_add_vertex(&work->memory, &work->draft, &point);
    } else {
        end->vertex = index == 0 ? cutter->curve->start : cutter->curve->end;
    }
    if (end->vertex == SSI_NO_INDEX)
        return false;
    ssi_tie_stop(work, &cutter->marked, index, end->vertex);
    return true;
}

static bool face_holds(const curve_cutter *cutter, int side, double t)
{
    double uv[2];
    const face_view *view = cutter->work->view[side];
    if (view_is_whole(view) || ssi_run_at(&cutter->marked, side, t))
        return true;
    ssi_spline_evaluate(pcurve_on(cutter->curve, side), t, uv, NULL);
    return view_holds(view, uv);
}

static void keep_piece(curve_cutter *cutter, size_t index, double middle, size_t overlap)
{
    pair_work *work = cutter->work;
    if (!need_vertex(cutter, index) || !need_vertex(cutter, index + 1))
        return;
    const cut_end *ends = &cutter->ends[index];
    const curve_stop *stops = &cutter->marked.stops.items[index];
    const ssi_graph_vertex *moved[2];
    for (int end = 0; end < 2; ++end)
        moved[end] = ends[end].moved ? &work->draft.vertices.items[ends[end].vertex].point : NULL;
    draft_curve piece = ssi_draft_curve(cutter->curve, work->tolerance);
    if (!ssi_subcurve_between(&work->memory, cutter->curve, (const double[]){stops[0].t, stops[1].t}, moved,
                              &piece.curve))
        return;
    piece.curve.start = ends[0].vertex;
    piece.curve.end = ends[1].vertex;
    piece.curve.deviation *= moved[0] || moved[1] ? 2 : 1;
    piece.overlap = overlap;
    for (int side = 0; side < 2; ++side) {
        const curve_run *run = ssi_run_at(&cutter->marked, side, middle);
        if (!run)
            continue;
        double uv[2];
        ssi_spline_evaluate(pcurve_on(cutter->curve, side), middle, uv, NULL);
        piece.ties.along[side] = ssi_run_tie(work, &cutter->marked, run, index, uv);
        piece.reach = greater(piece.reach, 2 * run->rim->reach);
    }
    (void)ARRAY_PUSH(&work->memory, work->draft.curves, piece);
}

static bool stop_is_on_face(const marked_curve *marked, size_t index, int side)
{
    const curve_stop *stop = &marked->stops.items[index];
    for (size_t i = stop->first_mark; i < stop->end_mark; ++i)
        if (marked->marks.items[i].stop == index && marked->marks.items[i].side == side)
            return true;
    return false;
}

/* A stop on an edge that no piece uses is where the faces touch, if it is in the other face too. */
static void keep_touch(curve_cutter *cutter, size_t index)
{
    const marked_curve *marked = &cutter->marked;
    const bool on[2] = {stop_is_on_face(marked, index, 0), stop_is_on_face(marked, index, 1)};
    const double t = marked->stops.items[index].t;
    if ((on[0] || on[1]) && (on[0] || face_holds(cutter, 0, t)) && (on[1] || face_holds(cutter, 1, t)) &&
        need_vertex(cutter, index))
        cutter->work->draft.vertices.items[cutter->ends[index].vertex].alone = true;
}

/* The start of a closed curve means nothing once the curve has other vertices. */
static void join_across_start(curve_cutter *cutter, size_t first_piece)
{
    pair_draft *draft = &cutter->work->draft;
    const size_t start = cutter->curve->start;
    const draft_vertex *vertex = &draft->vertices.items[start];
    if (vertex->point.kind != SSI_VERTEX_LOOP || draft->curves.count < first_piece + 2)
        return;
    draft_curve *after = &draft->curves.items[first_piece];
    draft_curve *before = &draft->curves.items[draft->curves.count - 1];
    if (after->curve.start != start || before->curve.end != start)
        return;
    for (int side = 0; side < 2; ++side)
        if (vertex->ties.on[side].vertex != SSI_NO_INDEX ||
            vertex->ties.on[side].edge != after->ties.along[side].edge ||
            vertex->ties.on[side].edge != before->ties.along[side].edge)
            return;
    if (!ssi_subcurve_join(&cutter->work->memory, &before->curve, &after->curve, &before->curve))
        return;
    for (int side = 0; side < 2; ++side)
        before->ties.along[side].t[1] = after->ties.along[side].t[1];
    after->dropped = true;
}

/* The engine has put a vertex wherever a curve meets the border of a whole face, and knows better than the
 * tubes where it only comes near. So there only runs cut a curve. */
static void forget_near_misses(curve_cutter *cutter)
{
    marked_curve *marked = &cutter->marked;
    const ssi_spline *spline = marked->curve.spline;
    size_t kept = 0;
    for (size_t i = 0; i < marked->marks.count; ++i) {
        curve_mark mark = marked->marks.items[i];
        if (view_is_whole(cutter->work->view[mark.side]) && mark.kind != MARK_RUN_END) {
            const bool at_start = mark.t < share_of(spline, 0.5);
            mark.t = at_start ? curve_low(spline) : curve_high(spline);
            if (mark.t < mark.zone[0] || mark.t > mark.zone[1])
                continue;
            mark.xyz = curve_point(spline, mark.t);
        }
        marked->marks.items[kept++] = mark;
    }
    marked->marks.count = kept;
}

/* False if the curve is clear of a face. That is quickest to see on the one with fewer edges. */
static bool mark_faces(curve_cutter *cutter)
{
    pair_work *work = cutter->work;
    marked_curve *marked = &cutter->marked;
    for (int side = 0; side < 2; ++side)
        if (!boxes_within(marked->curve.box, work->view[side]->box, SAME_PLACE * work->tolerance))
            return false;
    const int first = work->view[1]->rim_tree.count < work->view[0]->rim_tree.count;
    ssi_mark_edges(work, first, pcurve_on(cutter->curve, first), marked);
    if (marked->marks.count == 0 && !face_holds(cutter, first, share_of(marked->curve.spline, 0.5)))
        return false;
    ssi_mark_edges(work, 1 - first, pcurve_on(cutter->curve, 1 - first), marked);
    return true;
}

static void cut_curve(pair_work *work, const ssi_graph_curve *curve, size_t overlap)
{
    curve_cutter cutter = {work, curve, {.curve = ssi_boxed_curve(&curve->curve, work->tolerance)}, NULL};
    if (!mark_faces(&cutter))
        return;
    forget_near_misses(&cutter);
    if (!work_goes_on(work) || !ssi_gather_stops(&work->memory, work->tolerance, &cutter.marked))
        return;
    const size_t count = cutter.marked.stops.count;
    cutter.ends = ssi_arena_take(&work->memory, count, sizeof *cutter.ends);
    if (!cutter.ends)
        return;
    for (size_t i = 0; i < count; ++i)
        cutter.ends[i] = (cut_end){SSI_NO_INDEX, false};
    const size_t first_piece = work->draft.curves.count;
    for (size_t i = 0; i + 1 < count; ++i) {
        const double middle = ssi_between_stops(&cutter.marked, i);
        if (face_holds(&cutter, 0, middle) && face_holds(&cutter, 1, middle))
            keep_piece(&cutter, i, middle, overlap);
    }
    for (size_t i = 0; i < count; ++i)
        if (cutter.ends[i].vertex == SSI_NO_INDEX)
            keep_touch(&cutter, i);
    join_across_start(&cutter, first_piece);
}

static void cut_touch(pair_work *work, size_t index)
{
    const ssi_graph_vertex point = work->draft.vertices.items[index].point;
    for (int side = 0; side < 2; ++side) {
        double s = 0;
        const rim_edge *rim = ssi_view_edge_near(work->view[side], vec3_load(point.xyz), 1, &s);
        if (rim)
            ssi_tie_vertex(work, index, side, rim, s, false);
        else if (!view_holds(work->view[side], vertex_parameters(&point, side)))
            return;
    }
    work->draft.vertices.items[index].alone = true;
}

static size_t overlap_bounded_by(const ssi_result *surfaces, size_t curve)
{
    for (size_t i = 0; i < ssi_result_overlap_count(surfaces); ++i) {
        const ssi_graph_overlap *overlap = ssi_result_overlap(surfaces, i);
        for (size_t k = 0; k < overlap->curve_count; ++k)
            if (overlap->curves[k] == curve)
                return i;
    }
    return SSI_NO_INDEX;
}

void ssi_cut_to_faces(pair_work *work, const ssi_result *surfaces)
{
    pair_draft *draft = &work->draft;
    const size_t vertex_count = ssi_result_vertex_count(surfaces);
    const bool whole = view_is_whole(work->view[0]) && view_is_whole(work->view[1]);
    bool *used = ssi_arena_take_zeroed(&work->memory, vertex_count, sizeof *used);
    for (size_t i = 0; i < vertex_count; ++i)
        (void)ssi_draft_add_vertex(&work->memory, draft, ssi_result_vertex(surfaces, i));
    for (size_t i = 0; used && i < ssi_result_curve_count(surfaces) && work_goes_on(work); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(surfaces, i);
        used[curve->start] = used[curve->end] = true;
        cut_curve(work, curve, whole ? overlap_bounded_by(surfaces, i) : SSI_NO_INDEX);
    }
    for (size_t i = 0; used && i < vertex_count && work_goes_on(work); ++i)
        if (!used[i])
            cut_touch(work, i);
    for (size_t i = 0; whole && i < ssi_result_overlap_count(surfaces); ++i)
        (void)ARRAY_PUSH(&work->memory, draft->overlaps, *ssi_result_overlap(surfaces, i));
    for (size_t i = 0; i < ssi_result_unresolved_count(surfaces); ++i) {
        const ssi_unresolved *region = ssi_result_unresolved(surfaces, i);
        if (ssi_view_may_enter(work->view[0], region->on_a) &&
            ssi_view_may_enter(work->view[1], region->on_b))
            (void)ARRAY_PUSH(&work->memory, draft->unresolved, *region);
    }
}
