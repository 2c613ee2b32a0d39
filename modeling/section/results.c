/* The results of a survey, read from an imprint: a pair's curves are the segments that lie on both its faces,
 * and its touches the points there that no curve accounts for. */
#include "fitting/polyline.h"
#include "kernel/base/sort.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/subcurve.h"
#include "modeling/section/survey.h"
#include "ssi/result_record.h"

#include <string.h>

typedef struct survey_reader {
    imprint *work;
    ssi_survey *survey;
    pair_contents *contents; /* For each pair. */
    size_t *owners;          /* For each segment, the pair whose curve is in the wires. */
    bool *accounted;         /* For each point: a curve, an overlap or a touch has it. */
    size_t *sets;            /* Of the points that are one node. */
    size_t *nodes;           /* For each set. */
    size_t next_unresolved;
} survey_reader;

/* The result of one pair. Its arrays lie in the survey. */
typedef struct result_draft {
    size_t pair;
    index_list points;   /* For each vertex. */
    index_list segments; /* For each curve. */
    ARRAY_OF(ssi_graph_vertex) vertices;
    ARRAY_OF(ssi_graph_curve) curves;
    ARRAY_OF(ssi_graph_overlap) overlaps;
    ARRAY_OF(ssi_unresolved) unresolved;
    index_list nodes;
} result_draft;

/* What the pairs have */

static bool bounds_both(const imprint_edge *edge, const face_pair *pair)
{
    return edge->source && list_holds(&edge->faces, pair->faces[0]) &&
           list_holds(&edge->faces, pair->faces[1]);
}

/* The edges that two faces of one model share are no intersections, and nor are a face's own in it. */
static bool is_shared_edge(const imprint *work, const face_pair *pair, size_t index)
{
    const imprint_segment *segment = &work->segments.items[index];
    const index_list *edges = &work->points.items[segment->ends[0]].edges;
    for (size_t i = 0; i < edges->count; ++i) {
        const imprint_edge *edge = &work->edges.items[edges->items[i]];
        for (size_t k = 0; bounds_both(edge, pair) && k + 1 < edge->splits.count; ++k)
            if (work->segments.items[edge->first_segment + k].same == index)
                return true;
    }
    return false;
}

static bool is_shared_vertex(const imprint *work, const face_pair *pair, size_t point)
{
    const index_list *edges = &work->points.items[point].edges;
    for (size_t i = 0; i < edges->count * edges->count && !work->task->operands[1].model; ++i) {
        const imprint_edge *a = &work->edges.items[edges->items[i / edges->count]];
        const imprint_edge *b = &work->edges.items[edges->items[i % edges->count]];
        if (!a->source || !b->source || !list_holds(&a->faces, pair->faces[0]) ||
            !list_holds(&b->faces, pair->faces[1]))
            continue;
        for (int end = 0; end < 2; ++end) {
            const size_t vertex = end ? a->source->end : a->source->start;
            if (a == b || (imprint_vertex_point(work, 0, vertex) == point &&
                           (b->source->start == vertex || b->source->end == vertex)))
                return true;
        }
    }
    return false;
}

static void account_for(survey_reader *reader, const index_list *segments, size_t owner)
{
    for (size_t i = 0; i < segments->count; ++i) {
        const size_t *ends = reader->work->segments.items[segments->items[i]].ends;
        reader->accounted[ends[0]] = reader->accounted[ends[1]] = true;
        if (reader->owners[segments->items[i]] == SSI_NO_INDEX)
            reader->owners[segments->items[i]] = owner;
    }
}

/* An edge that lies in a face for no longer than the zone of a crossing only crosses it, so its ends are one
 * node. */
static bool join_across(survey_reader *reader, size_t index)
{
    const imprint *work = reader->work;
    const imprint_segment *segment = &work->segments.items[index];
    const imprint_point *start = &work->points.items[segment->ends[0]],
                        *end = &work->points.items[segment->ends[1]];
    const vec3 middle = curve_middle(&segment->curve);
    if (reader->owners[index] != SSI_NO_INDEX || !work->edges.items[segment->edge].source ||
        distance(start->xyz, middle) + distance(middle, end->xyz) >
            CONTACT_GAP * (start->tolerance + end->tolerance + work->tolerance))
        return false;
    unite_sets(reader->sets, segment->ends[0], segment->ends[1]);
    return true;
}

