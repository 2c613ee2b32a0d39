/* Which faces share a surface, so that a copy of the model has it only once too. */
#include "kernel/base/hash_table.h"
#include "kernel/brep/chart.h"

typedef struct surface_search {
    const ssi_face *faces;
    const ssi_surface *surface;
} surface_search;

static bool lies_on_surface(const void *sought, uint32_t face)
{
    const surface_search *search = sought;
    return search->faces[face].surface == search->surface;
}

size_t *ssi_model_surface_leaders(const ssi_model *model, arena *memory)
{
    const size_t size = hash_table_size(model->face_count);
    const hash_table table = {ssi_arena_take(memory, size, sizeof *table.slots), size};
    size_t *leaders = ssi_arena_take(memory, model->face_count, sizeof *leaders);
    if (!table.slots || !leaders)
        return NULL;
    memset(table.slots, 0xFF, size * sizeof *table.slots);
    for (size_t i = 0; i < model->face_count; ++i) {
        const surface_search search = {model->faces, model->faces[i].surface};
        uint32_t *slot = hash_table_find(&table, hash_address(search.surface), lies_on_surface, &search);
        if (*slot == HASH_EMPTY)
            *slot = (uint32_t)i;
        leaders[i] = *slot;
    }
    return leaders;
}

bool ssi_model_count_points(const ssi_model *model, double *count)
{
    arena scratch = ssi_arena_create(&model->memory.allocator);
    const size_t *leaders = ssi_model_surface_leaders(model, &scratch);
    const bool counted = leaders != NULL;
    *count = 0;
    for (size_t i = 0; i < model->edge_count; ++i)
        *count += (double)model->edges[i].curve.count;
    for (size_t i = 0; counted && i < model->face_count; ++i) {
        const ssi_face *face = &model->faces[i];
        double margin = 0;
        const ssi_surface *patches = ssi_surface_bounding_patches(face->surface, &margin);
        if (leaders[i] == i)
            *count += (double)patches->axes[0].spans * patches->axes[1].spans * surface_net_size(patches);
        for (size_t l = 0; l < face->loop_count; ++l)
            for (size_t c = 0; c < face->loops[l].count; ++c)
                *count += (double)face->loops[l].coedges[c].pcurve.count;
    }
    ssi_arena_release(&scratch);
    return counted;
}
