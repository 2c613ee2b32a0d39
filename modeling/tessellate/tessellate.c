/* The call itself: its arguments, its stages and its verdict. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/options.h"
#include "modeling/tessellate/edges.h"
#include "modeling/tessellate/face.h"
#include "modeling/tessellate/result.h"

#include <limits.h>

static const double DEFAULT_CHORD_SHARE = 1e-3;
static const double DEFAULT_ANGLE = SSI_PI / 8;
static const double LEAST_ANGLE = 0.01;
static const double GREATEST_ANGLE = SSI_PI / 3;

/* Of the largest coordinate, as for every tolerance. */
static const double LEAST_RELATIVE_CHORD = 1e-11;

/* A vertex has six half-edges, which are numbered by ints. */
static const size_t MOST_VERTICES = INT_MAX / 8;

static double default_chord(const ssi_model *model)
{
    double low[3];
    double high[3];
    ssi_model_box(model, low, high);
    return DEFAULT_CHORD_SHARE * distance(vec3_load(low), vec3_load(high));
}

static ssi_status set_limits(tessellation_context *context, double chord, double angle, box3 box,
                             ssi_error *error)
{
    const double least = LEAST_RELATIVE_CHORD * box_reach(box);
    if (!(chord >= 0 && is_ordinary(chord)))
        return ssi_fail(error, SSI_BAD_INPUT, "chord: %g is not a positive length", chord);
    if (chord > 0 && chord < least)
        return ssi_fail(error, SSI_BAD_INPUT,
                        "chord: %g is below round-off for this model; the least is %.3g", chord, least);
    if (angle != 0 && !(angle >= LEAST_ANGLE && angle <= GREATEST_ANGLE))
        return ssi_fail(error, SSI_BAD_INPUT, "angle: %g is not between %g and pi / 3 radians", angle,
                        LEAST_ANGLE);
    context->chord = chord > 0 ? chord : greater(default_chord(context->model), least);
    context->angle = angle > 0 ? angle : DEFAULT_ANGLE;
    if (context->options.max_work > MOST_VERTICES)
        context->options.max_work = MOST_VERTICES;
    return SSI_OK;
}

static bool prepare(tessellation_context *context)
{
    const ssi_model *model = context->model;
    context->edges = ssi_arena_take_zeroed(&context->memory, model->edge_count, sizeof(edge_samples));
    context->faces = ssi_arena_take(&context->memory, model->face_count, sizeof(face_state));
    if (!context->edges || !context->faces || !has_room_for_vertices(context, (double)model->vertex_count))
        return false;
    for (size_t i = 0; i < model->face_count; ++i)
        context->faces[i] =
            (face_state){.surface = ssi_face_surface_create(&model->faces[i], context->chord), .stale = true};
    for (size_t i = 0; i < model->vertex_count; ++i)
        if (add_shared_vertex(context, vec3_load(model->vertices[i].xyz)) < 0)
            return false;
    return true;
}

static ssi_status explain_stop(const tessellation_context *context, ssi_error *error)
{
    if (context->hook.cancelled)
        return ssi_report(error, SSI_CANCELLED);
    if (context->too_large)
        return ssi_fail(error, SSI_BAD_INPUT,
                        "chord: %g needs more than %zu vertices; choose a larger tolerance", context->chord,
                        context->options.max_work);
    if (context->tangled)
        return ssi_fail(error, SSI_BAD_INPUT,
                        "face %zu: its loops cross each other too often to enclose a region",
                        (size_t)(context->tangled - context->model->faces));
    return ssi_report(error, SSI_NO_MEMORY);
}

static ssi_status give_verdict(const tessellation_context *context, ssi_error *error)
{
    const face_state *worst = NULL;
    for (size_t i = 0; i < context->model->face_count; ++i)
        if (context->faces[i].missed && (!worst || context->faces[i].deviation > worst->deviation))
            worst = &context->faces[i];
    if (context->options.progress)
        context->options.progress(context->options.user, 1);
    if (!worst)
        return ssi_report(error, SSI_OK);
    return ssi_fail(error, SSI_INCOMPLETE,
                    "face %zu: a triangle lies %.3g from the surface, beyond the chord tolerance of %.3g",
                    (size_t)(worst - context->faces), worst->deviation, context->chord);
}

ssi_status ssi_tessellate(const ssi_model *model, double chord, double angle, const ssi_options *options,
                          ssi_tessellation **tessellation, ssi_error *error)
{
    if (!tessellation)
        return ssi_fail(error, SSI_BAD_INPUT, "tessellation: is NULL");
    *tessellation = NULL;
    if (!model)
        return ssi_fail(error, SSI_BAD_INPUT, "model: is NULL");
    box3 box = model->face_count > 0 ? face_box(&model->faces[0]) : (box3){{0, 0, 0}, {0, 0, 0}};
    for (size_t i = 1; i < model->face_count; ++i)
        box = box_union(box, face_box(&model->faces[i]));
    tessellation_context context = {.model = model};
    if (ssi_read_options(options, 0, &context.options, error) != SSI_OK ||
        set_limits(&context, chord, angle, box, error) != SSI_OK)
        return SSI_BAD_INPUT;
    context.hook = ssi_watch(&context.options);
    context.memory = ssi_arena_create(context.options.allocator);
    context.memory.hook = &context.hook;
    if (prepare(&context) && ssi_tessellate_edges(&context) && ssi_tessellate_faces(&context))
        *tessellation = ssi_tessellation_assemble(&context, box_reach(box));
    const ssi_status status = *tessellation ? give_verdict(&context, error) : explain_stop(&context, error);
    ssi_arena_release(&context.memory);
    return status;
}