/* A segment belongs to the first pair that it bounds an overlap of, or else to the first that has it. */
static bool find_contents(survey_reader *reader)
{
    imprint *work = reader->work;
    for (size_t i = 0; i < work->pairs.count; ++i) {
        const face_pair *pair = &work->pairs.items[i];
        pair_contents *contents = &reader->contents[i];
        if (!ssi_imprint_proceed(work) || !ssi_imprint_common_points(work, pair, &contents->points) ||
            !ssi_imprint_common_segments(work, pair, &contents->points, &contents->segments))
            return false;
        index_list *segments = &contents->segments;
        for (size_t k = segments->count; work->task->purpose == FOR_SELF && k-- > 0;)
            if (is_shared_edge(work, pair, segments->items[k]))
                segments->items[k] = segments->items[--segments->count];
        if (!ssi_survey_find_overlaps(work, i, contents))
            return false;
        for (size_t k = 0; k < contents->overlaps.count; ++k)
            account_for(reader, &contents->overlaps.items[k].segments, i);
    }
    for (size_t i = 0; i < work->pairs.count; ++i) {
        pair_contents *contents = &reader->contents[i];
        size_t count = 0;
        account_for(reader, &contents->inner, SSI_NO_INDEX);
        for (size_t k = 0; k < contents->segments.count; ++k) {
            const size_t segment = contents->segments.items[k];
            if (!list_holds(&contents->inner, segment) &&
                !is_shared_edge(work, &work->pairs.items[i], segment) && !join_across(reader, segment))
                contents->segments.items[count++] = segment;
        }
        contents->segments.count = count;
        account_for(reader, &contents->segments, i);
    }
    return true;
}

/* One result */

/* Returns the vertex for a point, which is added as given if there is none; SSI_NO_INDEX when memory runs
 * out. */
static size_t vertex_for(survey_reader *reader, result_draft *draft, size_t point,
                         const ssi_graph_vertex *vertex)
{
    ssi_survey *survey = reader->survey;
    for (size_t i = draft->points.count; i-- > 0;)
        if (draft->points.items[i] == point)
            return i;
    size_t *number = &reader->nodes[set_of(reader->sets, point)];
    if (*number == SSI_NO_INDEX) {
        ssi_node node = {.valence = 0};
        vec3_store(reader->work->points.items[point].xyz, node.xyz);
        *number = survey->nodes.count;
        if (!ARRAY_PUSH(&survey->memory, survey->nodes, node))
            return SSI_NO_INDEX;
    }
    ssi_node *node = &survey->nodes.items[*number];
    node->tolerance = greater(node->tolerance, distance(vec3_load(node->xyz), vec3_load(vertex->xyz)));
    return ARRAY_PUSH(&reader->work->memory, draft->points, point) &&
                   ARRAY_PUSH(&survey->memory, draft->nodes, *number) &&
                   ARRAY_PUSH(&survey->memory, draft->vertices, *vertex)
               ? draft->points.count - 1
               : SSI_NO_INDEX;
}

/* Curves that meet at a loose vertex end apart, and are then drawn together. */
static bool end_at_vertices(survey_reader *reader, result_draft *draft, const size_t points[2],
                            const ssi_vertex_kind kinds[2], ssi_graph_curve *curve)
{
    imprint *work = reader->work;
    for (int end = 0; end < 2; ++end) {
        const double t = end ? curve_high(&curve->curve) : curve_low(&curve->curve);
        const ssi_graph_vertex own = ssi_subcurve_vertex_at(curve, t, kinds[end]);
        const size_t index = *(end ? &curve->end : &curve->start) =
            vertex_for(reader, draft, points[end], &own);
        if (index == SSI_NO_INDEX)
            return false;
        const vec3 xyz = vec3_load(draft->vertices.items[index].xyz);
        const double move = distance(xyz, vec3_load(own.xyz));
        if (move <= work->accuracy)
            continue;
        if (!ssi_curve_move_end(&work->memory, &curve->curve, end, xyz, move))
            return false;
        curve->deviation += move;
        curve->shape.type = SSI_SHAPE_NONE;
    }
    return true;
}

