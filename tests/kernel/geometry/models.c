#include "tests/kernel/geometry/models.h"

#include <check.h>

double random_share(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}

vec3 model_control(const model *surface, size_t i, size_t j)
{
    return vec3_load(surface->points + 3 * (i * surface->count[1] + j));
}

void model_set_control(model *surface, size_t i, size_t j, vec3 point)
{
    vec3_store(point, surface->points + 3 * (i * surface->count[1] + j));
}

static void random_knots(size_t degree, size_t count, knot_style style, uint64_t *state, double *knots)
{
    knots[0] = -1;
    size_t repeats = 1;
    for (size_t i = 1; i <= count + degree; ++i) {
        const bool clamped = style == KNOTS_CLAMPED && (i <= degree || i > count);
        const bool repeated =
            style == KNOTS_REPEATED && i != count && repeats < degree && random_share(state) < 0.5;
        repeats = repeated ? repeats + 1 : 1;
        knots[i] = knots[i - 1] + (clamped || repeated ? 0 : 0.2 + random_share(state));
    }
}

void model_random(model *sheet, size_t p, size_t q, knot_style style, bool rational, uint64_t seed)
{
    *sheet = (model){.degree = {p, q}, .count = {p + 6, q + 4}};
    for (int d = 0; d < 2; ++d)
        random_knots(sheet->degree[d], sheet->count[d], style, &seed, sheet->knots[d]);
    for (size_t i = 0; i < sheet->count[0]; ++i) {
        for (size_t j = 0; j < sheet->count[1]; ++j) {
            model_set_control(
                sheet, i, j,
                (vec3){(double)i / (double)(p + 5), (double)j / (double)(q + 3), 0.2 * random_share(&seed)});
            sheet->weights[i * sheet->count[1] + j] = rational ? 0.5 + random_share(&seed) : 1;
        }
    }
}

void model_waves(model *sheet, size_t count, double height)
{
    *sheet = (model){.degree = {3, 3}, .count = {count, count}};
    for (size_t i = 0; i < count + 4; ++i)
        sheet->knots[0][i] = sheet->knots[1][i] = ((double)i - 3) / (double)(count - 3);
    for (size_t i = 0; i < count; ++i) {
        for (size_t j = 0; j < count; ++j) {
            const double x = sheet->knots[0][i + 2];
            const double y = sheet->knots[1][j + 2];
            model_set_control(sheet, i, j, (vec3){x, y, height * sin(5 * x) * cos(4 * y)});
            sheet->weights[i * count + j] = 1;
        }
    }
}

void model_curve(model *curve, size_t degree, size_t count, const double *knots, const double rows[][4])
{
    *curve = (model){.degree = {degree, 0}, .count = {count, 1}};
    for (size_t i = 0; i <= count + degree; ++i)
        curve->knots[0][i] = knots[i];
    for (size_t i = 0; i < count; ++i) {
        model_set_control(curve, i, 0, vec3_load(rows[i]));
        curve->weights[i] = rows[i][3];
    }
}

void model_meridian(model *curve)
{
    const double w = sqrt(0.5);
    model_curve(curve, 2, 5, (const double[]){0, 0, 0, 0.5, 0.5, 1, 1, 1},
                (const double[][4]){{0, 0, -1, 1}, {1, 0, -1, w}, {1, 0, 0, 1}, {1, 0, 1, w}, {0, 0, 1, 1}});
}

void model_turned(model *surface, const model *curve)
{
    static const double ring[9] = {1, 1, 0, -1, -1, -1, 0, 1, 1};
    *surface = (model){.degree = {2, curve->degree[0]},
                       .count = {9, curve->count[0]},
                       .knots = {{0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}}};
    for (size_t i = 0; i < MODEL_KNOTS; ++i)
        surface->knots[1][i] = curve->knots[0][i];
    for (size_t i = 0; i < 9; ++i) {
        for (size_t j = 0; j < curve->count[0]; ++j) {
            const vec3 point = model_control(curve, j, 0);
            model_set_control(surface, i, j, (vec3){point.x * ring[i], point.x * ring[(i + 6) % 8], point.z});
            surface->weights[i * curve->count[0] + j] = curve->weights[j] * (i % 2 ? sqrt(0.5) : 1);
        }
    }
}

void model_ruled(model *surface, const model *curve, vec3 by)
{
    *surface = *curve;
    surface->degree[1] = 1;
    surface->count[1] = 2;
    surface->knots[1][2] = surface->knots[1][3] = 1;
    for (size_t i = 0; i < curve->count[0]; ++i) {
        model_set_control(surface, i, 0, model_control(curve, i, 0));
        model_set_control(surface, i, 1, add(model_control(curve, i, 0), by));
        surface->weights[2 * i] = surface->weights[2 * i + 1] = curve->weights[i];
    }
}

void model_transpose(model *surface)
{
    const model old = *surface;
    for (int d = 0; d < 2; ++d) {
        surface->degree[d] = old.degree[1 - d];
        surface->count[d] = old.count[1 - d];
        for (size_t i = 0; i < MODEL_KNOTS; ++i)
            surface->knots[d][i] = old.knots[1 - d][i];
    }
    for (size_t i = 0; i < old.count[0]; ++i) {
        for (size_t j = 0; j < old.count[1]; ++j) {
            model_set_control(surface, j, i, model_control(&old, i, j));
            surface->weights[j * old.count[0] + i] = old.weights[i * old.count[1] + j];
        }
    }
}

