/* Where old edges meet a strip. An edge of a support crosses the contact; any other pierces the strip. Both
 * are roots of a distance along the edge, which changes no faster than the edge moves, so halving finds them
 * all down to a small share of the strip's width.
 *
 * A point that is within the edge's tolerance of the strip counts as outside the wedge. So an edge that runs
 * along a contact has no hit, and one that ends there from under the blend has a hit at its vertex. */
#include "modeling/blend/context.h"

enum {
    LEAST_DEPTH = 2,  /* In a curved span, whose chord says too little of its length. */
    SMOOTH_DEPTH = 4, /* From here on, its chord within the section says enough too. */
    MOST_DEPTH = 24,
    MOST_STRETCHES = 128, /* Of an edge, that are looked at separately. */
    ROOT_STEPS = 64,
    CONTACT_STEPS = 32
};

/* A stretch of a span is at most this much longer than its chord. */
static const double SLACKNESS = 1.25;

/* Of a strip's width: the length at which halving stops. */
static const double FINEST_SHARE = 1.0 / 16;

/* In snaps: how far a hit may be from the strip, where edges are loose and meet it at a slant. */
static const double HIT_REACH = 16;

typedef struct edge_sample {
    double position;
    vec3 point;
    double value; /* Positive under the blend. */
    vec3 in_section;
} edge_sample;

typedef struct edge_scan {
    blend_context *context;
    const blend_band *band;
    const blend_strip *strip;
    size_t edge;
    int side; /* Of the support that the edge bounds, or -1. */
    double snap;
    hit_list *hits;
} edge_scan;

static vec3 continue_shape(const ssi_shape *shape, int end, double excess)
{
    const vec3 origin = vec3_load(shape->origin), axis = vec3_load(shape->axis), ref = vec3_load(shape->ref);
    if (shape->type == SSI_SHAPE_LINE)
        return add_scaled(origin, shape->range[end] + excess, axis);
    const double s = shape->range[end] + excess / shape->radius;
    return add_scaled(add_scaled(origin, shape->radius * cos(s), ref), shape->minor_radius * sin(s),
                      cross(axis, ref));
}

vec3 ssi_blend_edge_point(blend_context *context, size_t edge, double position)
{
    const edit_edge *own = &context->edit.edges.items[edge];
    const double held = clamp(position, curve_low(&own->curve), curve_high(&own->curve));
    if (position == held)
        return curve_point(&own->curve, held);
    if (own->shape.type != SSI_SHAPE_NONE)
        return continue_shape(&own->shape, position > held, position - held);
    const vec3 tangent = unit(spline_tangent(&own->curve, held));
    vec3 point = add_scaled(curve_point(&own->curve, held), position - held, tangent);
    distance_field fields[2] = {{.surface = ssi_edit_carrier(&context->edit, own->faces[0])},
                                {.surface = ssi_edit_carrier(&context->edit, own->faces[1])}};
    if (!fields[0].surface || !fields[1].surface)
        return (vec3){NAN, NAN, NAN};
    if (ssi_blend_convexity(context, edge) == SSI_EDGE_SMOOTH)
        return ssi_field_measure(&fields[0], point) ? fields[0].foot.point : (vec3){NAN, NAN, NAN};
    return ssi_fields_meet(fields, tangent, context->tolerance, &point) ? point : (vec3){NAN, NAN, NAN};
}

double ssi_wedge_depth(const blend_strip *strip, const strip_place *place, vec3 point, double slack)
{
    /* The far sheet of a curved support bounds no wedge. */
    const double near =
        2 * strip->width - distance(point, lerp(place->at.contacts[0], place->at.contacts[1], 0.5));
    double depth = lesser(lesser(place->height + slack, near), lesser(place->inward[0], place->inward[1]));
    for (int side = 0; side < 2 && depth > -slack; ++side) {
        const blend_support *support = &strip->tool.supports[side];
        carrier_foot foot = ssi_strip_guide(strip, place->t, side);
        if (!support->is_pivot && ssi_carrier_foot(&support->surface, point, &foot))
            depth = lesser(depth, strip->tool.side * foot.height + slack);
    }
    return depth;
}

