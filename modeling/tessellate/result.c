#include "modeling/tessellate/result.h"

#include "kernel/base/hash_table.h"
#include "kernel/math/predicates.h"

#include <float.h>
#include <string.h>

/* Vertices are welded as floats if that moves them by less than this share of the chord tolerance. */
static const double WELD_SHARE = 0.02;

static const uint32_t UNUSED = UINT32_MAX;

struct ssi_tessellation {
    arena memory;
    ssi_triangles whole;
    size_t face_count, edge_count;
    ssi_face_mesh *faces;
    ssi_edge_mesh *edges;
    double deviation;
};

typedef struct assembly {
    tessellation_context *context;
    ssi_tessellation *made;
    uint32_t *numbers; /* In the whole mesh, of each of the context's vertices. */
    double *points;
    uint32_t *corners, *tags;
} assembly;

/* The vertex that is sought among those before it. */
typedef struct weld_search {
    const vec3 *points;
    bool as_floats;
    double place[3];
} weld_search;

static void weld_place(const weld_search *search, size_t vertex, double place[3])
{
    vec3_store(search->points[vertex], place);
    for (int k = 0; k < 3 && search->as_floats; ++k)
        place[k] = (double)(float)place[k];
}

static bool welds_to(const void *sought, uint32_t vertex)
{
    const weld_search *search = sought;
    double place[3];
    weld_place(search, vertex, place);
    return same_position(place, search->place);
}

/* Joining two vertices, and dropping the triangles that had both, keeps every edge paired. */
static bool weld_vertices(tessellation_context *context, bool as_floats)
{
    const size_t size = hash_table_size(context->vertices.count);
    const hash_table table = {ssi_arena_take(&context->memory, size, sizeof *table.slots), size};
    if (!table.slots ||
        !ssi_fill_watched(&context->hook, table.slots, NULL, 0xFF, size * sizeof *table.slots))
        return false;
    weld_search search = {.points = context->vertices.items, .as_floats = as_floats};
    for (uint32_t vertex = 0; vertex < context->vertices.count; ++vertex) {
        if (!context_goes_on(context))
            return false;
        if (set_of(context->welds.items, vertex) != vertex)
            continue;
        weld_place(&search, vertex, search.place);
        uint32_t *slot = hash_table_find(&table, hash_position(search.place), welds_to, &search);
        if (*slot == HASH_EMPTY)
            *slot = vertex;
        else
            unite_sets(context->welds.items, *slot, vertex);
    }
    return true;
}

/* Vertices are numbered as they are first used. */
static uint32_t number_of(assembly *work, int vertex)
{
    vertex = welded_vertex(work->context, vertex);
    if (work->numbers[vertex] == UNUSED) {
        const size_t number = work->made->whole.vertex_count++;
        vec3_store(work->context->vertices.items[vertex], work->points + 3 * number);
        work->numbers[vertex] = (uint32_t)number;
    }
    return work->numbers[vertex];
}

static bool is_collapsed(const tessellation_context *context, const face_state *state, const int corners[3])
{
    int welded[3];
    for (int k = 0; k < 3; ++k)
        welded[k] = welded_vertex(context, state->vertices[corners[k]].vertex);
    return welded[0] == welded[1] || welded[1] == welded[2] || welded[2] == welded[0];
}

static bool copy_face(assembly *work, size_t index)
{
    const face_state *state = &work->context->faces[index];
    const bool reversed = work->context->model->faces[index].reversed;
    arena *memory = &work->made->memory;
    double *points = ssi_arena_take(memory, state->vertex_count, 3 * sizeof(double));
    double *normals = ssi_arena_take(memory, state->vertex_count, 3 * sizeof(double));
    double *parameters = ssi_arena_take(memory, state->vertex_count, 2 * sizeof(double));
    uint32_t *corners = ssi_arena_take(memory, state->triangle_count, 3 * sizeof(uint32_t));
    uint32_t *own = ssi_arena_take(&work->context->memory, state->vertex_count, sizeof(uint32_t));
    if (!points || !normals || !parameters || !corners || !own)
        return false;
    memset(own, 0xFF, state->vertex_count * sizeof(uint32_t));
    ssi_triangles mesh = {.points = points, .corners = corners};
    ssi_triangles *whole = &work->made->whole;
    for (size_t t = 0; t < state->triangle_count; ++t) {
        if (!context_goes_on(work->context))
            return false;
        if (is_collapsed(work->context, state, state->triangles[t].corners))
            continue;
        for (int k = 0; k < 3; ++k) {
            const int corner = state->triangles[t].corners[reversed ? 2 - k : k];
            const face_vertex *vertex = &state->vertices[corner];
            const uint32_t number = number_of(work, vertex->vertex);
            if (own[corner] == UNUSED) {
                const size_t fresh = mesh.vertex_count++;
                own[corner] = (uint32_t)fresh;
                memcpy(points + 3 * fresh, work->points + 3 * (size_t)number, 3 * sizeof(double));
                memcpy(parameters + 2 * fresh, vertex->uv, sizeof vertex->uv);
                vec3_store(scale(vertex->normal, reversed ? -1 : 1), normals + 3 * fresh);
            }
            corners[3 * mesh.triangle_count + k] = own[corner];
            work->corners[3 * whole->triangle_count + k] = number;
        }
        ++mesh.triangle_count;
        work->tags[whole->triangle_count++] = (uint32_t)index;
    }
    work->made->faces[index] = (ssi_face_mesh){mesh, normals, parameters, state->deviation};
    work->made->deviation = greater(work->made->deviation, state->deviation);
    return true;
}

