/* What the stages of a tessellation share: the limits, the vertices, and the samples of each edge. */
#ifndef SSI_MODELING_TESSELLATE_CONTEXT_H
#define SSI_MODELING_TESSELLATE_CONTEXT_H

#include "kernel/base/union_find.h"
#include "kernel/base/watch.h"
#include "kernel/brep/model.h"
#include "modeling/tessellate/deviation.h"
#include "ssi/tessellate.h"

typedef struct edge_sample {
    double t;
    int vertex;
} edge_sample;

/* By rising parameter, with both ends. */
typedef ARRAY_OF(edge_sample) edge_samples;

/* A vertex as one face sees it. */
typedef struct face_vertex {
    double uv[2];
    vec3 normal; /* Along Su x Sv. */
    int vertex;
} face_vertex;

typedef struct face_triangle {
    int corners[3]; /* Among the face's vertices, counter-clockwise in (u, v). */
} face_triangle;

typedef struct face_state {
    face_surface surface;
    bool stale;  /* It has no triangles yet, or one of its edges has gained samples since. */
    int appeals; /* How often it has had its edges sampled more finely. */
    size_t vertex_count, triangle_count;
    face_vertex *vertices;
    face_triangle *triangles;
    double deviation;
    bool missed; /* Some triangle is beyond the tolerance, and no loose edge is to blame. */
} face_state;

typedef struct tessellation_context {
    const ssi_model *model;
    ssi_options options;
    double chord;
    double angle;
    watch hook;
    arena memory;            /* Scratch. */
    ARRAY_OF(vec3) vertices; /* Of the whole mesh. The model's own come first. */
    ARRAY_OF(size_t) welds;  /* The vertices, in sets that are welded into one. */
    edge_samples *edges;
    face_state *faces;
    size_t reported; /* Faces that the progress hook knows of. */

    /* Why the call stopped, if it was not cancelled and had memory enough. */
    const ssi_face *tangled;
    bool too_large; /* The mesh needs more vertices than options.max_work. */
} tessellation_context;

/* What is left of the chord tolerance beside an edge that lies `gap` from the surface. */
static inline double chord_beside(const tessellation_context *context, double gap)
{
    return context->chord - lesser(gap, context->chord / 2);
}

/* Polls the caller's hook. */
static inline bool context_must_stop(tessellation_context *context)
{
    return !ssi_watch_poll(&context->hook) || context->too_large || context->memory.failed;
}

/* For each vertex, segment or triangle of a long loop. False once the call is cancelled. */
static inline bool context_goes_on(tessellation_context *context)
{
    enum {
        STEPS_PER_ITEM = 32
    };
    return watch_goes_on(&context->hook, STEPS_PER_ITEM);
}

/* Whether so many more vertices are allowed. If not, the call is over. */
static inline bool has_room_for_vertices(tessellation_context *context, double vertices)
{
    if (!((double)context->vertices.count + vertices <= (double)context->options.max_work))
        context->too_large = true;
    return !context->too_large;
}

/* Returns its number, or a negative one when memory runs out. */
static inline int add_shared_vertex(tessellation_context *context, vec3 point)
{
    const int number = (int)context->vertices.count;
    return ARRAY_PUSH(&context->memory, context->welds, (size_t)number) &&
                   ARRAY_PUSH(&context->memory, context->vertices, point)
               ? number
               : -1;
}

static inline int welded_vertex(const tessellation_context *context, int vertex)
{
    return (int)set_of(context->welds.items, (size_t)vertex);
}

#endif
