/* A model's accessors. */
#include "kernel/brep/model.h"

void ssi_model_free(ssi_model *model)
{
    if (model)
        ssi_arena_release(&model->memory);
}

size_t ssi_model_vertex_count(const ssi_model *model)
{
    return model->vertex_count;
}

const ssi_vertex *ssi_model_vertex(const ssi_model *model, size_t index)
{
    return index < model->vertex_count ? &model->vertices[index] : NULL;
}

size_t ssi_model_edge_count(const ssi_model *model)
{
    return model->edge_count;
}

const ssi_edge *ssi_model_edge(const ssi_model *model, size_t index)
{
    return index < model->edge_count ? &model->edges[index] : NULL;
}

size_t ssi_model_face_count(const ssi_model *model)
{
    return model->face_count;
}

const ssi_face *ssi_model_face(const ssi_model *model, size_t index)
{
    return index < model->face_count ? &model->faces[index] : NULL;
}

size_t ssi_model_shell_count(const ssi_model *model)
{
    return model->shell_count;
}

const ssi_shell *ssi_model_shell(const ssi_model *model, size_t index)
{
    return index < model->shell_count ? &model->shells[index] : NULL;
}

size_t ssi_model_solid_count(const ssi_model *model)
{
    return model->solid_count;
}

const ssi_solid *ssi_model_solid(const ssi_model *model, size_t index)
{
    return index < model->solid_count ? &model->solids[index] : NULL;
}
