/* Choosing the grid of a twin: interpolate, divide the spans whose error is too large, and repeat. Samples
 * guide the first rounds, as they are cheap; a proof, if there is one, decides the last. */
#include "kernel/surface/fit.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/options.h"
#include "kernel/surface/build.h"

/* An error below this share of the size that division does not halve is the evaluator's own noise. */
#define NOISE_CEILING 1e-8
/* Predictions from the error's rate of decay are a little optimistic. */
#define DIVISION_MARGIN 1.1
/* A target that is out of reach rises by this factor, which saves about a third of the patches. */
#define TARGET_RELAXATION 4.0
/* A span narrower than this share of its parameter has too few numbers to place the nodes. */
#define NARROWEST_SPAN 1e-12

enum {
    /* A twin may have this many patches, of 2 kB each, for each patch of its source, between the two limits.
     * The patches of a source that is larger still may each be halved both ways. */
    PATCHES_PER_SOURCE_PATCH = 128,
    SMALL_PATCH_LIMIT = 1 << 14,
    LARGE_PATCH_LIMIT = 1 << 16,
    MAX_WORK_FACTOR = 4, /* All rounds together fit at most this many times the most patches. */
    MAX_ROUNDS = 40,
    MAX_PIECES = 6,      /* For one span in one round. */
    MAX_BLIND_ROUNDS = 3 /* Rounds that halve patches in the hope that a proof then succeeds. */
};

typedef struct fitter {
    const ssi_surface *source;
    const source_form *traits;
    const ssi_allocator *allocator;
    watch hook;
    double accuracy;
    arena scratch;
    ssi_surface *twin;
    patch_error *errors; /* Of each patch of the twin. */
    int *pieces[2];      /* Into how many the next round divides each span of the current grid. */
    double work;         /* Patches fitted so far. */
    int rounds;
} fitter;

static const surface_axis *current_axes(const fitter *fit)
{
    return fit->twin ? fit->twin->axes : fit->source->axes;
}

static int patch_count(const ssi_surface *surface)
{
    return surface->axes[0].spans * surface->axes[1].spans;
}

static int planned_spans(const fitter *fit, int direction)
{
    int spans = 0;
    for (int span = 0; span < current_axes(fit)[direction].spans; ++span)
        spans += fit->pieces[direction][span];
    return spans;
}

static bool take_pieces(fitter *fit)
{
    for (int direction = 0; direction < 2; ++direction)
        fit->pieces[direction] =
            ssi_arena_take(&fit->scratch, (size_t)current_axes(fit)[direction].spans, sizeof(int));
    return fit->pieces[0] && fit->pieces[1];
}

static void plan_first_grid(fitter *fit)
{
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = &fit->source->axes[direction];
        for (int span = 0; span < axis->spans; ++span) {
            const double share =
                (axis->joints[span + 1].at - axis->joints[span].at) / (axis_high(axis) - axis_low(axis));
            fit->pieces[direction][span] = (int)greater(1, round(share * fit->traits->least_spans));
        }
    }
}

static bool divide_axis(const fitter *fit, int direction, ssi_surface *finer, twin_form *form)
{
    const surface_axis *old = &current_axes(fit)[direction];
    const twin_form *old_form = fit->twin ? fit->twin->form : NULL;
    const int spans = planned_spans(fit, direction);
    int *source_span = ssi_arena_take(&finer->memory, (size_t)spans, sizeof(int));
    if (!source_span || !ssi_surface_set_axis(finer, direction, FIT_DEGREE, spans))
        return false;
    form->source_span[direction] = source_span;
    finer->axes[direction].angular = old->angular;
    joint *next = finer->axes[direction].joints;
    for (int span = 0; span < old->spans; ++span) {
        const int pieces = fit->pieces[direction][span];
        const double width = old->joints[span + 1].at - old->joints[span].at;
        next->kind = old->joints[span].kind;
        for (int i = 0; i < pieces; ++i) {
            (next++)->at = old->joints[span].at + width * i / pieces;
            *source_span++ = old_form ? old_form->source_span[direction][span] : span;
        }
    }
    next->at = axis_high(old);
    return true;
}