static bool add_curve(survey_reader *reader, result_draft *draft, size_t segment, bool bounds_overlap)
{
    imprint *work = reader->work;
    ssi_survey *survey = reader->survey;
    ssi_graph_curve curve;
    size_t points[2];
    ssi_vertex_kind kinds[2];
    const double chord = work->task->options.optimisation_tolerance;
    const survey_link link = {survey->pairs.count, draft->curves.count};
    return ssi_imprint_proceed(work) &&
           ssi_survey_curve(work, draft->pair, segment, bounds_overlap, &curve, points, kinds) &&
           end_at_vertices(reader, draft, points, kinds, &curve) &&
           ssi_subcurve_keep(&survey->memory, &curve) &&
           (!(chord > 0) ||
            ssi_fit_polyline(&survey->memory, &curve.curve, chord, &curve.polyline, &curve.polyline_count)) &&
           (reader->owners[segment] != draft->pair || ARRAY_PUSH(&survey->memory, survey->links, link)) &&
           ARRAY_PUSH(&work->memory, draft->segments, segment) &&
           ARRAY_PUSH(&survey->memory, draft->curves, curve);
}

static bool add_overlap(survey_reader *reader, result_draft *draft, const face_overlap *overlap)
{
    arena *memory = &reader->survey->memory;
    ssi_graph_overlap area = overlap->area;
    size_t *curves = ssi_arena_take(memory, overlap->segments.count, sizeof *curves);
    area.curves = curves;
    area.curve_count = overlap->segments.count;
    for (size_t i = 0; curves && i < area.curve_count; ++i) {
        curves[i] = draft->curves.count;
        if (!add_curve(reader, draft, overlap->segments.items[i], true))
            return false;
    }
    return curves && ARRAY_PUSH(memory, draft->overlaps, area);
}

static bool add_touch(survey_reader *reader, result_draft *draft, size_t index)
{
    imprint *work = reader->work;
    const face_pair *pair = &work->pairs.items[draft->pair];
    const imprint_point *point = &work->points.items[index];
    if (reader->accounted[index] || !point->contact || is_shared_vertex(work, pair, index))
        return true;
    ssi_graph_vertex touch = {.kind = SSI_VERTEX_TOUCH};
    vec3_store(point->xyz, touch.xyz);
    for (int side = 0; side < 2; ++side)
        (void)ssi_chart_invert(ssi_imprint_chart(work, pair->faces[side]), point->xyz,
                               side ? touch.on_b : touch.on_a);
    if (work->task->purpose == FOR_SELF) {
        /* Only the engine knows both places of a face that touches itself. */
        size_t i = 0;
        const ssi_graph_vertex *known = NULL;
        while (pair->result && (known = ssi_result_vertex(pair->result, i++)) != NULL &&
               !(known->kind == SSI_VERTEX_TOUCH &&
                 distance(vec3_load(known->xyz), point->xyz) <= point->tolerance + work->tolerance))
            continue;
        if (!known)
            return true;
        touch = *known;
    }
    reader->accounted[index] = true;
    return vertex_for(reader, draft, index, &touch) != SSI_NO_INDEX;
}

static int compare_unresolved(const void *a, const void *b)
{
    const unresolved_pair *first = a, *second = b;
    for (int side = 0; side < 2; ++side)
        if (first->faces[side] != second->faces[side])
            return compare_indices(first->faces[side], second->faces[side]);
    return 0;
}

/* Trouble between faces whose boxes are apart does no harm. */
static bool add_unresolved(survey_reader *reader, result_draft *draft)
{
    const imprint *work = reader->work;
    const size_t *faces = work->pairs.items[draft->pair].faces;
    const unresolved_pair key = {.faces = {faces[0], faces[1]}};
    for (; reader->next_unresolved < work->unresolved.count; ++reader->next_unresolved) {
        const unresolved_pair *entry = &work->unresolved.items[reader->next_unresolved];
        const int order = compare_unresolved(entry, &key);
        if (order > 0)
            break;
        if (order == 0 && !ARRAY_PUSH(&reader->survey->memory, draft->unresolved, entry->region))
            return false;
    }
    return true;
}

