/* Checks a blended model with facts that making it did not use. The walks saw only the faces that they
 * crossed, so here every edge and curved face nearby must keep out of the wedge over each new face. And the
 * builder has measured each new edge against its two faces, which must be as tight as the input allows. */
#include "kernel/curve/spline.h"
#include "modeling/blend/context.h"

enum {
    LEAST_DEPTH = 2,
    SMOOTH_DEPTH = 4,
    MOST_DEPTH = 16,
    MOST_CELL_DEPTH = 12
};

/* A stretch of a span is at most this much longer than its chord. */
static const double SLACKNESS = 1.25;

/* Of a blend's width: the length at which halving stops. */
static const double FINEST_SHARE = 1.0 / 16;

/* In the greatest gaps of the input, with the tolerance: the most that a new edge or vertex may have. */
static const double LOOSENESS_FACTOR = 16;

typedef struct clearance_check {
    blend_context *context;
    const ssi_model *result;
    const blend_band *band;
    const band_strip *strip; /* Or else: */
    const ball_patch *ball;
    size_t face;  /* The new one, in the result. */
    size_t other; /* That is being compared with it. */
    box3 box;     /* Holds the wedge. */
    double width, snap;
    const ssi_spline *curve;
    carrier surface; /* Of the other face. */
} clearance_check;

typedef struct depth_sample {
    double t;
    vec3 point;
    vec3 in_section;
    double depth;
    bool above; /* It is over the face that was made, too. */
} depth_sample;

static double ball_depth(const clearance_check *check, vec3 point)
{
    const vec3 arm = sub(point, check->ball->centre);
    double depth = norm(arm) - check->band->size + 2 * check->snap;
    for (size_t i = 0; i < check->ball->count && depth > -check->width; ++i) {
        const arrival at = check->ball->arrivals[i];
        const strip_section section = ssi_strip_section(arrival_strip(at), at.band->ends[at.end].t[0]);
        carrier_foot foot = {0};
        depth = lesser(depth, (at.end ? 1 : -1) * dot(arm, section.heading));
        if (ssi_carrier_foot(&arrival_support(at, 0)->surface, point, &foot))
            depth = lesser(depth, at.band->side * foot.height + 2 * check->snap);
    }
    return lesser(depth, 4 * check->width - norm(arm));
}

/* Sets how far a sample's point lies inside the wedge. */
static void measure_depth(const clearance_check *check, depth_sample *sample)
{
    const vec3 point = sample->in_section = sample->point;
    if (!check->strip) {
        sample->depth = ball_depth(check, point);
        sample->above = sample->depth > check->snap;
        return;
    }
    const blend_strip *strip = &check->strip->strip;
    const double middle = (check->strip->used[0] + check->strip->used[1]) / 2;
    const strip_place place = ssi_strip_locate(strip, point, strip->motion == STRIP_SWEEPS ? NULL : &middle);
    sample->in_section = section_coordinates(&place, point);
    sample->depth = ssi_wedge_depth(strip, &place, point, 2 * check->snap);
    sample->above =
        sample->depth > check->snap &&
        ssi_blend_locate(check->context, &check->result->faces[check->face],
                         add_scaled(point, -place.height, place.normal), 2 * check->snap) == SSI_INSIDE;
}

static bool refuse(const clearance_check *check, vec3 point)
{
    const size_t origin = check->context->edit.face_origins[check->other];
    const bool old = origin < check->context->model->face_count;
    return ssi_blend_fail(check->context, check->band, point,
                          old ? "the blend runs into" : "the blend runs into another",
                          old ? origin : SSI_NO_INDEX);
}

static bool probe_edge(const clearance_check *check, double t, depth_sample *sample)
{
    *sample = (depth_sample){t, .point = curve_point(check->curve, t)};
    measure_depth(check, sample);
    return !sample->above || refuse(check, sample->point);
}