static edge_sample sample_at(const edge_scan *scan, double position)
{
    const vec3 point = ssi_blend_edge_point(scan->context, scan->edge, position);
    if (isnan(point.x))
        return (edge_sample){position, point, NAN, point};
    const strip_place place = ssi_strip_locate(scan->strip, point, NULL);
    return (edge_sample){position, point, scan->side < 0 ? place.height : place.inward[scan->side],
                         section_coordinates(&place, point)};
}

/* Regula falsi, in which an end that stays has its value halved. */
static edge_sample find_root(const edge_scan *scan, edge_sample inside, edge_sample outside)
{
    edge_sample ends[2] = {outside, inside};
    edge_sample root = outside;
    for (int i = 0, last = -1; i < ROOT_STEPS && fabs(root.value) > 1e-3 * scan->context->tolerance; ++i) {
        root = sample_at(scan, ends[0].position + (ends[1].position - ends[0].position) * ends[0].value /
                                                      (ends[0].value - ends[1].value));
        const int moved = root.value > 0;
        ends[moved] = root;
        ends[!moved].value /= moved == last ? 2 : 1;
        last = moved;
    }
    return root;
}

/* Moves a hit from a loose edge to where the surfaces themselves meet. */
static void tighten(const edge_scan *scan, edge_hit *hit)
{
    blend_context *context = scan->context;
    const size_t *faces = context->edit.edges.items[scan->edge].faces;
    const size_t other = faces[hit->side >= 0 && faces[0] == scan->strip->tool.supports[hit->side].face];
    distance_field fields[2] = {{.surface = ssi_edit_carrier(&context->edit, other)},
                                {.strip = scan->strip, .t = hit->t}};
    if (!fields[0].surface || ssi_blend_convexity(context, scan->edge) == SSI_EDGE_SMOOTH)
        return;
    vec3 point = hit->point;
    double t = hit->t;
    if (hit->side >= 0) {
        blend_strip fixed = *scan->strip;
        fixed.steps[0] = fixed.steps[1] = 0;
        if (!ssi_contact_meets(context, &fixed, hit->side, fields[0], -1, &t))
            return;
        point = ssi_strip_section(scan->strip, t).contacts[hit->side];
    } else {
        distance_field third = {.surface = ssi_edit_carrier(&context->edit, faces[1])};
        if (!third.surface || !ssi_field_measure(&third, point))
            return;
        point = third.foot.point;
        if (!ssi_fields_meet(fields, third.foot.normal, context->tolerance, &point))
            return;
        t = fields[1].t;
    }
    if (distance(point, hit->point) <= HIT_REACH * scan->snap) {
        hit->point = point;
        hit->t = t;
    }
}

static bool add_hit(const edge_scan *scan, edge_sample inside, edge_sample outside)
{
    const edit_edge *edge = &scan->context->edit.edges.items[scan->edge];
    const int end = outside.position > inside.position;
    const bool at_vertex =
        outside.position == curve_parameter(&edge->curve, end) && outside.value >= -scan->snap;
    const edge_sample root = outside.value >= 0 || at_vertex ? outside : find_root(scan, inside, outside);
    if (isnan(root.value))
        return true;
    const strip_place place = ssi_strip_locate(scan->strip, root.point, NULL);
    edge_hit hit = {scan->edge,
                    root.position,
                    end,
                    at_vertex ? edge->ends[end] : SSI_NO_INDEX,
                    scan->side < 0 ? root.point : place.at.contacts[scan->side],
                    place.t,
                    scan->side,
                    scan->band};
    const double reach = HIT_REACH * scan->snap;
    if (scan->side < 0 ? fabs(place.height) > reach || lesser(place.inward[0], place.inward[1]) <= scan->snap
                       : distance(root.point, hit.point) > reach)
        return true;
    tighten(scan, &hit);
    return ARRAY_PUSH(scan->context->memory, *scan->hits, hit);
}

