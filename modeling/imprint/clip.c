/* The parts of the intersection curves of two faces that become edges. */
#include "modeling/imprint/clip.h"
#include "kernel/curve/spline.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"
#include "modeling/imprint/subcurve.h"

/* A vertex in the shadow of an edge is where curves branch off that edge. */
static size_t point_of_vertex(clipper *clip, const ssi_graph_vertex *place)
{
    shadow_foot foot;
    if (!ssi_shadow_holds(&clip->shadow, place, &foot))
        return ssi_imprint_add_point(clip->work, vec3_load(place->xyz), 0);
    return foot.point != SSI_NO_INDEX ? foot.point : ssi_imprint_point_on_edge(clip->work, foot.edge, foot.t);
}

static size_t vertex_at(const ssi_graph_curve *curve, double t)
{
    return t == curve_low(&curve->curve)    ? curve->start
           : t == curve_high(&curve->curve) ? curve->end
                                            : SSI_NO_INDEX;
}

/* All splits at one parameter are one point, and so is the vertex there. */
static size_t point_at(clipper *clip, const clipped_curve *clipped, double t)
{
    imprint *work = clip->work;
    const size_t vertex = vertex_at(clipped->curve, t);
    size_t point = vertex == SSI_NO_INDEX ? SSI_NO_INDEX : clip->vertex_points[vertex];
    for (const curve_split *split = clipped->splits.items;
         split < clipped->splits.items + clipped->splits.count; ++split) {
        if (split->t != t || (split->point == SSI_NO_INDEX && split->edge == SSI_NO_INDEX))
            continue;
        const size_t own = split->point != SSI_NO_INDEX ? imprint_cluster(work, split->point)
                           : point != SSI_NO_INDEX      ? point
                                                   : ssi_imprint_point_on_edge(work, split->edge, split->s);
        if (own == SSI_NO_INDEX ||
            (split->point == SSI_NO_INDEX && !ssi_imprint_split_edge(work, split->edge, split->s, own)))
            return SSI_NO_INDEX;
        point = point == SSI_NO_INDEX ? own : point;
        if (imprint_cluster(work, point) != imprint_cluster(work, own) &&
            !ssi_imprint_merge_points(work, imprint_cluster(work, point), imprint_cluster(work, own)))
            return SSI_NO_INDEX;
    }
    if (point == SSI_NO_INDEX) {
        const ssi_graph_vertex place = ssi_subcurve_vertex_at(clipped->curve, t, SSI_VERTEX_BRANCH);
        point = point_of_vertex(clip, &place);
    }
    if (vertex != SSI_NO_INDEX)
        clip->vertex_points[vertex] = point;
    return point == SSI_NO_INDEX ? point : imprint_cluster(work, point);
}

/* The range of an edge on which a part that ends at `t` would end. */
static size_t range_at(const clipper *clip, const clipped_curve *clipped, double t)
{
    const size_t vertex = vertex_at(clipped->curve, t);
    bool free = vertex != SSI_NO_INDEX && clip->vertex_points[vertex] == SSI_NO_INDEX;
    for (const curve_split *split = clipped->splits.items;
         split < clipped->splits.items + clipped->splits.count; ++split) {
        const size_t range = split->t == t
                                 ? ssi_shadow_range_at(&clip->shadow, split->point, split->edge, split->s)
                                 : SSI_NO_INDEX;
        if (range != SSI_NO_INDEX)
            return range;
        free = free && !(split->t == t && split->edge != SSI_NO_INDEX);
    }
    const ssi_graph_vertex place = ssi_subcurve_vertex_at(clipped->curve, t, SSI_VERTEX_BRANCH);
    shadow_foot foot;
    if (free)
        return ssi_shadow_holds(&clip->shadow, &place, &foot) ? foot.range : SSI_NO_INDEX;
    return vertex == SSI_NO_INDEX
               ? vertex
               : ssi_shadow_range_at(&clip->shadow, clip->vertex_points[vertex], SSI_NO_INDEX, 0);
}