static bool clear_between(const clearance_check *check, depth_sample a, depth_sample b, int level)
{
    const double length = distance(a.point, b.point);
    const double travel =
        level < SMOOTH_DEPTH ? length : lesser(length, distance(a.in_section, b.in_section));
    const bool outside = greater(a.depth, b.depth) <= check->snap;
    if (level == MOST_DEPTH ||
        (level >= LEAST_DEPTH &&
         (a.depth + b.depth + SLACKNESS * travel < 0 ||
          (outside ? travel : length) < FINEST_SHARE * check->width ||
          !boxes_within(check->box, box_with_point(box_of_point(a.point), b.point), length / 2))))
        return true;
    depth_sample middle;
    return probe_edge(check, (a.t + b.t) / 2, &middle) && clear_between(check, a, middle, level + 1) &&
           clear_between(check, middle, b, level + 1);
}

static bool clear_edge(clearance_check *check, size_t index)
{
    const box3 box = check->box;
    const blend_context *context = check->context;
    const ssi_edge *edge = &check->result->edges[index];
    const size_t origin = context->edit.edge_origins[index];
    const size_t parent = origin == SSI_NO_INDEX ? origin : context->edit.edges.items[origin].parent;
    const ssi_spline *curve = check->curve = &edge->curve;
    if (edge->uses[0].face != check->other || edge->uses[1].face == check->face || edge_is_seam(edge) ||
        (parent != SSI_NO_INDEX && context->continued[parent]) ||
        !boxes_within(box, ssi_spline_box(curve), 0))
        return true;
    check->snap = 2 * (context->tolerance + greater(context->looseness, edge->tolerance));
    depth_sample ends[2] = {{.t = NAN}, {.t = NAN}};
    for (size_t span = curve->degree; span < curve->count; ++span) {
        if (!curve_has_span(curve, span) || !boxes_within(box, ssi_spline_span_box(curve, span), 0))
            continue;
        ends[0] = ends[1];
        if ((ends[0].t != curve->knots[span] && !probe_edge(check, curve->knots[span], &ends[0])) ||
            !probe_edge(check, curve->knots[span + 1], &ends[1]) ||
            !clear_between(check, ends[0], ends[1], curve->degree == 1 ? LEAST_DEPTH : 0))
            return false;
    }
    return true;
}

/* A cell of the strip, as ranges of t and of the share of the section, is clear if the other surface is
 * further from its middle than its corners are. In the smallest cells, the nearest point of that surface is
 * tested. */
static bool clear_cell(const clearance_check *check, const double t[2], const double share[2],
                       carrier_foot foot, int level)
{
    const blend_strip *strip = &check->strip->strip;
    const double middles[2] = {(t[0] + t[1]) / 2, (share[0] + share[1]) / 2};
    const strip_section at = ssi_strip_section(strip, middles[0]);
    const vec3 point = ssi_strip_point(strip, &at, middles[1]);
    const double sides[2] = {(t[1] - t[0]) * strip->pace, (share[1] - share[0]) * strip->width};
    const double radius = SLACKNESS * hypot(sides[0], sides[1]) / 2;
    const ssi_face *other = &check->result->faces[check->other];
    if (ssi_box_distance(face_box(other), point) > radius ||
        !ssi_carrier_foot(&check->surface, point, &foot) || fabs(foot.height) > radius)
        return true;
    if (level == MOST_CELL_DEPTH || radius < 2 * FINEST_SHARE * strip->width) {
        depth_sample sample = {.point = foot.point};
        if (fabs(foot.height) > check->snap &&
            ssi_blend_locate(check->context, other, foot.point, check->snap) == SSI_INSIDE)
            measure_depth(check, &sample);
        return !sample.above || refuse(check, foot.point);
    }
    for (int half = 0; half < 2; ++half) {
        double ranges[2][2] = {{t[0], t[1]}, {share[0], share[1]}};
        ranges[sides[1] > sides[0]][!half] = middles[sides[1] > sides[0]];
        if (!clear_cell(check, ranges[0], ranges[1], foot, level + 1))
            return false;
    }
    return true;
}