static bool copy_edge(assembly *work, size_t index)
{
    const edge_samples *samples = &work->context->edges[index];
    uint32_t *vertices = ssi_arena_take(&work->made->memory, samples->count, sizeof(uint32_t));
    if (!vertices)
        return false;
    for (size_t i = 0; i < samples->count; ++i)
        vertices[i] = number_of(work, samples->items[i].vertex);
    work->made->edges[index] = (ssi_edge_mesh){samples->count, vertices};
    return true;
}

static bool fill(tessellation_context *context, ssi_tessellation *made)
{
    size_t triangles = 0;
    made->face_count = context->model->face_count;
    made->edge_count = context->model->edge_count;
    for (size_t i = 0; i < made->face_count; ++i)
        triangles += context->faces[i].triangle_count;
    made->faces = ssi_arena_take(&made->memory, made->face_count, sizeof(ssi_face_mesh));
    made->edges = ssi_arena_take(&made->memory, made->edge_count, sizeof(ssi_edge_mesh));
    assembly work = {.context = context, .made = made};
    work.numbers = ssi_arena_take(&context->memory, context->vertices.count, sizeof(uint32_t));
    work.points = ssi_arena_take(&made->memory, context->vertices.count, 3 * sizeof(double));
    work.corners = ssi_arena_take(&made->memory, triangles, 3 * sizeof(uint32_t));
    work.tags = ssi_arena_take(&made->memory, triangles, sizeof(uint32_t));
    if (made->memory.failed || !work.numbers)
        return false;
    memset(work.numbers, 0xFF, context->vertices.count * sizeof(uint32_t));
    made->whole = (ssi_triangles){.points = work.points, .corners = work.corners, .tags = work.tags};
    for (size_t i = 0; i < made->face_count; ++i)
        if (!copy_face(&work, i))
            return false;
    for (size_t i = 0; i < made->edge_count; ++i)
        if (!copy_edge(&work, i))
            return false;
    return true;
}

ssi_tessellation *ssi_tessellation_assemble(tessellation_context *context, double reach)
{
    if (!weld_vertices(context, (double)FLT_EPSILON * reach < WELD_SHARE * context->chord))
        return NULL;
    arena memory = ssi_arena_create(context->options.allocator);
    ssi_tessellation *made = ssi_arena_take_zeroed(&memory, 1, sizeof *made);
    if (!made)
        return NULL;
    made->memory = memory;
    if (fill(context, made))
        return made;
    ssi_tessellation_free(made);
    return NULL;
}

void ssi_tessellation_free(ssi_tessellation *tessellation)
{
    if (tessellation)
        ssi_arena_release(&tessellation->memory);
}

const ssi_triangles *ssi_tessellation_triangles(const ssi_tessellation *tessellation)
{
    return &tessellation->whole;
}

const ssi_face_mesh *ssi_tessellation_face(const ssi_tessellation *tessellation, size_t face)
{
    return face < tessellation->face_count ? &tessellation->faces[face] : NULL;
}

const ssi_edge_mesh *ssi_tessellation_edge(const ssi_tessellation *tessellation, size_t edge)
{
    return edge < tessellation->edge_count ? &tessellation->edges[edge] : NULL;
}

double ssi_tessellation_deviation(const ssi_tessellation *tessellation)
{
    return tessellation->deviation;
}
