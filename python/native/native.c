#include "python/native/native.h"

#include <math.h>
#include <time.h>

/* Soon enough for Ctrl-C, and ten times as long as a wait for the interpreter's lock. */
static const double SECONDS_PER_POLL = 0.05;
static const double LEAST_PROGRESS = 0.01;

static double now(void)
{
    struct timespec time = {0};
    (void)timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void ssi_python_stop(ssi_python_call *call)
{
    __atomic_store_n(&call->stop, true, __ATOMIC_RELAXED);
}

static bool should_stop(void *user)
{
    ssi_python_call *call = user;
    if (__atomic_load_n(&call->stop, __ATOMIC_RELAXED))
        return true;
    if (!call->poll || fabs(now() - call->polled) < SECONDS_PER_POLL)
        return false;
    const bool stop = call->poll();
    call->polled = now();
    return stop;
}

static void pass_progress(void *user, double fraction)
{
    ssi_python_call *call = user;
    if (fraction < fmin(call->reported + LEAST_PROGRESS, 1) || call->reported >= 1)
        return;
    call->reported = fraction;
    call->report(fraction);
}

ssi_error *ssi_python_begin(ssi_python_call *call, bool (*poll)(void), void (*report)(double))
{
    call->poll = poll;
    call->report = report;
    call->options.size = sizeof call->options;
    call->options.user = call;
    call->options.cancel = should_stop;
    call->options.progress = report ? pass_progress : NULL;
    return &call->error;
}

void ssi_python_evaluate(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    const ssi_python_evaluator *evaluator = user;
    double values[9] = {0};
    const bool given = evaluator->evaluate(u, v, values);
    for (size_t i = 0; i < 3; ++i) {
        point[i] = given ? values[i] : (double)NAN;
        du[i] = values[3 + i];
        dv[i] = values[6 + i];
    }
}

void ssi_python_sample_spline(const ssi_spline *spline, const double *t, size_t count, double *values)
{
    for (size_t i = 0; i < count; ++i, values += 2 * spline->dimension)
        ssi_spline_evaluate(spline, t[i], values, values + spline->dimension);
}

void ssi_python_sample_surface(const ssi_surface *surface, const double *uv, size_t count, double *values)
{
    for (size_t i = 0; i < count; ++i, values += 9)
        ssi_surface_evaluate(surface, uv[2 * i], uv[2 * i + 1], values, values + 3, values + 6);
}