/* A part in the shadow of edges is those edges, provided that they join its ends. */
static bool is_shadow(clipper *clip, const clipped_curve *clipped, double from, double to)
{
    for (size_t i = 0; i < PROBE_COUNT; ++i) {
        const ssi_graph_vertex probe =
            ssi_subcurve_vertex_at(clipped->curve, probe_parameter(from, to, i), SSI_VERTEX_BRANCH);
        if (!ssi_shadow_holds(&clip->shadow, &probe, NULL))
            return false;
    }
    return ssi_shadow_joins(&clip->shadow, range_at(clip, clipped, from), range_at(clip, clipped, to));
}

/* A curve along Na x Nb has the back of B to its left on A, and the front of A to its left on B. */
static new_curve describe_part(const clipper *clip, const ssi_graph_curve *curve, size_t number, double t)
{
    const ssi_graph_vertex middle = ssi_subcurve_vertex_at(curve, t, SSI_VERTEX_BRANCH);
    new_curve made = {.whole = curve,
                      .faces = {clip->pair->faces[0], clip->pair->faces[1]},
                      .sine = norm(cross(ssi_face_normal_at(clip->faces[0], middle.on_a),
                                         ssi_face_normal_at(clip->faces[1], middle.on_b))),
                      .pair = clip->index,
                      .number = number};
    for (int side = 0; side < 2 && curve->contact == SSI_CONTACT_TRANSVERSAL; ++side)
        made.left[side] = (side == 0) == clip->faces[1 - side]->reversed ? SIDE_FRONT : SIDE_BACK;
    return made;
}

static bool add_part(clipper *clip, size_t number, const curve_split splits[2])
{
    const clipped_curve *clipped = &clip->curves.items[number];
    edge_split ends[2];
    for (int end = 0; end < 2; ++end) {
        ends[end] = (edge_split){splits[end].t, point_at(clip, clipped, splits[end].t)};
        if (ends[end].point == SSI_NO_INDEX)
            return false;
    }
    ends[0].point = imprint_cluster(clip->work, ends[0].point);
    const new_curve made = describe_part(clip, clipped->curve, number, (ends[0].t + ends[1].t) / 2);
    return ssi_imprint_add_edge(clip->work, &made, ends);
}

/* The points at the ends of a part that is left to the edges must be on those edges. */
static bool take_part(clipper *clip, size_t number, const curve_split splits[2])
{
    const clipped_curve *clipped = &clip->curves.items[number];
    if (!(splits[0].t < splits[1].t) ||
        !ssi_clip_lies_in_faces(clip, clipped->curve, (splits[0].t + splits[1].t) / 2))
        return true;
    if (!is_shadow(clip, clipped, splits[0].t, splits[1].t))
        return add_part(clip, number, splits);
    for (const curve_split *split = clipped->splits.items;
         split < clipped->splits.items + clipped->splits.count; ++split)
        if ((split->t == splits[0].t || split->t == splits[1].t) && split->point != SSI_NO_INDEX &&
            point_at(clip, clipped, split->t) == SSI_NO_INDEX)
            return false;
    return true;
}

static bool clip_curves(clipper *clip)
{
    if (!ssi_clip_split_curves(clip))
        return false;
    for (size_t i = 0; i < clip->curves.count; ++i) {
        const clipped_curve *clipped = &clip->curves.items[i];
        for (const curve_split *split = clipped->splits.items;
             split + 1 < clipped->splits.items + clipped->splits.count; ++split)
            if (!ssi_imprint_proceed(clip->work) || !take_part(clip, i, split))
                return false;
    }
    return true;
}

