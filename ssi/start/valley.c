#include "ssi/start/valley.h"

#include "kernel/math/lanes.h"

_Static_assert((int)POLYNOMIAL_DEGREE == (int)SERIES_DEGREE, "a floor holds one row of a model");

enum {
    FLOOR_DEGREE = 4, /* The gap's error is the square of the floor's, so half the degree will do. */
    CENTRE_STEPS = 6,
    MOST_BAND_ORDER = 6
};

/* How far outside its window, in half widths, the floor of a valley is followed. */
static const double MAX_FLOOR_OFFSET = 3;

/* The index of the term with these powers of the variable across and of the other. */
static inline int term_index(int across, int power_across, int power_along)
{
    return across == 1 ? series_index(power_along, power_across) : series_index(power_across, power_along);
}

/* The model's three quantities, and in w the gap's derivative across, where the variable across equals
 * `path`. Horner's rule, with what each product loses added to `error`. */
DISPATCHED static void along_path(const gap_model *model, int across, const polynomial *path,
                                  vec4 term[POLYNOMIAL_DEGREE + 1], vec4 *error)
{
    const double size = fabs(path->term[0]) + ssi_polynomial_variation(path);
    lanes sum[POLYNOMIAL_DEGREE + 1];
    lanes lost = lanes_zero();
    for (int k = 0; k <= POLYNOMIAL_DEGREE; ++k)
        sum[k] = lanes_zero();
    for (int n = SERIES_DEGREE; n >= 0; --n) {
        lost = lanes_scale(lost, size);
        UNROLLED
        for (int k = POLYNOMIAL_DEGREE + FLOOR_DEGREE; k >= 0; --k) {
            lanes product = lanes_zero();
            const int first = k > POLYNOMIAL_DEGREE ? k - POLYNOMIAL_DEGREE : 0;
            const int last = k < FLOOR_DEGREE ? k : FLOOR_DEGREE;
            UNROLLED
            for (int i = first; i <= last; ++i)
                product = lanes_add_scaled(product, path->term[i], sum[k - i]);
            if (k > POLYNOMIAL_DEGREE)
                lost = lanes_add(lost, lanes_abs(product));
            else
                sum[k] = product;
        }
        for (int k = 0; k <= SERIES_DEGREE - n; ++k) {
            const vec4 *own = &model->values.term[term_index(across, n, k)];
            const double slope =
                k + n < SERIES_DEGREE ? (n + 1) * model->values.term[term_index(across, n + 1, k)].x : 0;
            sum[k] = lanes_add(sum[k], lanes_of(own->x, own->y, own->z, slope));
        }
    }
    for (int k = 0; k <= POLYNOMIAL_DEGREE; ++k)
        lanes_store(&term[k], sum[k]);
    lanes_store(error, lost);
}

/* The term of one degree of the gap's derivative across, along a path that has only lower terms. */
static double slope_term(const gap_model *model, int across, const polynomial *path, int degree)
{
    double sum[FLOOR_DEGREE + 1] = {0};
    for (int n = SERIES_DEGREE; n >= 1; --n)
        for (int k = degree; k >= 0; --k) {
            double product = k + n <= SERIES_DEGREE ? n * model->values.term[term_index(across, n, k)].x : 0;
            for (int i = 0; i <= k; ++i)
                product += path->term[i] * sum[k - i];
            sum[k] = product;
        }
    return sum[degree];
}

/* Where the derivative across vanishes: Newton's method at the centre, and then each further step with the
 * central stiffness gains one power. */
static bool find_floor(const gap_model *model, int across, polynomial *floor)
{
    polynomial slope = {0};
    for (int n = 1; n <= SERIES_DEGREE; ++n)
        slope.term[n - 1] = n * model->values.term[term_index(across, n, 0)].x;
    const polynomial stiffness = ssi_polynomial_derivative(&slope);
    double centre = 0;
    double central_stiffness = stiffness.term[0];
    for (int step = 0; step < CENTRE_STEPS; ++step) {
        const double change = polynomial_value(&slope, centre) / central_stiffness;
        centre -= change;
        if (!(fabs(centre) <= MAX_FLOOR_OFFSET))
            return false;
        central_stiffness = polynomial_value(&stiffness, centre);
        if (fabs(change) <= 1e-4)
            break;
    }
    *floor = (polynomial){.term = {centre}};
    for (int degree = 1; degree <= FLOOR_DEGREE; ++degree)
        floor->term[degree] = -slope_term(model, across, floor, degree) / central_stiffness;
    return true;
}

static double least_stiffness_across(const gap_model *model, int across, double offset)
{
    if (across == 0)
        return 2 * fabs(gap_term(model, 2, 0)) - ssi_model_hessian_drift(model, offset, 1).x;
    return 2 * fabs(gap_term(model, 0, 2)) - ssi_model_hessian_drift(model, 1, offset).z;
}

