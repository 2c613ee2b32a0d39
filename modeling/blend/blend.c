/* The entry points: rounds of blends until no chosen edge is left, and the search for a size that fits. */
#include "ssi/blend.h"

#include "kernel/base/geometry_check.h"
#include "modeling/blend/context.h"
#include "modeling/edit/history.h"

#include <stdint.h>

enum {
    MOST_TRIALS = 24,
    /* The search for a size that fits stops after about half a second of work, in the steps of a watch. */
    SEARCH_STEPS = 1 << 25,
    STEPS_PER_POINT = 1 << 10, /* What the builder takes for a control point of a new edge, */
    STEPS_PER_COPY = 1 << 7    /* and for an edge that it copies. */
};

/* In tolerances: a smaller blend could not be told from a sharp edge. */
static const double LEAST_SIZE = 16;

typedef struct blend_request {
    const ssi_model *model;
    const ssi_blend_edge *edges;
    size_t count;
    bool chamfer;
    ssi_options options;
    bool misused;
    size_t steps, most_steps, steps_per_poll;
    bool cancelled; /* By the caller. */
} blend_request;

static bool count_poll(void *user)
{
    blend_request *request = user;
    const ssi_options *options = &request->options;
    request->cancelled = request->cancelled || (options->cancel && options->cancel(options->user));
    request->steps += request->steps_per_poll;
    return request->cancelled || request->steps > request->most_steps;
}

/* Makes a watch count its steps for the request. False if it is cancelled. */
static bool count_work(blend_request *request, watch *hook)
{
    hook->options.cancel = count_poll;
    hook->options.user = request;
    const bool goes_on = ssi_watch_poll(hook);
    request->steps_per_poll = hook->due;
    return goes_on;
}

static bool close_ends(blend_context *context)
{
    bool has_balls = false;
    for (size_t i = 0, count = context->bands.count; i < 2 * count; ++i) {
        const blend_band *band = context->bands.items[i / 2];
        const band_end *tip = &band->ends[i % 2];
        if (!band->closed && tip->kind == END_CAP &&
            !ssi_blend_prepare_cap(context, (arrival){context->bands.items[i / 2], (int)(i % 2)}))
            return false;
        if (band->closed || (tip->kind != END_MITRE && tip->kind != END_CORNER) ||
            tip->tips[0] != tip->vertex)
            continue;
        arrival_list arrivals = {0};
        if (tip->kind == END_CORNER && !context->chamfer)
            has_balls = true;
        else if (!ssi_blend_arrivals(context, tip->vertex, &arrivals) ||
                 !(tip->kind == END_MITRE ? ssi_blend_close_mitre : ssi_blend_close_facet)(context,
                                                                                           &arrivals))
            return false;
    }
    return !has_balls || ssi_blend_close_balls(context);
}

static bool draw_blends(blend_context *context)
{
    if (!ssi_blend_form_bands(context))
        return false;
    for (size_t i = 0; i < context->bands.count; ++i)
        if (!ssi_blend_roll(context, context->bands.items[i]))
            return false;
    if (!close_ends(context))
        return false;
    for (size_t i = 0; i < context->bands.count; ++i)
        if (!context->bands.items[i]->vanishes && !ssi_blend_walk(context, context->bands.items[i]))
            return false;
    return ssi_blend_cut_edges(context) && ssi_blend_zip(context) && blend_goes_on(context);
}

/* The size of the chosen edge that an edge of the result is a part of, if that still waits. */
static double waiting_size(const blend_context *context, size_t edge)
{
    const size_t origin = context->edit.edge_origins[edge];
    const size_t parent = origin == SSI_NO_INDEX ? origin : context->edit.edges.items[origin].parent;
    return parent != SSI_NO_INDEX && context->band_of[parent] && context->band_of[parent]->waits
               ? context->sizes[parent]
               : 0;
}

/* The end of a chamfer between two edges that wait is chamfered with them. That of a fillet continues them
 * tangentially, and so needs no telling. False when memory runs out. */