static bool scan_between(const edge_scan *scan, edge_sample a, edge_sample b, int depth)
{
    const double length = distance(a.point, b.point);
    const double travel =
        depth < SMOOTH_DEPTH ? length : lesser(length, distance(a.in_section, b.in_section));
    const bool crosses = (a.value > scan->snap) != (b.value > scan->snap);
    if (isnan(a.value + b.value) ||
        (depth >= LEAST_DEPTH && !crosses &&
         fabs(a.value - scan->snap) + fabs(b.value - scan->snap) > SLACKNESS * travel))
        return true;
    const bool linear = scan->side >= 0 && scan->strip->motion == STRIP_SLIDES &&
                        scan->context->edit.edges.items[scan->edge].shape.type == SSI_SHAPE_LINE;
    if (linear || depth == MOST_DEPTH ||
        (depth >= LEAST_DEPTH && travel <= FINEST_SHARE * scan->strip->width))
        return !crosses || (a.value > scan->snap ? add_hit(scan, a, b) : add_hit(scan, b, a));
    const edge_sample middle = sample_at(scan, (a.position + b.position) / 2);
    return scan_between(scan, a, middle, depth + 1) && scan_between(scan, middle, b, depth + 1);
}

static bool is_in_wedge(const edge_scan *scan, vec3 point)
{
    const strip_place place = ssi_strip_locate(scan->strip, point, NULL);
    return ssi_wedge_depth(scan->strip, &place, point, 2 * scan->snap) >= -scan->snap;
}

static bool touches_band(const blend_context *context, const blend_band *band, size_t vertex)
{
    for (size_t i = context->first_end[vertex]; i < context->first_end[vertex + 1]; ++i)
        if (context->band_of[context->ends[i] / 2] == band)
            return true;
    return false;
}

/* An edge that comes from outside to a vertex under the blend may go on to the strip, as its faces grow. A
 * smooth edge that leaves the band and ends under the blend tells where a contact that is off its face
 * changes support. */
static bool scan_beyond(const edge_scan *scan, int end, edge_sample tip, bool between_supports)
{
    blend_context *context = scan->context;
    const edit_edge *edge = &context->edit.edges.items[scan->edge];
    const double sense = end ? 1 : -1;
    if (!(tip.value > scan->snap) || edge->ends[0] == edge->ends[1] || !is_in_wedge(scan, tip.point))
        return true;
    const double back = lesser(greater(FINEST_SHARE * scan->strip->width, HIT_REACH * scan->snap) /
                                   norm(spline_tangent(&edge->curve, tip.position)),
                               curve_high(&edge->curve) - curve_low(&edge->curve));
    if (between_supports ? !touches_band(context, scan->band, edge->ends[!end])
                         : is_in_wedge(scan, curve_point(&edge->curve, tip.position - sense * back)))
        return true;
    const bool conic = edge->shape.type == SSI_SHAPE_CIRCLE || edge->shape.type == SSI_SHAPE_ELLIPSE;
    const double room =
        conic ? (FULL_TURN - edge->shape.range[1] + edge->shape.range[0]) * edge->shape.radius : HUGE_VAL;
    const double most = lesser(CAP_OVERRUN * scan->strip->width, room);
    const double first = lesser(scan->strip->width, conic ? edge->shape.radius : HUGE_VAL) / 8;
    const size_t known = scan->hits->count;
    edge_sample last = tip;
    for (double length = 0; length < most && last.value > scan->snap;) {
        length = lesser(length + greater(first, length / 4), most);
        const edge_sample next = sample_at(scan, tip.position + sense * length);
        if (next.value <= scan->snap && !add_hit(scan, last, next))
            return false;
        last = next;
    }
    if (scan->hits->count > known && !between_supports)
        scan->hits->items[known].keeps_above = !end;
    return true;
}

static bool scan_edge(const edge_scan *scan, bool between_supports)
{
    const ssi_spline *curve = &scan->context->model->edges[scan->edge].curve;
    const edge_sample start = sample_at(scan, curve_low(curve));
    const size_t stride = 1 + ssi_spline_span_count(curve) / MOST_STRETCHES;
    edge_sample last = start;
    for (size_t span = curve->degree, count = 0; span < curve->count; ++span) {
        if (!curve_has_span(curve, span) ||
            (++count % stride != 0 && curve->knots[span + 1] < curve_high(curve)))
            continue;
        const edge_sample next = sample_at(scan, curve->knots[span + 1]);
        const bool flat = curve->degree == 1 && stride == 1;
        const bool far =
            curve->degree > 2 && stride == 1 && curve->count > 16 &&
            lesser(fabs(last.value), fabs(next.value)) > 2 * box_diagonal(ssi_spline_span_box(curve, span)) &&
            last.value * next.value > 0;
        if (!far && !scan_between(scan, last, next, flat ? LEAST_DEPTH : 0))
            return false;
        last = next;
    }
    return scan_beyond(scan, 0, start, between_supports) && scan_beyond(scan, 1, last, between_supports) &&
           blend_goes_on(scan->context);
}