bool ssi_find_valley(const gap_model *model, valley *found)
{
    const double bend[2] = {gap_term(model, 2, 0), gap_term(model, 0, 2)};
    const int across = fabs(bend[1]) >= fabs(bend[0]) ? 1 : 0;
    polynomial path;
    if (!(least_stiffness_across(model, across, 1) > 0) || !find_floor(model, across, &path))
        return false;
    const double offset = greater(1, fabs(path.term[0]) + ssi_polynomial_variation(&path));
    const double stiffness = least_stiffness_across(model, across, offset);
    if (!(offset <= MAX_FLOOR_OFFSET && stiffness > 0))
        return false;

    vec4 term[POLYNOMIAL_DEGREE + 1];
    vec4 error;
    along_path(model, across, &path, term, &error);
    double slope_left = error.w;
    for (int k = 0; k <= POLYNOMIAL_DEGREE; ++k) {
        slope_left += fabs(term[k].w);
        found->floor.term[k] = bend[across] < 0 ? -term[k].x : term[k].x;
    }
    /* With slope r left on the path, the true floor is lower by at most r^2 / (2 stiffness). */
    found->floor.error = error.x + model->error + square(slope_left) / (2 * stiffness);
    found->across = across;
    found->stiffness = stiffness;
    found->path = path;
    return true;
}

/* Replaces the gap by its derivative across, over `divisor`. */
static void differentiate_across(gap_model *model, int across, int divisor)
{
    for (int n = 0; n <= SERIES_DEGREE; ++n)
        for (int k = 0; k + n <= SERIES_DEGREE; ++k)
            model->values.term[term_index(across, n, k)].x =
                k + n < SERIES_DEGREE
                    ? (n + 1.0) / divisor * model->values.term[term_index(across, n + 1, k)].x
                    : 0;
}

/* About the centre the gap is the sum of c(k) y^k. Fills in a bound on each |c(k)| below the order. */
static void bound_lower_terms(const gap_model *model, int order, band *found, double size[MOST_BAND_ORDER])
{
    gap_model derivative = *model;
    for (int k = 0; k < order; ++k) {
        vec4 term[POLYNOMIAL_DEGREE + 1];
        vec4 error;
        along_path(&derivative, found->across, &found->centre[0], term, &error);
        size[k] = error.x;
        for (int i = 0; i <= POLYNOMIAL_DEGREE; ++i) {
            size[k] += fabs(term[i].x);
            found->centre[1].term[i] = term[i].y;
            found->centre[2].term[i] = term[i].z;
        }
        differentiate_across(&derivative, found->across, k + 1);
    }
}

/* `reduced` holds the derivative of order m - 2, over (m - 2)!. */
static bool is_band_of_order(const gap_model *model, const gap_model *reduced, int order, double level,
                             band *found)
{
    const int across = found->across;
    if (!find_floor(reduced, across, &found->centre[0]))
        return false;
    const double offset =
        greater(1, fabs(found->centre[0].term[0]) + ssi_polynomial_variation(&found->centre[0]) + 0.5);
    const double stiffness = least_stiffness_across(reduced, across, offset);
    const double least = stiffness / (order * (order - 1));
    const double most =
        (4 * fabs(reduced->values.term[term_index(across, 2, 0)].x) - stiffness) / (order * (order - 1));
    if (!(offset <= MAX_FLOOR_OFFSET && least > level))
        return false;
    double size[MOST_BAND_ORDER];
    bound_lower_terms(model, order, found, size);
    /* Beyond this reach the leading term of the slope outweighs all the others together. */
    double reach = 0;
    for (int k = 1; k < order; ++k)
        reach = greater(reach, pow((order - 1) * k * size[k] / (order * least), 1.0 / (order - k)));
    double widest = most;
    for (int k = order - 1; k >= 0; --k)
        widest = widest * reach + size[k];
    found->width = pow(level / most, 1.0 / order);
    return reach <= 0.5 && widest + model->error <= level;
}

bool ssi_find_band(const gap_model *model, double level, band *found)
{
    double weight[2] = {0, 0};
    for (int n = 2; n <= SERIES_DEGREE; ++n) {
        weight[0] += fabs(gap_term(model, n, 0));
        weight[1] += fabs(gap_term(model, 0, n));
    }
    found->across = weight[1] >= weight[0];
    gap_model reduced = *model;
    for (int order = 3; order <= MOST_BAND_ORDER; ++order) {
        differentiate_across(&reduced, found->across, order - 2);
        if (least_stiffness_across(&reduced, found->across, 1) > 0 &&
            is_band_of_order(model, &reduced, order, level, found))
            return true;
    }
    return false;
}
