#include "modeling/survey/ties.h"

#include "modeling/survey/newton.h"
#include "modeling/survey/subcurve.h"

face_run ssi_run_tie(const pair_work *work, const marked_curve *marked, const curve_run *run, size_t index,
                     const double uv[2])
{
    const ssi_spline *edge = run->rim->curve.spline;
    face_run tie = {.edge = run->rim->index};
    for (int end = 0; end < 2; ++end) {
        /* The run's own ends tell the two ends of a closed edge apart. */
        const curve_stop *stop = &marked->stops.items[index + (size_t)end];
        const bool at_end = end ? stop->zone[1] >= run->t[1] : stop->zone[0] <= run->t[0];
        tie.t[end] =
            at_end ? run->s[end] : ssi_spline_nearest(edge, curve_point(marked->curve.spline, stop->t));
    }
    tie.use = ssi_view_spot(work->view[run->side], run->rim, (tie.t[0] + tie.t[1]) / 2, uv).use;
    return tie;
}

static void add_anchor(pair_work *work, node_anchor anchor)
{
    (void)ARRAY_PUSH(&work->memory, work->draft.anchors, anchor);
}

void ssi_tie_vertex(pair_work *work, size_t vertex, int side, const rim_edge *rim, double s, bool pierce)
{
    const face_view *view = work->view[side];
    draft_vertex *own = &work->draft.vertices.items[vertex];
    const double *uv = vertex_parameters(&own->point, side);
    const face_spot spot = ssi_view_spot(view, rim, s, uv);
    face_spot *tie = &own->ties.on[side];
    if (tie->edge == SSI_NO_INDEX || (tie->vertex == SSI_NO_INDEX && spot.vertex != SSI_NO_INDEX))
        *tie = spot;

    node_anchor anchor = {vertex, curve_point(rim->curve.spline, s), rim->reach, ANCHOR_ON_EDGE};
    size_t corner = spot.vertex;
    const double *other = vertex_parameters(&own->point, 1 - side);
    piercing hole = {.t = s, .uv = {other[0], other[1]}};
    if (pierce && corner == SSI_NO_INDEX &&
        ssi_pierce_surface(rim->curve.spline, NULL, work->view[1 - side]->surface, work->tolerance, &hole) &&
        distance(hole.xyz, anchor.xyz) <= SHALLOW_SPREAD * rim->reach) {
        anchor = (node_anchor){vertex, hole.xyz, rim->reach, ANCHOR_PIERCING};
        corner = ssi_view_spot(view, rim, hole.t, uv).vertex;
    }
    if (corner != SSI_NO_INDEX) {
        const ssi_vertex *end = &view->model->vertices[corner];
        anchor = (node_anchor){vertex, vec3_load(end->xyz), rim->reach + end->tolerance, ANCHOR_AT_VERTEX};
    }
    add_anchor(work, anchor);
    /* A sheet that lies edge to edge with this one has an edge of its own, and other anchors. */
    if (distance(anchor.xyz, vec3_load(own->point.xyz)) > anchor.radius)
        add_anchor(work, (node_anchor){vertex, vec3_load(own->point.xyz), rim->reach, ANCHOR_FREE});
}

static void tie_mark(pair_work *work, const curve_mark *mark, size_t vertex)
{
    ssi_tie_vertex(work, vertex, mark->side, mark->rim, mark->s,
                   mark->kind == MARK_CROSSING || mark->kind == MARK_NEAR);
}

void ssi_tie_stop(pair_work *work, const marked_curve *marked, size_t index, size_t vertex)
{
    const curve_stop *stop = &marked->stops.items[index];
    if (stop->lead && stop->lead->rim)
        tie_mark(work, stop->lead, vertex);
    for (size_t i = stop->first_mark; i < stop->end_mark; ++i) {
        const curve_mark *mark = &marked->marks.items[i];
        if (mark->stop == index && mark != stop->lead && mark->rim)
            tie_mark(work, mark, vertex);
    }
}