ssi_nurbs model_nurbs(const model *surface)
{
    return (ssi_nurbs){{surface->degree[0], surface->degree[1]},
                       {surface->count[0], surface->count[1]},
                       {surface->knots[0], surface->knots[1]},
                       surface->points,
                       surface->weights};
}

ssi_spline model_spline(const model *curve)
{
    return (ssi_spline){3, curve->degree[0], curve->count[0], curve->knots[0], curve->points, curve->weights};
}

static long double ramp(double t, double low, double high)
{
    return high > low ? ((long double)t - (long double)low) / ((long double)high - (long double)low) : 0;
}

static void cox_de_boor(const model *surface, int direction, double t, long double basis[MODEL_KNOTS])
{
    const double *knots = surface->knots[direction];
    const size_t degree = surface->degree[direction];
    const size_t count = surface->count[direction];
    size_t span = degree;
    for (size_t i = degree; i < count; ++i)
        if (knots[i] <= t && knots[i] < knots[i + 1])
            span = i;
    for (size_t i = 0; i < MODEL_KNOTS; ++i)
        basis[i] = i == span;
    for (size_t p = 1; p <= degree; ++p)
        for (size_t i = 0; i < count + degree - p; ++i)
            basis[i] = ramp(t, knots[i], knots[i + p]) * basis[i] +
                       (1 - ramp(t, knots[i + 1], knots[i + p + 1])) * basis[i + 1];
}

vec3 model_point(const model *surface, double u, double v)
{
    long double basis[2][MODEL_KNOTS];
    cox_de_boor(surface, 0, u, basis[0]);
    cox_de_boor(surface, 1, v, basis[1]);
    long double sum[4] = {0, 0, 0, 0};
    for (size_t at = 0; at < surface->count[0] * surface->count[1]; ++at) {
        const long double share = basis[0][at / surface->count[1]] * basis[1][at % surface->count[1]] *
                                  (long double)surface->weights[at];
        for (size_t c = 0; c < 3; ++c)
            sum[c] += share * (long double)surface->points[3 * at + c];
        sum[3] += share;
    }
    return (vec3){(double)(sum[0] / sum[3]), (double)(sum[1] / sum[3]), (double)(sum[2] / sum[3])};
}

static ssi_surface *made(ssi_status status, ssi_surface *const *surface, const ssi_error *error)
{
    ck_assert_msg(status == SSI_OK, "%s", error->message);
    ck_assert_str_eq(error->message, "");
    ck_assert_ptr_nonnull(*surface);
    return *surface;
}

ssi_surface *make_nurbs(const model *surface)
{
    const ssi_nurbs nurbs = model_nurbs(surface);
    ssi_surface *result = NULL;
    ssi_error error;
    return made(ssi_surface_create_nurbs(&nurbs, NULL, &result, &error), &result, &error);
}

ssi_surface *make_analytic(const ssi_analytic *analytic)
{
    ssi_surface *result = NULL;
    ssi_error error;
    return made(ssi_surface_create_analytic(analytic, NULL, &result, &error), &result, &error);
}

ssi_surface *make_offset(const ssi_surface *base, double offset)
{
    ssi_surface *result = NULL;
    ssi_error error;
    return made(ssi_surface_create_offset(base, offset, NULL, &result, &error), &result, &error);
}

ssi_surface *make_procedural(const ssi_procedural *procedural)
{
    ssi_surface *result = NULL;
    ssi_error error;
    return made(ssi_surface_create_procedural(procedural, NULL, &result, &error), &result, &error);
}

ssi_surface *make_twin(const ssi_surface *source, double accuracy)
{
    ssi_surface *result = NULL;
    ssi_error error;
    return made(ssi_surface_fit_nets(source, accuracy, NULL, &result, &error), &result, &error);
}

ssi_analytic tilted(ssi_analytic_type type)
{
    const double half = type == SSI_TORUS ? SSI_PI : SSI_PI / 2;
    return (ssi_analytic){type, {3, -4, 5}, {2, 3, 6}, {1, 1, 0},
                          2,    0.5,        0.3,       {{1, 1 + 2 * SSI_PI}, {-half, half}}};
}

static void evaluate_ripples(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    const double k = *(const double *)user;
    if (!(u >= 0 && u <= 1 && v >= 0 && v <= 1))
        ck_abort_msg("asked for (%.17g, %.17g), outside the domain", u, v);
    vec3_store((vec3){u, v, sin(k * u) * cos(k * v) / k}, point);
    vec3_store((vec3){1, 0, cos(k * u) * cos(k * v)}, du);
    vec3_store((vec3){0, 1, -sin(k * u) * sin(k * v)}, dv);
}

static double bound_ripples(void *user, const double box[2][2], size_t direction, size_t order)
{
    (void)box;
    (void)direction;
    return pow(*(const double *)user, (double)order - 1) + (order == 1);
}

ssi_procedural ripples(double *frequency)
{
    ssi_procedural procedural = SSI_PROCEDURAL_INIT;
    procedural.domain[0][1] = procedural.domain[1][1] = 1;
    procedural.evaluate = evaluate_ripples;
    procedural.bound = bound_ripples;
    procedural.user = frequency;
    return procedural;
}