/* Whether an edge is of the kind that is sought, and which contact it may cross. */
static bool select_edge(edge_scan *scan, size_t face, int side)
{
    blend_context *context = scan->context;
    const edit_edge *edge = &context->edit.edges.items[scan->edge];
    const blend_band *own = context->band_of[scan->edge];
    if (!edit_edge_bounds(edge) || edge->faces[0] == SSI_NO_INDEX || edge->faces[1] == SSI_NO_INDEX ||
        (own && !own->waits))
        return false;
    scan->side = -1;
    for (int i = 0; i < 2; ++i) {
        const size_t support = scan->strip->tool.supports[i].face;
        if (support == face || (scan->side < 0 && support == edge->faces[edge->faces[0] == face]))
            scan->side = i;
    }
    scan->snap = ssi_blend_snap(context, scan->edge);
    const bool smooth = scan->side >= 0 && ssi_blend_convexity(context, scan->edge) == SSI_EDGE_SMOOTH;
    for (int end = 0; end < 2 && smooth; ++end)
        if (scan->band->ends[end].cusp == scan->edge)
            return side < 0;
    return smooth == (side >= 0);
}

/* A tie takes the place of an old edge that it lies along. */
static bool add_tie(blend_context *context, const edge_hit *tie, size_t face, hit_list *hits)
{
    for (size_t i = hits->count; i-- > 0;) {
        const edge_hit *hit = &hits->items[i];
        if (hit->edge < context->model->edge_count &&
            distance(hit->point, tie->point) <= 2 * ssi_blend_snap(context, hit->edge))
            hits->items[i] = hits->items[--hits->count];
    }
    const size_t *faces = context->edit.edges.items[tie->edge].faces;
    return (faces[0] != face && faces[1] != face) || ARRAY_PUSH(context->memory, *hits, *tie);
}

bool ssi_blend_find_hits(blend_context *context, const blend_band *band, const blend_strip *strip,
                         size_t face, int side, hit_list *hits)
{
    const ssi_face *own = &context->model->faces[face];
    edge_scan scan = {context, band, strip, .hits = hits};
    hits->count = 0;
    for (const ssi_loop *loop = own->loops; loop < own->loops + own->loop_count; ++loop)
        for (size_t i = 0; i < loop->count; ++i) {
            scan.edge = loop->coedges[i].edge;
            if (scan.edge != SSI_NO_INDEX && select_edge(&scan, face, side) && !scan_edge(&scan, side >= 0))
                return false;
        }
    for (int i = 0; i < 4 && side < 0 && !band->closed; ++i) {
        const edge_hit *tie = &band->ends[i / 2].ties[i % 2];
        if (tie->band && strip == &outer_strip(band, i / 2)->strip && !add_tie(context, tie, face, hits))
            return false;
    }
    return true;
}

static double contact_value(const blend_strip *strip, int contact, distance_field *field, int side, double t)
{
    const vec3 point = ssi_strip_section(strip, t).contacts[contact];
    if (!ssi_field_measure(field, point))
        return NAN;
    return side < 0 ? field->foot.height : ssi_strip_locate(field->strip, point, &field->t).inward[side];
}

bool ssi_contact_meets(blend_context *context, blend_strip *strip, int contact, distance_field field,
                       int side, double *t)
{
    const double most = lesser(2 * strip->width / strip->pace, strip->motion == STRIP_TURNS ? 0.5 : HUGE_VAL);
    for (int i = 0; i < CONTACT_STEPS; ++i) {
        ssi_strip_grow_to(strip, *t, context->memory);
        const double value = contact_value(strip, contact, &field, side, *t);
        if (!(fabs(value) > 1e-3 * context->tolerance))
            return !isnan(value);
        const double nudge = 1e-5 * most;
        const double step = value * nudge / (value - contact_value(strip, contact, &field, side, *t + nudge));
        if (isnan(step))
            return false;
        *t += clamp(step, -most, most);
    }
    return false;
}
