#include "modeling/edit/history.h"

#include "ssi/primitives.h"

void ssi_history_begin(ssi_model *copy, size_t operand)
{
    for (size_t i = 0; i < copy->vertex_count; ++i) {
        copy->vertices[i].operand = operand;
        copy->vertices[i].parent = i;
    }
    for (size_t i = 0; i < copy->edge_count; ++i) {
        copy->edges[i].operand = operand;
        copy->edges[i].parent = i;
        copy->edges[i].between[0] = copy->edges[i].between[1] = NO_PARENT;
    }
    for (size_t i = 0; i < copy->face_count; ++i) {
        copy->faces[i].operand = operand;
        copy->faces[i].parent = i;
    }
}

ssi_status ssi_history_copy(const ssi_model *model, size_t operand, const ssi_options *options,
                            ssi_model **copy, ssi_error *error)
{
    const ssi_status status = ssi_model_move(model, (const double[]){0, 0, 0}, options, copy, error);
    if (status == SSI_OK)
        ssi_history_begin(*copy, operand);
    return status;
}

static ssi_parent face_ancestor(const ssi_model *const operands[2], ssi_parent parent)
{
    const ssi_face *face = parent.operand < 2 ? ssi_model_face(operands[parent.operand], parent.index) : NULL;
    return face ? (ssi_parent){face->operand, face->parent} : NO_PARENT;
}

void ssi_history_inherit(ssi_model *result, const ssi_model *first, const ssi_model *second)
{
    const ssi_model *const operands[2] = {first, second};
    for (ssi_vertex *vertex = result->vertices; vertex < result->vertices + result->vertex_count; ++vertex) {
        const ssi_vertex *old =
            vertex->operand < 2 ? ssi_model_vertex(operands[vertex->operand], vertex->parent) : NULL;
        vertex->operand = old ? old->operand : SSI_NO_INDEX;
        vertex->parent = old ? old->parent : SSI_NO_INDEX;
    }
    for (ssi_edge *edge = result->edges; edge < result->edges + result->edge_count; ++edge) {
        const ssi_edge *old =
            edge->operand < 2 ? ssi_model_edge(operands[edge->operand], edge->parent) : NULL;
        edge->operand = old ? old->operand : SSI_NO_INDEX;
        edge->parent = old ? old->parent : SSI_NO_INDEX;
        for (int side = 0; side < 2; ++side)
            edge->between[side] = old ? old->between[side] : face_ancestor(operands, edge->between[side]);
    }
    for (ssi_face *face = result->faces; face < result->faces + result->face_count; ++face) {
        const ssi_parent ancestor = face_ancestor(operands, (ssi_parent){face->operand, face->parent});
        face->operand = ancestor.operand;
        face->parent = ancestor.index;
    }
}
