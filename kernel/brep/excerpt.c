/* Some faces of a model as a model of their own, at a cost that follows their number. */
#include "kernel/base/hash_table.h"
#include "kernel/brep/model.h"

/* New numbers for the vertices or the edges, in the order of their first use. */
typedef struct renumbering {
    hash_table table;
    size_t *old; /* For each new number. */
    size_t count;
    size_t sought;
} renumbering;

static bool begin_renumbering(arena *memory, size_t most, renumbering *numbers)
{
    const size_t size = hash_table_size(most);
    *numbers = (renumbering){.table = {ssi_arena_take(memory, size, sizeof(uint32_t)), size},
                             .old = ssi_arena_take(memory, most, sizeof(size_t))};
    return !memory->failed &&
           ssi_fill_watched(NULL, numbers->table.slots, NULL, 0xFF, size * sizeof(uint32_t));
}

static bool is_sought(const void *sought, uint32_t index)
{
    const renumbering *numbers = sought;
    return numbers->old[index] == numbers->sought;
}

static size_t renumber(renumbering *numbers, size_t index)
{
    if (index == SSI_NO_INDEX)
        return index;
    numbers->sought = index;
    uint32_t *slot = hash_table_find(&numbers->table, hash_words(&(uint64_t){index}, 1), is_sought, numbers);
    if (*slot == HASH_EMPTY) {
        *slot = (uint32_t)numbers->count;
        numbers->old[numbers->count++] = index;
    }
    return *slot;
}

static bool copy_loops(arena *memory, ssi_face *face, renumbering *vertices, renumbering *edges)
{
    ssi_loop *loops = ssi_arena_copy(memory, face->loops, face->loop_count, sizeof *loops);
    for (size_t i = 0; loops && i < face->loop_count; ++i) {
        ssi_coedge *coedges = ssi_arena_copy(memory, loops[i].coedges, loops[i].count, sizeof *coedges);
        if (!coedges)
            return false;
        for (ssi_coedge *coedge = coedges; coedge < coedges + loops[i].count; ++coedge) {
            coedge->edge = renumber(edges, coedge->edge);
            coedge->start = renumber(vertices, coedge->start);
            coedge->end = renumber(vertices, coedge->end);
        }
        loops[i].coedges = coedges;
    }
    face->loops = loops;
    return loops != NULL;
}

bool ssi_model_excerpt(const ssi_model *model, const size_t *faces, size_t count, ssi_model *excerpt)
{
    arena *memory = &excerpt->memory;
    size_t most = 0;
    for (size_t i = 0; i < count; ++i)
        for (size_t k = 0; k < model->faces[faces[i]].loop_count; ++k)
            most += model->faces[faces[i]].loops[k].count;
    renumbering vertices, edges;
    excerpt->faces = ssi_arena_take(memory, count, sizeof(ssi_face));
    if (!begin_renumbering(memory, most, &vertices) || !begin_renumbering(memory, most, &edges))
        return false;
    for (size_t i = 0; i < count; ++i) {
        excerpt->faces[i] = model->faces[faces[i]];
        if (!copy_loops(memory, &excerpt->faces[i], &vertices, &edges))
            return false;
    }
    excerpt->vertices = ssi_arena_take(memory, vertices.count, sizeof(ssi_vertex));
    excerpt->edges = ssi_arena_take(memory, edges.count, sizeof(ssi_edge));
    if (memory->failed)
        return false;
    for (size_t i = 0; i < vertices.count; ++i)
        excerpt->vertices[i] = model->vertices[vertices.old[i]];
    for (size_t i = 0; i < edges.count; ++i) {
        ssi_edge *edge = &excerpt->edges[i];
        *edge = model->edges[edges.old[i]];
        edge->start = renumber(&vertices, edge->start);
        edge->end = renumber(&vertices, edge->end);
    }
    excerpt->vertex_count = vertices.count;
    excerpt->edge_count = edges.count;
    excerpt->face_count = count;
    excerpt->shell_count = model->shell_count;
    excerpt->shells = model->shells;
    return ssi_model_list_uses(excerpt, memory);
}