static bool hand_on(blend_context *context, const ssi_model *result, double *sizes, bool *any)
{
    double *at_vertex = ssi_arena_take_zeroed(context->memory, result->vertex_count, sizeof *at_vertex);
    for (size_t i = 0; at_vertex && i < result->edge_count; ++i) {
        const ssi_edge *edge = &result->edges[i];
        sizes[i] = waiting_size(context, i);
        const ssi_convexity convexity = sizes[i] > 0 ? ssi_edge_convexity(result, i) : SSI_EDGE_SMOOTH;
        sizes[i] = convexity == SSI_EDGE_CONVEX || convexity == SSI_EDGE_CONCAVE ? sizes[i] : 0;
        *any = *any || sizes[i] > 0;
        at_vertex[edge->start] = greater(at_vertex[edge->start], sizes[i]);
        at_vertex[edge->end] = greater(at_vertex[edge->end], sizes[i]);
    }
    for (size_t i = 0; at_vertex && context->chamfer && i < result->edge_count; ++i) {
        const size_t origin = context->edit.edge_origins[i];
        bool is_end = origin != SSI_NO_INDEX && context->edit.edges.items[origin].parent == SSI_NO_INDEX;
        for (size_t k = 0; is_end && *any && k < context->contacts.count; ++k)
            is_end = context->contacts.items[k] != origin;
        if (is_end)
            sizes[i] = lesser(at_vertex[result->edges[i].start], at_vertex[result->edges[i].end]);
    }
    return at_vertex != NULL;
}

/* Replaces *sizes by those of the result's edges, or by NULL if none is left to blend. */
static ssi_status make_round(blend_request *request, const ssi_model *model, double **sizes, arena *memory,
                             ssi_model **result, ssi_error *error)
{
    blend_context context = {.model = model,
                             .tolerance = request->options.tolerance,
                             .chamfer = request->chamfer,
                             .sizes = *sizes};
    context.memory = &context.edit.memory;
    ssi_status status = SSI_INCOMPLETE;
    bool any = false;
    if (ssi_edit_begin(&context.edit, model, &request->options, error) &&
        count_work(request, &context.edit.hook) && draw_blends(&context)) {
        request->steps += model->edge_count * STEPS_PER_COPY;
        for (size_t i = model->edge_count; i < context.edit.edges.count; ++i)
            request->steps += context.edit.edges.items[i].curve.count * STEPS_PER_POINT;
        context.edit.inherits = model != request->model;
        status = ssi_edit_finish(&context.edit, result);
        if (status == SSI_INCOMPLETE) {
            const vec3 place = spline_middle(&model->edges[context.bands.items[0]->edge].curve);
            ssi_fail_within(error, status, "the edge through " POINT_FORMAT, POINT_VALUES(place));
        }
    }
    if (status == SSI_OK && !ssi_blend_check(&context, *result))
        status = SSI_INCOMPLETE;
    *sizes = status == SSI_OK ? ssi_arena_take(memory, (*result)->edge_count, sizeof **sizes) : NULL;
    if (status == SSI_OK && !(*sizes && hand_on(&context, *result, *sizes, &any)))
        status = SSI_NO_MEMORY;
    *sizes = any ? *sizes : NULL;
    status = watch_status(&context.edit.hook, context.memory->failed ? SSI_NO_MEMORY : status);
    request->misused = context.misused;
    ssi_arena_release(context.memory);
    return status == SSI_INCOMPLETE ? status : ssi_report(error, status);
}

/* With the first edge's size made `size`, and the others in proportion. */
static ssi_status attempt(blend_request *request, double size, ssi_model **result, ssi_error *error)
{
    arena memory = ssi_arena_create(request->options.allocator);
    double *sizes = ssi_arena_take_zeroed(&memory, request->model->edge_count, sizeof *sizes);
    ssi_status status = sizes ? SSI_OK : ssi_report(error, SSI_NO_MEMORY);
    const double first = request->edges[0].size;
    for (const ssi_blend_edge *edge = request->edges; sizes && edge < request->edges + request->count;
         ++edge) {
        const double own = size == first ? edge->size : size * (edge->size / first);
        if (sizes[edge->edge] != 0 && sizes[edge->edge] != own)
            status = ssi_fail(error, SSI_BAD_INPUT, "edge %zu is given with two sizes", edge->edge);
        sizes[edge->edge] = own;
    }
    *result = NULL;
    while (status == SSI_OK && sizes) {
        ssi_model *before = *result;
        *result = NULL;
        status = make_round(request, before ? before : request->model, &sizes, &memory, result, error);
        ssi_model_free(before);
    }
    ssi_arena_release(&memory);
    if (status != SSI_OK) {
        ssi_model_free(*result);
        *result = NULL;
    }
    return status;
}

/* To three digits, so that the size in the message is the very one that was tried. */
static double rounded(double size)
{
    const double unit_digit = floor(log10(size)) - 2;
    const double power = pow(10, fabs(unit_digit));
    return unit_digit < 0 ? round(size * power) / power : round(size / power) * power;
}