/* Replaces the twin by one on the planned grid. */
static ssi_status fit_next_grid(fitter *fit, ssi_error *error)
{
    ssi_surface *finer = ssi_surface_begin(OPTIONS_FOR(fit->allocator));
    twin_form form = {.source = fit->source};
    const bool divided = finer && divide_axis(fit, 0, finer, &form) && divide_axis(fit, 1, finer, &form);
    ssi_surface_free(fit->twin);
    ssi_arena_release(&fit->scratch);
    fit->twin = finer;
    if (!divided || !ssi_surface_set_form(finer, &form, sizeof form) || !ssi_surface_take_nets(finer))
        return SSI_NO_MEMORY;
    finer->origin = fit->source->origin;
    finer->evaluate = ssi_twin_evaluate;
    fit->work += patch_count(finer);
    ++fit->rounds;
    fit->errors = ssi_arena_take(&fit->scratch, (size_t)patch_count(finer), sizeof(patch_error));
    return fit->errors && take_pieces(fit) ? ssi_twin_interpolate(finer, &fit->hook, fit->errors, error)
                                           : SSI_NO_MEMORY;
}

/* The error falls as the span's width to the power FIT_ORDER. */
static int pieces_for(double error, double target, bool blind)
{
    if (error <= target)
        return 1;
    if (isinf(error))
        return blind ? 2 : 1;
    return (int)lesser(MAX_PIECES, ceil(DIVISION_MARGIN * pow(error / target, 1.0 / FIT_ORDER)));
}

static int most_pieces(const surface_axis *axis, int span)
{
    const double low = axis->joints[span].at;
    const double high = axis->joints[span + 1].at;
    const double narrowest =
        greater(NARROWEST_SPAN * greater(-low, high), DBL_EPSILON * (axis_high(axis) - axis_low(axis)));
    return (int)clamp((high - low) / narrowest, 1, MAX_PIECES);
}

/* Plans a grid on which every error should be within the target, and returns its number of patches. */
static double plan_for_target(fitter *fit, double target, bool blind)
{
    const surface_axis *axes = fit->twin->axes;
    for (int direction = 0; direction < 2; ++direction)
        for (int span = 0; span < axes[direction].spans; ++span)
            fit->pieces[direction][span] = 1;
    for (int patch = 0; patch < patch_count(fit->twin); ++patch) {
        const double *along = fit->errors[patch].along;
        if (along[0] + along[1] <= target || fit->errors[patch].bound <= target)
            continue;
        const int span[2] = {patch / axes[1].spans, patch % axes[1].spans};
        for (int direction = 0; direction < 2; ++direction) {
            int *pieces = &fit->pieces[direction][span[direction]];
            *pieces = (int)clamp(pieces_for(along[direction], target / 2, blind), *pieces,
                                 most_pieces(&axes[direction], span[direction]));
        }
    }
    return (double)planned_spans(fit, 0) * planned_spans(fit, 1);
}

static double most_patches(const ssi_surface *source)
{
    const double own = patch_count(source);
    return greater(clamp(PATCHES_PER_SOURCE_PATCH * own, SMALL_PATCH_LIMIT, LARGE_PATCH_LIMIT), 4 * own);
}

/* A caller's own limit on work counts each patch that is fitted. */
static double most_work(const fitter *fit)
{
    const size_t given = fit->hook.options.max_work;
    const double own = MAX_WORK_FACTOR * most_patches(fit->source);
    return given == 0 || given == DEFAULT_MAX_WORK ? own : lesser(own, (double)given);
}

/* False if nothing needs a finer grid, or work has run out. Where the target takes too many patches, the
 * worst spans come first, and get half of what is left so that the next round can still correct the guess. */
static bool plan_finer_grid(fitter *fit, double target, bool blind)
{
    const double now = patch_count(fit->twin);
    const double most = lesser(most_patches(fit->source), most_work(fit) - fit->work);
    if (fit->rounds >= MAX_ROUNDS || most <= now)
        return false;
    double planned = plan_for_target(fit, target, blind);
    const double room = planned <= most ? most : (now + most) / 2;
    while (planned > room) {
        target = greater(TARGET_RELAXATION * target, DBL_MIN);
        planned = plan_for_target(fit, target, false);
    }
    return planned > now;
}