/* Only a survey has a use for a point where the faces touch. */
static bool add_touches(clipper *clip)
{
    imprint *work = clip->work;
    for (size_t i = 0; imprint_is_survey(work) && i < ssi_result_vertex_count(clip->pair->result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(clip->pair->result, i);
        if (vertex->kind != SSI_VERTEX_TOUCH ||
            ssi_face_locate(clip->faces[0], vertex->on_a, NULL) != SSI_INSIDE ||
            ssi_face_locate(clip->faces[1], vertex->on_b, NULL) != SSI_INSIDE ||
            ssi_shadow_reaches(&clip->shadow, vertex))
            continue;
        const size_t point = ssi_imprint_add_point(work, vec3_load(vertex->xyz), 0);
        if (point == SSI_NO_INDEX || !ssi_imprint_put_on_face(work, point, clip->pair->faces[0], 0) ||
            !ssi_imprint_put_on_face(work, point, clip->pair->faces[1], 0))
            return false;
    }
    return true;
}

/* A face's own edges cannot be found to pierce it, so its curves with itself are clipped as cuts are. */
static bool add_unclipped(clipper *clip, size_t number)
{
    const ssi_graph_curve *curve = clip->curves.items[number].curve;
    new_curve made = describe_part(clip, curve, number, curve_parameter(&curve->curve, 0.5));
    edge_split ends[2] = {{curve_low(&curve->curve), 0}, {curve_high(&curve->curve), 0}};
    made.unclipped = true;
    for (int end = 0; end < 2; ++end) {
        size_t *point = &clip->vertex_points[end ? curve->end : curve->start];
        if (*point == SSI_NO_INDEX)
            *point = ssi_imprint_add_point(clip->work, curve_end(&curve->curve, end), 0);
        ends[end].point = *point;
    }
    return ssi_imprint_proceed(clip->work) && ssi_imprint_add_edge(clip->work, &made, ends);
}

static bool add_curve(clipper *clip, const ssi_graph_curve *curve)
{
    const clipped_curve clipped = {.curve = curve, .box = ssi_spline_box(&curve->curve)};
    return ARRAY_PUSH(&clip->work->memory, clip->curves, clipped);
}

static bool list_curves(clipper *clip)
{
    imprint *work = clip->work;
    const ssi_result *result = clip->pair->result;
    const ssi_graph_curve *line = NULL;
    clip->curves.count = 0;
    for (size_t i = 0; result && i < ssi_result_curve_count(result); ++i)
        if (!add_curve(clip, ssi_result_curve(result, i)))
            return false;
    if (!result && clip->pair->zones.count + clip->points.count > 0 &&
        (!ssi_line_of_planes(&work->memory, clip->faces, &line) || (line && !add_curve(clip, line))))
        return false;
    clip->vertex_points =
        indices_filled(&work->memory, result ? ssi_result_vertex_count(result) : 2, SSI_NO_INDEX);
    return clip->vertex_points != NULL;
}

static bool clip_pair(clipper *clip)
{
    imprint *work = clip->work;
    const face_pair *pair = clip->pair = &work->pairs.items[clip->index];
    const imprint_face *a = &work->faces[pair->faces[0]], *b = &work->faces[pair->faces[1]];
    const bool self = work->task->purpose == FOR_SELF;
    if (pair->result ? ssi_result_vertex_count(pair->result) == 0
                     : self || pair->same_surface || a->copy != SSI_NO_INDEX || b->copy != SSI_NO_INDEX)
        return true;
    clip->faces[0] = a->source;
    clip->faces[1] = b->source;
    if ((!self && !ssi_imprint_common_points(work, pair, &clip->points)) || !list_curves(clip))
        return false;
    if (!pair->result && clip->curves.count == 0)
        return true;
    if (!ssi_shadow_cast(&clip->shadow, pair, &clip->points) || (pair->result && !add_touches(clip)))
        return false;
    for (size_t i = 0; self && i < clip->curves.count; ++i)
        if (!add_unclipped(clip, i))
            return false;
    return self || clip_curves(clip);
}

bool ssi_imprint_clip_curves(imprint *work)
{
    clipper clip = {.work = work, .shadow.work = work};
    for (; clip.index < work->pairs.count; ++clip.index)
        if (!ssi_imprint_proceed(work) || !clip_pair(&clip))
            return false;
    return true;
}