static bool draft_result(survey_reader *reader, result_draft *draft)
{
    const pair_contents *contents = &reader->contents[draft->pair];
    for (size_t i = 0; i < contents->overlaps.count; ++i)
        if (!add_overlap(reader, draft, &contents->overlaps.items[i]))
            return false;
    const index_list bounds = draft->segments;
    for (size_t i = 0; i < contents->segments.count; ++i) {
        const size_t segment = contents->segments.items[i];
        const index_list listed = {draft->segments.items, bounds.count, bounds.count};
        if (reader->owners[segment] == draft->pair && !list_holds(&listed, segment) &&
            !add_curve(reader, draft, segment, false))
            return false;
    }
    for (size_t i = 0; i < contents->points.count; ++i)
        if (!add_touch(reader, draft, contents->points.items[i]))
            return false;
    return add_unresolved(reader, draft);
}

static bool add_result(survey_reader *reader, size_t index)
{
    const imprint *work = reader->work;
    ssi_survey *survey = reader->survey;
    const face_pair *pair = &work->pairs.items[index];
    result_draft draft = {.pair = index};
    if (!draft_result(reader, &draft))
        return false;
    const bool sampled = work->faces[work->faces[pair->faces[0]].leader].cropped->sampled ||
                         work->faces[work->faces[pair->faces[1]].leader].cropped->sampled;
    ssi_result result = {.coverage = draft.unresolved.count ? SSI_COVERAGE_INCOMPLETE
                                     : sampled              ? SSI_COVERAGE_SAMPLED
                                                            : SSI_COVERAGE_COMPLETE,
                         .tolerance = work->tolerance,
                         .vertex_count = draft.vertices.count,
                         .vertices = draft.vertices.items,
                         .curve_count = draft.curves.count,
                         .curves = draft.curves.items,
                         .overlap_count = draft.overlaps.count,
                         .overlaps = draft.overlaps.items,
                         .unresolved_count = draft.unresolved.count,
                         .unresolved = draft.unresolved.items};
    if (pair->owner == index && pair->result)
        result.statistics = *ssi_result_statistics(pair->result);
    ssi_survey_add_statistics(&survey->statistics, &result.statistics);
    survey->coverage = result.coverage > survey->coverage ? result.coverage : survey->coverage;
    if (result.vertex_count + result.overlap_count + result.unresolved_count == 0)
        return true;
    for (size_t i = 0; i < result.curve_count; ++i)
        result.tolerance = greater(result.tolerance, result.curves[i].deviation);
    const ssi_face_pair found = {
        pair->faces[0], pair->faces[1] - work->first_face[work->faces[pair->faces[1]].operand],
        ssi_arena_copy(&survey->memory, &result, 1, sizeof result), draft.nodes.items};
    return found.result && ARRAY_PUSH(&survey->memory, survey->pairs, found);
}

bool ssi_survey_read_imprint(imprint *work, ssi_survey *survey)
{
    arena *memory = &work->memory;
    survey_reader reader = {.work = work,
                            .survey = survey,
                            .contents =
                                ssi_arena_take_zeroed(memory, work->pairs.count, sizeof(pair_contents)),
                            .owners = indices_filled(memory, work->segments.count, SSI_NO_INDEX),
                            .accounted = ssi_arena_take_zeroed(memory, work->points.count, sizeof(bool)),
                            .sets = make_sets(memory, work->points.count),
                            .nodes = indices_filled(memory, work->points.count, SSI_NO_INDEX)};
    if (!reader.contents || !reader.owners || !reader.accounted || !reader.sets || !reader.nodes ||
        !find_contents(&reader) ||
        !ssi_sort(&work->hook, work->unresolved.items, work->unresolved.count, sizeof(unresolved_pair),
                  compare_unresolved))
        return false;
    survey->tried_count = work->pairs.count;
    for (size_t i = 0; i < work->pairs.count; ++i)
        if (!add_result(&reader, i))
            return ssi_imprint_note(work, SSI_NO_MEMORY);
    return true;
}
