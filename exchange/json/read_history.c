/* What the faces, edges and vertices of a written result came from. Other programs may use these keys for
 * their own ends, so a value of another form is passed over. */
#include "exchange/json/reader.h"
#include "kernel/brep/model.h"

#include <stdint.h>

static ssi_parent parent_from(const json_value *operand, const json_value *index)
{
    if (!json_is(operand, JSON_KIND_NUMBER) || !json_is(index, JSON_KIND_NUMBER))
        return NO_PARENT;
    const double which = json_number(operand), number = json_number(index);
    if ((which != 0 && which != 1) || !(number >= 0 && number < UINT32_MAX) || number != floor(number))
        return NO_PARENT;
    return (ssi_parent){(size_t)which, (size_t)number};
}

static ssi_parent parent_in_list(const json_value *pair)
{
    return parent_from(json_item(pair, 0), json_item(pair, 1));
}

/* An edge or a vertex has its place in the file for a source. */
void ssi_json_read_history(const json_value *root, ssi_model *model)
{
    const json_value *vertices = json_get(root, "vertex_parents"), *faces = json_get(root, "faces");
    if (json_length(vertices) == 0 || json_length(faces) != model->face_count)
        return;
    for (ssi_vertex *vertex = model->vertices; vertex < model->vertices + model->vertex_count; ++vertex) {
        const ssi_parent parent = parent_in_list(json_item(vertices, vertex->source));
        vertex->operand = parent.operand;
        vertex->parent = parent.index;
    }
    const json_value *edges = json_get(root, "edges");
    for (ssi_edge *edge = model->edges; edge < model->edges + model->edge_count; ++edge) {
        const json_value *object = json_item(edges, edge->source);
        const ssi_parent parent = parent_from(json_get(object, "operand"), json_get(object, "parent"));
        edge->operand = parent.operand;
        edge->parent = parent.index;
        for (size_t side = 0; side < 2; ++side)
            edge->between[side] = parent_in_list(json_item(json_get(object, "between"), side));
    }
    for (size_t i = 0; i < model->face_count; ++i) {
        const json_value *object = json_item(faces, i);
        const ssi_parent parent = parent_from(json_get(object, "operand"), json_get(object, "parent"));
        model->faces[i].operand = parent.operand;
        model->faces[i].parent = parent.index;
    }
}