/* What round-off alone leaves between the nets and the source. */
static double noise_of(const ssi_surface *source)
{
    return COORDINATE_NOISE * ssi_surface_reach(source);
}

/* Whether the greatest error, by samples or by proof, is small and has stopped falling. */
static bool has_stalled(const fitter *fit, double *last_worst)
{
    double worst = 0;
    for (int patch = 0; patch < patch_count(fit->twin); ++patch)
        worst = greater(worst, fit->errors[patch].along[0] + fit->errors[patch].along[1]);
    const bool stalled =
        worst > *last_worst / 2 && worst < NOISE_CEILING * box_diagonal(fit->source->tree[0].box);
    *last_worst = worst;
    return stalled;
}

/* A bound that the samples contradict is no proof, and one that failed gives way to the estimate. */
static void record_error(const fitter *fit, const patch_error *estimates)
{
    ssi_surface *twin = fit->twin;
    const double noise = noise_of(fit->source);
    for (int patch = 0; patch < patch_count(twin); ++patch) {
        const double bound = fit->errors[patch].bound + noise;
        const bool useless = isinf(fit->errors[patch].along[0]) && bound > fit->accuracy;
        const bool proved = isfinite(bound) && !useless && estimates[patch].sampled <= bound;
        twin->sampled = twin->sampled || !proved;
        twin->net_error = greater(
            twin->net_error, proved ? bound : estimates[patch].along[0] + estimates[patch].along[1] + noise);
    }
}

static ssi_status prove_errors(fitter *fit, const patch_error **estimates, ssi_error *error)
{
    const size_t count = (size_t)patch_count(fit->twin);
    *estimates = fit->errors;
    if (!fit->traits->prove)
        return SSI_OK;
    fit->errors = ssi_arena_take(&fit->scratch, count, sizeof(patch_error));
    if (!fit->errors)
        return SSI_NO_MEMORY;
    for (size_t patch = 0; patch < count; ++patch)
        fit->errors[patch] = (*estimates)[patch];
    return fit->traits->prove(fit->twin, &fit->scratch, &fit->hook, fit->errors, error);
}

static ssi_status refine(fitter *fit, ssi_error *error)
{
    const double noise = noise_of(fit->source);
    const double target = greater(fit->accuracy - 2 * noise, 2 * noise);
    const double sample_target = greater(target / fit->traits->proof_excess, 2 * noise);
    double last_sampled = HUGE_VAL;
    double last_proved = HUGE_VAL;
    for (int blind_rounds = 0;;) {
        ssi_status status = fit_next_grid(fit, error);
        if (status != SSI_OK)
            return status;
        if (!has_stalled(fit, &last_sampled) && plan_finer_grid(fit, sample_target, false))
            continue;
        const patch_error *estimates = NULL;
        status = prove_errors(fit, &estimates, error);
        if (status != SSI_OK)
            return status;
        if (!fit->traits->prove || has_stalled(fit, &last_proved) ||
            !plan_finer_grid(fit, target, blind_rounds++ < MAX_BLIND_ROUNDS)) {
            record_error(fit, estimates);
            return ssi_twin_finish(fit->twin, error);
        }
    }
}

ssi_status ssi_surface_fit_nets(const ssi_surface *surface, double accuracy, const ssi_options *options,
                                ssi_surface **fitted, ssi_error *error)
{
    *fitted = NULL;
    if (surface->nets)
        return SSI_OK;
    if (!(accuracy > 0))
        return ssi_fail(error, SSI_BAD_INPUT, "search_tolerance: %g must be positive", accuracy);
    const ssi_allocator *allocator = ssi_options_allocator(options);
    fitter fit = {.source = surface,
                  .traits = surface->form,
                  .allocator = allocator,
                  .hook = ssi_watch(options),
                  .accuracy = accuracy,
                  .scratch = ssi_arena_create(allocator)};
    ssi_status status = SSI_NO_MEMORY;
    if (take_pieces(&fit)) {
        plan_first_grid(&fit);
        status = refine(&fit, error);
    }
    ssi_arena_release(&fit.scratch);
    return ssi_surface_deliver(fit.twin, status, fitted, error);
}
