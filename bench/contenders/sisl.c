/* SISL: s1859 finds the branches and s1310 marches each. It takes only NURBS; converting is not timed. */
#include "bench/contenders/contenders.h"

#include <stdlib.h>

#include <sisl.h>

enum {
    POLYNOMIAL = 1,
    RATIONAL = 2,
    COPY_ARRAYS = 1,
    WITH_BOTH_P_CURVES = 2,
    NO_DRAWING = 0
};

static const double computational_resolution = 1e-15;
static const double no_step_limit = 0;

typedef struct sisl_answer {
    int point_count;
    double *points_on_a;
    double *points_on_b;
    int curve_count;
    SISLIntcurve **curves;
} sisl_answer;

/* SISL wants u to run fastest, points multiplied by their weights, and arrays that are not const. */
static SISLSurf *make_surface(const ssi_nurbs *nurbs)
{
    const size_t width = nurbs->weights ? 4 : 3, count = nurbs->count[0] * nurbs->count[1];
    const size_t order[2] = {nurbs->degree[0] + 1, nurbs->degree[1] + 1};
    const size_t knot_count[2] = {nurbs->count[0] + order[0], nurbs->count[1] + order[1]};
    double *points = malloc((width * count + knot_count[0] + knot_count[1]) * sizeof *points);
    if (!points)
        return NULL;
    for (size_t from = 0; from < count; ++from) {
        double *to = points + width * (from % nurbs->count[1] * nurbs->count[0] + from / nurbs->count[1]);
        const double weight = nurbs->weights ? nurbs->weights[from] : 1;
        for (size_t k = 0; k < width; ++k)
            to[k] = k < 3 ? weight * nurbs->points[3 * from + k] : weight;
    }
    double *const knots[2] = {points + width * count, points + width * count + knot_count[0]};
    for (size_t direction = 0; direction < 2; ++direction) {
        for (size_t i = 0; i < knot_count[direction]; ++i)
            knots[direction][i] = nurbs->knots[direction][i];
    }
    SISLSurf *surface =
        newSurf((int)nurbs->count[0], (int)nurbs->count[1], (int)order[0], (int)order[1], knots[0], knots[1],
                points, nurbs->weights ? RATIONAL : POLYNOMIAL, 3, COPY_ARRAYS);
    free(points);
    return surface;
}

/* A branch that cannot be marched is left without a curve, which shows in the total length. */
static bool intersect(SISLSurf *a, SISLSurf *b, double tolerance, sisl_answer *answer)
{
    int status = 0;
    s1859(a, b, computational_resolution, tolerance, &answer->point_count, &answer->points_on_a,
          &answer->points_on_b, &answer->curve_count, &answer->curves, &status);
    if (status < 0)
        return false;
    for (int i = 0; i < answer->curve_count; ++i)
        s1310(a, b, answer->curves[i], tolerance, no_step_limit, WITH_BOTH_P_CURVES, NO_DRAWING, &status);
    return true;
}

static bool measure(const SISLCurve *curve, curve_meter *meter)
{
    const size_t count = (size_t)curve->in, degree = (size_t)curve->ik - 1;
    double *weights = malloc(count * sizeof *weights);
    const bool measurable = weights && degree <= SSI_MAX_DEGREE;
    for (size_t i = 0; measurable && i < count; ++i)
        weights[i] = curve->rcoef ? curve->rcoef[4 * i + 3] : 1;
    if (measurable)
        ssi_bench_meter_add(meter, &(ssi_spline){3, degree, count, curve->et, curve->ecoef, weights});
    free(weights);
    return measurable;
}

bool ssi_bench_run_sisl(const bench_pair *pair, curve_meter *meter, double *seconds)
{
    SISLSurf *a = make_surface(pair->nurbs[0]), *b = make_surface(pair->nurbs[1]);
    sisl_answer answer = {0};

    const double start = ssi_bench_now();
    bool done = a && b && intersect(a, b, pair->tolerance, &answer);
    *seconds = ssi_bench_now() - start;

    for (int i = 0; done && meter && i < answer.curve_count; ++i)
        done = !answer.curves[i]->pgeom || measure(answer.curves[i]->pgeom, meter);
    if (answer.curves)
        freeIntcrvlist(answer.curves, answer.curve_count);
    free(answer.points_on_a);
    free(answer.points_on_b);
    if (b)
        freeSurf(b);
    if (a)
        freeSurf(a);
    return done;
}
