/* Which faces share a surface, so that a copy of the model has it only once too. */
#include "kernel/brep/chart.h"

#include <stdint.h>

size_t *ssi_model_surface_leaders(const ssi_model *model, arena *memory)
{
    const size_t size = 2 * model->face_count + 1;
    size_t *leaders = ssi_arena_take(memory, model->face_count, sizeof *leaders);
    size_t *slots = ssi_arena_take_zeroed(memory, size, sizeof *slots); /* An open hash table of face + 1. */
    for (size_t i = 0; leaders && slots && i < model->face_count; ++i) {
        const ssi_surface *surface = model->faces[i].surface;
        size_t slot = (size_t)(((uintptr_t)surface * UINT64_C(0x9E3779B97F4A7C15)) >> 32U) % size;
        while (slots[slot] && model->faces[slots[slot] - 1].surface != surface)
            slot = (slot + 1) % size;
        slots[slot] = slots[slot] ? slots[slot] : i + 1;
        leaders[i] = slots[slot] - 1;
    }
    return slots ? leaders : NULL;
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