/* A request that works at some smaller size is too large, and the error then says so. */
static ssi_status name_largest_size(blend_request *request, ssi_error *error)
{
    request->steps = 0;
    request->most_steps = SEARCH_STEPS;
    double fits = 0;
    double fails = request->edges[0].size;
    for (int i = 0; i < MOST_TRIALS; ++i) {
        const double size = rounded(fits > 0 ? sqrt(fits * fails) : ldexp(fails, -1 - i));
        if (size <= fits || size >= fails || size < LEAST_SIZE * LEAST_SIZE * request->options.tolerance)
            break;
        ssi_model *result = NULL;
        const ssi_status status = attempt(request, size, &result, NULL);
        ssi_model_free(result);
        if (status == SSI_CANCELLED && request->steps > request->most_steps && !request->cancelled)
            break;
        if (status == SSI_NO_MEMORY || status == SSI_CANCELLED)
            return ssi_report(error, status);
        *(status == SSI_OK ? &fits : &fails) = size;
    }
    if (fits == 0)
        return SSI_INCOMPLETE;
    bool alike = true;
    for (size_t i = 1; i < request->count; ++i)
        alike = alike && request->edges[i].size == request->edges[0].size;
    const char *word = request->chamfer ? "distance" : "radius";
    return ssi_fail_within(error, SSI_BAD_INPUT, "%s: %g is too large; the largest that fits is %g%s", word,
                           request->edges[0].size, fits, alike ? "" : ", with the other sizes in proportion");
}

static ssi_status check_edge(const blend_request *request, const ssi_blend_edge *given, ssi_error *error)
{
    static const char *const faults[] = {"is smooth", NULL, NULL,
                                         "is convex in one part and concave in another",
                                         "does not lie between two faces"};
    const char *word = request->chamfer ? "distance" : "radius";
    const ssi_edge *edge = ssi_model_edge(request->model, given->edge);
    if (!edge)
        return ssi_fail(error, SSI_BAD_INPUT, "edge: the model has no edge %zu", given->edge);
    if (ssi_check_positive(given->size, word, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (given->size < LEAST_SIZE * request->options.tolerance)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: %g is too small for the tolerance, %g; the least is %g",
                        word, given->size, request->options.tolerance,
                        LEAST_SIZE * request->options.tolerance);
    const char *fault = faults[ssi_edge_convexity(request->model, given->edge)];
    const vec3 place = spline_middle(&edge->curve);
    return fault ? ssi_fail_at(error, SSI_BAD_INPUT, place,
                               "the edge through " POINT_FORMAT " %s, so it cannot be blended",
                               POINT_VALUES(place), fault)
                 : SSI_OK;
}

static ssi_status blend_edges(blend_request *request, const ssi_options *options, ssi_model **result,
                              ssi_error *error)
{
    ssi_options known;
    if (ssi_edit_check_call(request->model, options, result, &known, error) != SSI_OK ||
        ssi_model_check_solids(request->model, "the model", error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (request->count == 0)
        return ssi_history_copy(request->model, 0, options, result, error);
    if (!request->edges)
        return ssi_fail(error, SSI_BAD_INPUT, "edges: is NULL");
    request->options = known;
    request->most_steps = SIZE_MAX;
    for (size_t i = 0; i < request->count; ++i)
        if (check_edge(request, &request->edges[i], error) != SSI_OK)
            return SSI_BAD_INPUT;
    report_progress(&known, 0);
    const ssi_status status = attempt(request, request->edges[0].size, result, error);
    if (status == SSI_OK)
        report_progress(&known, 1);
    if (status != SSI_INCOMPLETE)
        return status;
    if (request->misused)
        return ssi_fail_within(error, SSI_BAD_INPUT, "edges");
    return name_largest_size(request, error);
}

ssi_status ssi_fillet_edges(const ssi_model *model, const ssi_blend_edge *edges, size_t count,
                            const ssi_options *options, ssi_model **result, ssi_error *error)
{
    return blend_edges(&(blend_request){model, edges, count, .chamfer = false}, options, result, error);
}

ssi_status ssi_chamfer_edges(const ssi_model *model, const ssi_blend_edge *edges, size_t count,
                             const ssi_options *options, ssi_model **result, ssi_error *error)
{
    return blend_edges(&(blend_request){model, edges, count, .chamfer = true}, options, result, error);
}
