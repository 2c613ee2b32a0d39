/* What the stages of a tessellation share: the limits, the vertices, and the samples of each edge. */
#ifndef SSI_MODELING_TESSELLATE_JOB_H
#define SSI_MODELING_TESSELLATE_JOB_H

#include "kernel/base/watch.h"
#include "kernel/brep/model.h"
#include "modeling/tessellate/gauge.h"
#include "ssi/tessellate.h"

/* A vertex of the whole mesh. The model's own come first. */
typedef struct job_vertex {
    vec3 point;
    int same_as; /* Itself, or an earlier vertex that it has been welded to. */
} job_vertex;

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
    gauge surface;
    bool stale;  /* It has no triangles yet, or one of its edges has gained samples since. */
    int appeals; /* How often it has had its edges sampled more finely. */
    size_t vertex_count, triangle_count;
    face_vertex *vertices;
    face_triangle *triangles;
    double deviation;
    bool missed; /* Some triangle is beyond the tolerance, and no loose edge is to blame. */
} face_state;

typedef struct mesh_job {
    const ssi_model *model;
    ssi_options options;
    double chord;
    double angle;
    watch hook;
    arena memory; /* Scratch. */
    ARRAY_OF(job_vertex) vertices;
    edge_samples *edges;
    face_state *faces;
    size_t reported; /* Faces that the progress hook knows of. */

    /* Why the job stopped, if it was not cancelled and had memory enough. */
    const ssi_face *tangled;
    bool too_large; /* The mesh needs more vertices than options.max_work. */
} mesh_job;

/* What is left of the chord tolerance beside an edge that lies `gap` from the surface. */
static inline double chord_beside(const mesh_job *job, double gap)
{
    return job->chord - lesser(gap, job->chord / 2);
}

/* Polls the caller's hook. */
static inline bool job_must_stop(mesh_job *job)
{
    return !ssi_watch_poll(&job->hook) || job->too_large || job->memory.failed;
}

/* For each vertex, segment or triangle of a long loop. False once the job is cancelled. */
static inline bool job_goes_on(mesh_job *job)
{
    enum {
        STEPS_PER_ITEM = 32
    };
    return watch_goes_on(&job->hook, STEPS_PER_ITEM);
}

/* Whether so many more vertices are allowed. If not, the job is over. */
static inline bool job_has_room(mesh_job *job, double vertices)
{
    if (!((double)job->vertices.count + vertices <= (double)job->options.max_work))
        job->too_large = true;
    return !job->too_large;
}

/* Returns its number, or a negative one when memory runs out. */
static inline int job_add_vertex(mesh_job *job, vec3 point)
{
    const int number = (int)job->vertices.count;
    return ARRAY_PUSH(&job->memory, job->vertices, (job_vertex){point, number}) ? number : -1;
}

static inline int job_welded(const mesh_job *job, int vertex)
{
    while (job->vertices.items[vertex].same_as != vertex)
        vertex = job->vertices.items[vertex].same_as;
    return vertex;
}

static inline void job_weld(mesh_job *job, int a, int b)
{
    a = job_welded(job, a);
    b = job_welded(job, b);
    job->vertices.items[a < b ? b : a].same_as = a < b ? a : b;
}

#endif