/* A flat face cannot enter a wedge but with an edge. Nor is a neighbour an obstacle, or another part of the
 * band. */
static bool clear_face(clearance_check *check)
{
    blend_context *context = check->context;
    const ssi_face *face = &check->result->faces[check->other];
    bool neighbour = false;
    for (const ssi_loop *loop = face->loops; loop < face->loops + face->loop_count; ++loop)
        for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge) {
            const ssi_edge *edge = ssi_model_edge(check->result, coedge->edge);
            neighbour = neighbour ||
                        (edge && (edge->uses[0].face == check->face || edge->uses[1].face == check->face));
            if (edge && !clear_edge(check, coedge->edge))
                return false;
        }
    const size_t origin = context->edit.face_origins[check->other];
    if (neighbour || !check->strip || origin >= context->model->face_count)
        return true;
    const carrier *surface = ssi_edit_carrier(&context->edit, origin);
    if (!surface || carrier_is(surface, SSI_PLANE))
        return surface != NULL;
    check->surface = *surface;
    check->snap = 2 * (context->tolerance + context->looseness);
    return clear_cell(check, check->strip->used, (const double[]){0, 1}, (carrier_foot){0}, 0);
}

static bool is_tight(const clearance_check *check)
{
    const ssi_model *result = check->result;
    const ssi_face *face = &result->faces[check->face];
    const double allowed = LOOSENESS_FACTOR * (check->context->tolerance + check->context->looseness);
    for (const ssi_loop *loop = face->loops; loop < face->loops + face->loop_count; ++loop)
        for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge) {
            const ssi_vertex *vertex = &result->vertices[coedge->start];
            if (vertex->tolerance > allowed ||
                (coedge->edge != SSI_NO_INDEX && result->edges[coedge->edge].tolerance > allowed))
                return ssi_blend_fail(check->context, check->band, vec3_load(vertex->xyz),
                                      "the blend would leave a gap", SSI_NO_INDEX);
        }
    return true;
}

static bool check_new_face(clearance_check *check, size_t origin, box3 box)
{
    check->box = box;
    const ssi_model *result = check->result;
    for (check->face = 0; check->face < result->face_count; ++check->face) {
        if (check->context->edit.face_origins[check->face] != origin)
            continue;
        if (!is_tight(check))
            return false;
        const size_t solid = result->shells[result->faces[check->face].shell].solid;
        for (check->other = 0; check->other < result->face_count; ++check->other) {
            const ssi_face *other = &result->faces[check->other];
            if (check->other != check->face && boxes_within(box, face_box(other), 0) &&
                result->shells[other->shell].solid == solid &&
                !(clear_face(check) && blend_goes_on(check->context)))
                return false;
        }
    }
    return true;
}

bool ssi_blend_check(blend_context *context, const ssi_model *result)
{
    for (size_t i = 0; i < context->bands.count; ++i) {
        const blend_band *band = context->bands.items[i];
        for (size_t k = 0; k < band->strips.count; ++k) {
            const band_strip *own = band->strips.items[k];
            clearance_check check = {context, result, band, own, .width = own->strip.width};
            if (own->face != SSI_NO_INDEX &&
                !check_new_face(&check, own->face, ssi_strip_box(&own->strip, own->used)))
                return false;
        }
    }
    for (const ball_patch *ball = context->balls.items; ball != ARRAY_END(context->balls); ++ball) {
        clearance_check check = {context, result, ball->arrivals[0].band, .ball = ball};
        for (size_t i = 0; i < ball->count; ++i)
            check.width =
                greater(check.width, greater(arrival_strip(ball->arrivals[i])->width, check.band->size));
        const vec3 reach = {4 * check.width, 4 * check.width, 4 * check.width};
        if (!check_new_face(&check, ball->face, (box3){sub(ball->centre, reach), add(ball->centre, reach)}))
            return false;
    }
    return true;
}
