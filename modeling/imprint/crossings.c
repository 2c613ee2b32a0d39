/* Where curves on one face cross each other: the places where three faces meet (Jean and Hamann, section 2),
 * and those where a curve that was not clipped leaves its face. */
#include "modeling/imprint/stages.h"

typedef struct face_curves {
    imprint *work;
    size_t face;
    index_list edges;
} face_curves;

/* A face other than the one in hand that an edge lies on, or that one if there is none. */
static const ssi_face *other_face(const face_curves *curves, const imprint_edge *edge)
{
    const index_list *faces = &edge->faces;
    return curves->work->faces[faces->items[faces->count > 1 && faces->items[0] == curves->face]].source;
}

static bool share_point(const imprint *work, const imprint_edge *edge, size_t other)
{
    for (size_t i = 0; i < edge->splits.count; ++i)
        if (list_holds(&work->points.items[edge->splits.items[i].point].edges, other))
            return true;
    return false;
}

static bool is_steep(const imprint_edge *edge)
{
    return edge->made && edge->made->sine * SNAP_REACH > 2 * CONTACT_GAP;
}

/* The faces of one solid do not cross each other, unless that is the question, and nor do neighbours. But
 * where they graze the face in hand, a move of the tolerance takes a curve anywhere. */
static bool may_cross(const face_curves *curves, size_t first, size_t second)
{
    const imprint *work = curves->work;
    const imprint_purpose purpose = work->task->purpose;
    const imprint_edge *a = &work->edges.items[first], *b = &work->edges.items[second];
    if (purpose == FOR_CUTS || purpose == FOR_SELF)
        return purpose == FOR_CUTS ? a->made || b->made : !a->made != !b->made;
    if (a->made && b->made && a->made->pair == b->made->pair)
        return false;
    if (!imprint_is_survey(work) && ((a->made && !is_steep(a)) || (b->made && !is_steep(b))))
        return true;
    const ssi_face *faces[2] = {other_face(curves, a), other_face(curves, b)};
    if (faces[0]->shell != faces[1]->shell)
        return purpose != FOR_SOLIDS;
    const ssi_model *model =
        work->task->operands[imprint_opposite(work, work->faces[curves->face].operand)].model;
    if (faces[0] == faces[1] ||
        (purpose != FOR_WITHIN && model->shells[faces[0]->shell].solid != SSI_NO_INDEX))
        return false;
    return !share_point(work, a, second);
}

static bool visit_curves(void *user, size_t first, size_t second)
{
    const face_curves *curves = user;
    const size_t a = curves->edges.items[first], b = curves->edges.items[second];
    return !may_cross(curves, a, b) ||
           (ssi_imprint_cross_edges(curves->work, a, b) && ssi_imprint_cluster(curves->work));
}

/* The new edges of each face, the edges that lie in it, and its own if the new ones were not clipped. */
static index_list *list_curves(imprint *work)
{
    const bool unclipped = work->task->purpose == FOR_CUTS || work->task->purpose == FOR_SELF;
    index_list *lists = ssi_arena_take_zeroed(&work->memory, work->face_count, sizeof *lists);
    for (size_t i = 0; lists && i < work->edges.count; ++i) {
        const imprint_edge *edge = &work->edges.items[i];
        for (size_t k = 0; (edge->made || unclipped) && k < edge->faces.count; ++k)
            if (!ARRAY_PUSH(&work->memory, lists[edge->faces.items[k]], i))
                return NULL;
        for (size_t k = 0; k < edge->zones.count; ++k) {
            const contact_zone *zone = &work->zones.items[edge->zones.items[k]];
            index_list *list = &lists[zone->face];
            if (zone->shallow && !(list->count > 0 && list->items[list->count - 1] == i) &&
                !ARRAY_PUSH(&work->memory, *list, i))
                return NULL;
        }
    }
    return lists;
}

bool ssi_imprint_cross_curves(imprint *work)
{
    const index_list *lists = list_curves(work);
    for (size_t face = 0; lists && face < work->face_count; ++face) {
        face_curves curves = {work, face, lists[face]};
        if (curves.edges.count < 2 || !(imprint_is_survey(work) || imprint_splits(work, face)))
            continue;
        box3 *boxes = ssi_arena_take(&work->memory, curves.edges.count, sizeof *boxes);
        for (size_t i = 0; boxes && i < curves.edges.count; ++i)
            boxes[i] = work->edges.items[curves.edges.items[i]].box;
        box_tree tree;
        if (!boxes ||
            !ssi_box_tree_build_watched(&work->hook, &work->memory, boxes, curves.edges.count, &tree) ||
            !ssi_box_tree_own_pairs(&tree, visit_curves, &curves))
            return false;
    }
    return lists != NULL;
}
