/* The areas where two faces coincide. The first is split along the segments that both have, and each piece
 * then lies in the second or does not. */
#include "modeling/imprint/on_face.h"
#include "modeling/section/survey.h"

enum {
    MOST_CHOICES = 8 /* Of a point inside a piece. */
};

static bool lies_in_other(imprint *work, const face_pair *pair, const imprint_piece *piece,
                          ssi_graph_overlap *area)
{
    const ssi_face *other = work->faces[pair->faces[1]].source;
    for (size_t choice = 0; choice < MOST_CHOICES; ++choice) {
        if (!ssi_face_inner_point(&piece->region, choice, area->on_a))
            continue;
        const surface_jet jet = ssi_surface_jet_at(piece->region.surface, area->on_a, 1);
        if (ssi_chart_invert(ssi_imprint_chart(work, pair->faces[1]), jet.point, area->on_b) >
            CONTACT_GAP * work->tolerance)
            return false;
        const ssi_location location = ssi_face_locate_within(other, area->on_b, work->tolerance);
        if (location == SSI_ON_BOUNDARY)
            continue;
        const surface_jet foot = ssi_surface_jet_at(other->surface, area->on_b, 1);
        area->same_normal = dot(cross(jet.du, jet.dv), cross(foot.du, foot.dv)) > 0;
        return location == SSI_INSIDE;
    }
    return false;
}

/* Splits a face along its boundary and some segments alone. The other traces are left as they were. */
static bool split_along(imprint *work, size_t index, const index_list *segments)
{
    imprint_face *face = &work->faces[index];
    const imprint_face whole = *face;
    const imprint_trace *traces = whole.traces.items;
    face->traces.items = NULL;
    face->traces.count = face->traces.capacity = 0;
    bool listed = true;
    for (size_t i = 0; i < whole.traces.count && traces[i].open[0] != traces[i].open[1]; ++i)
        listed = listed && ARRAY_PUSH(&work->memory, face->traces, traces[i]);
    for (size_t i = 0; i < segments->count; ++i) {
        const imprint_segment *segment = &work->segments.items[segments->items[i]];
        size_t slot = 0;
        while (segment->faces.items[slot] != index)
            ++slot;
        const imprint_trace *trace = &traces[segment->traces.items[slot]];
        listed =
            listed && (trace->open[0] != trace->open[1] || ARRAY_PUSH(&work->memory, face->traces, *trace));
    }
    work->pieces.count = 0;
    const bool split = listed && ssi_imprint_split_face(work, index);
    face->traces = whole.traces;
    return split;
}

static size_t uses_in_kept_pieces(const imprint *work, size_t segment, size_t *piece)
{
    size_t uses = 0;
    for (size_t i = 0; i < work->pieces.count; ++i)
        for (size_t k = 0; work->pieces.items[i].kept && k < work->pieces.items[i].coedge_count; ++k)
            if (work->pieces.items[i].coedges[k].edge == segment) {
                ++uses;
                *piece = i;
            }
    return uses;
}

/* Pieces that a seam of either face parts are one area. */
static bool gather_areas(imprint *work, const ssi_graph_overlap *areas, pair_contents *contents)
{
    size_t *sets = make_sets(&work->memory, work->pieces.count);
    size_t *numbers = indices_filled(&work->memory, work->pieces.count, SSI_NO_INDEX);
    if (!sets || !numbers)
        return false;
    for (size_t i = 0; i < work->pieces.count; ++i) {
        const imprint_piece *piece = &work->pieces.items[i];
        for (size_t k = 0, other = i; piece->kept && k < piece->coedge_count; ++k)
            if (piece->coedges[k].edge != SSI_NO_INDEX && work->pieces.count > 1 &&
                uses_in_kept_pieces(work, piece->coedges[k].edge, &other) > 1)
                unite_sets(sets, i, other);
    }
    for (size_t i = 0; i < work->pieces.count; ++i)
        if (work->pieces.items[i].kept && set_of(sets, i) == i) {
            numbers[i] = contents->overlaps.count;
            if (!ARRAY_PUSH(&work->memory, contents->overlaps, (face_overlap){.area = areas[i]}))
                return false;
        }
    for (size_t i = 0; i < contents->segments.count && contents->overlaps.count > 0; ++i) {
        const size_t segment = contents->segments.items[i];
        size_t piece = 0;
        const size_t uses = uses_in_kept_pieces(work, segment, &piece);
        const imprint_trace *trace = ssi_imprint_trace_on(work, segment, work->pieces.items[0].face);
        index_list *list =
            uses == 1 ? &contents->overlaps.items[numbers[set_of(sets, piece)]].segments : &contents->inner;
        const vec3 middle = curve_middle(&trace->pcurve);
        bool inside = uses > 0;
        for (size_t k = 0; !inside && trace->open[0] == trace->open[1] && k < work->pieces.count; ++k)
            inside = work->pieces.items[k].kept &&
                     ssi_face_locate(&work->pieces.items[k].region, (const double[2]){middle.x, middle.y},
                                     NULL) == SSI_INSIDE;
        if (!ssi_imprint_proceed(work) || (inside && !ARRAY_PUSH(&work->memory, *list, segment)))
            return false;
    }
    return true;
}

/* A face that overlaps itself has the engine's areas, with those of their curves that are in the face. */
static bool take_own_overlaps(imprint *work, const face_pair *pair, pair_contents *contents)
{
    const ssi_face *face = work->faces[pair->faces[0]].source;
    for (size_t i = 0; i < ssi_result_overlap_count(pair->result); ++i) {
        face_overlap overlap = {.area = *ssi_result_overlap(pair->result, i)};
        if (ssi_face_locate(face, overlap.area.on_a, NULL) != SSI_INSIDE ||
            ssi_face_locate(face, overlap.area.on_b, NULL) != SSI_INSIDE)
            continue;
        for (size_t k = 0; k < contents->segments.count * overlap.area.curve_count; ++k) {
            const size_t segment = contents->segments.items[k / overlap.area.curve_count];
            if (work->edges.items[work->segments.items[segment].edge].made->number ==
                    overlap.area.curves[k % overlap.area.curve_count] &&
                !ARRAY_PUSH(&work->memory, overlap.segments, segment))
                return false;
        }
        if (!ARRAY_PUSH(&work->memory, contents->overlaps, overlap))
            return false;
    }
    return true;
}

bool ssi_survey_find_overlaps(imprint *work, size_t index, pair_contents *contents)
{
    const face_pair *pair = &work->pairs.items[index];
    if (!pair->same_surface && !(pair->result && ssi_result_overlap_count(pair->result) > 0))
        return true;
    if (work->task->purpose == FOR_SELF)
        return take_own_overlaps(work, pair, contents);
    if (contents->points.count == 0 || !work->faces[pair->faces[0]].reached ||
        !work->faces[pair->faces[1]].reached)
        return true;
    const size_t unresolved = work->unresolved.count;
    if (!split_along(work, pair->faces[0], &contents->segments)) {
        work->unresolved.count = unresolved;
        (void)ssi_imprint_fail(work, pair->faces[0], pair->faces[1], (vec3){0, 0, 0},
                               "the bounds of an overlap do not close");
        return ssi_imprint_proceed(work);
    }
    ssi_graph_overlap *areas = ssi_arena_take_zeroed(&work->memory, work->pieces.count, sizeof *areas);
    for (size_t i = 0; areas && i < work->pieces.count; ++i)
        work->pieces.items[i].kept = lies_in_other(work, pair, &work->pieces.items[i], &areas[i]);
    return areas && gather_areas(work, areas, contents);
}
