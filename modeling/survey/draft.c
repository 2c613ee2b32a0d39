#include "modeling/survey/draft.h"

#include "kernel/curve/spline.h"
#include "modeling/survey/subcurve.h"

#include <string.h>

size_t ssi_draft_add_vertex(arena *memory, pair_draft *draft, const ssi_graph_vertex *point)
{
    const draft_vertex vertex = {.point = *point, .ties = {{no_spot(), no_spot()}}};
    return ARRAY_PUSH(memory, draft->vertices, vertex) ? draft->vertices.count - 1 : SSI_NO_INDEX;
}

draft_curve ssi_draft_curve(const ssi_graph_curve *curve, double tolerance)
{
    return (draft_curve){.curve = *curve,
                         .ties = {.along = {{.edge = SSI_NO_INDEX}, {.edge = SSI_NO_INDEX}}},
                         .reach = tolerance,
                         .overlap = SSI_NO_INDEX};
}

bool ssi_draft_curve_near(const draft_curve *curve, vec3 point, double reach)
{
    const ssi_spline *spline = &curve->curve.curve;
    return !curve->dropped && boxes_within(ssi_spline_box(spline), box_of_point(point), reach) &&
           distance(curve_point(spline, ssi_spline_nearest(spline, point)), point) <= reach;
}

size_t ssi_draft_number_vertices(const pair_draft *draft, size_t *numbers)
{
    for (size_t i = 0; i < draft->vertices.count; ++i)
        numbers[i] = draft->vertices.items[i].alone ? 0 : SSI_NO_INDEX;
    for (size_t i = 0; i < draft->curves.count; ++i) {
        const draft_curve *curve = &draft->curves.items[i];
        if (!curve->dropped)
            numbers[curve->curve.start] = numbers[curve->curve.end] = 0;
    }
    size_t count = 0;
    for (size_t i = 0; i < draft->vertices.count; ++i)
        if (numbers[i] != SSI_NO_INDEX)
            numbers[i] = count++;
    return count;
}

/* Makes `array` empty, with room for just `room` items. */
#define RESERVE(memory, array, room)                                                                         \
    ((array).count = 0, (array).capacity = (room),                                                           \
     (array).items = ssi_arena_take(memory, (array).capacity, sizeof(*(array).items)))

bool ssi_draft_keep(pair_work *work, arena *memory, arena *store, pair_draft *kept)
{
    const pair_draft *draft = &work->draft;
    size_t *numbers = ssi_arena_take(&work->memory, draft->vertices.count, sizeof *numbers);
    if (!numbers)
        return false;
    *kept = *draft;
    RESERVE(memory, kept->vertices, ssi_draft_number_vertices(draft, numbers));
    const bool meets = kept->vertices.capacity > 0;
    RESERVE(memory, kept->curves, meets ? draft->curves.count : 0);
    RESERVE(memory, kept->anchors, meets ? draft->anchors.count : 0);
    RESERVE(memory, kept->overlaps, draft->overlaps.count);
    RESERVE(memory, kept->unresolved, draft->unresolved.count);
    if (memory->failed)
        return false;
    for (size_t i = 0; i < draft->vertices.count; ++i)
        if (numbers[i] != SSI_NO_INDEX)
            kept->vertices.items[kept->vertices.count++] = draft->vertices.items[i];
    for (size_t i = 0; i < draft->curves.count; ++i) {
        if (draft->curves.items[i].dropped)
            continue;
        draft_curve *curve = &kept->curves.items[kept->curves.count++];
        *curve = draft->curves.items[i];
        curve->curve.start = numbers[curve->curve.start];
        curve->curve.end = numbers[curve->curve.end];
        if (!ssi_subcurve_keep(store, &curve->curve))
            return false;
    }
    for (size_t i = 0; i < draft->anchors.count; ++i) {
        node_anchor anchor = draft->anchors.items[i];
        anchor.vertex = numbers[anchor.vertex];
        if (anchor.vertex != SSI_NO_INDEX)
            kept->anchors.items[kept->anchors.count++] = anchor;
    }
    for (size_t i = 0; i < draft->overlaps.count; ++i)
        kept->overlaps.items[kept->overlaps.count++] = draft->overlaps.items[i];
    for (size_t i = 0; i < draft->unresolved.count; ++i)
        kept->unresolved.items[kept->unresolved.count++] = draft->unresolved.items[i];
    return true;
}

static void whole_box(const face_view *view, double box[2][2])
{
    if (view->face)
        memcpy(box, view->face->domain, sizeof view->face->domain);
    else
        ssi_surface_domain(view->surface, box);
}

void ssi_draft_give_up(arena *memory, pair_draft *draft, const face_view *const view[2], const char *reason)
{
    for (size_t i = 0; i < draft->unresolved.count; ++i)
        if (strcmp(draft->unresolved.items[i].reason, reason) == 0)
            return;
    ssi_unresolved region = {.reason = reason};
    whole_box(view[0], region.on_a);
    whole_box(view[1], region.on_b);
    (void)ARRAY_PUSH(memory, draft->unresolved, region);
}

void ssi_work_note(pair_work *work, ssi_status status, const char *reason)
{
    if (status == SSI_INCOMPLETE || status == SSI_BAD_INPUT)
        ssi_draft_give_up(&work->memory, &work->draft, work->view, reason);
    else if (work->status == SSI_OK)
        work->status = status;
}
