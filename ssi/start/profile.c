#include "ssi/start/profile.h"

#include "kernel/math/lanes.h"

_Static_assert((int)POLYNOMIAL_DEGREE == (int)SERIES_DEGREE, "a profile holds one row of a model");

enum {
    FLOOR_DEGREE = 4, /* The gap's error is the square of the floor's, so half the degree will do. */
    CENTRE_STEPS = 6,
    MAX_BREAKS = 2 * PROFILE_BOUNDS * POLYNOMIAL_DEGREE + 2
};

/* How far outside its window, in half widths, the floor of a valley is followed. */
static const double MAX_FLOOR_OFFSET = 3;

/* A floor on the window's edge must count, whichever way round-off takes it. */
static const double ACROSS_ROOM = 1.01;

static void split_quantities(const vec4 term[POLYNOMIAL_DEGREE + 1], profile *path)
{
    for (int k = 0; k <= POLYNOMIAL_DEGREE; ++k) {
        path->gap.term[k] = term[k].x;
        path->bounded[0].term[k] = term[k].y;
        path->bounded[1].term[k] = term[k].z;
    }
}

/* The index of the term with these powers of the variable across and of the other. */
static inline int term_index(int across, int power_across, int power_along)
{
    return across == 1 ? series_index(power_along, power_across) : series_index(power_across, power_along);
}

profile ssi_line_profile(const gap_model *model, int fixed, double at)
{
    vec4 term[POLYNOMIAL_DEGREE + 1];
    for (int k = 0; k <= POLYNOMIAL_DEGREE; ++k) {
        lanes sum = lanes_zero();
        for (int n = at == 0 ? 0 : SERIES_DEGREE - k; n >= 0; --n)
            sum = lanes_add_scaled(lanes_load(&model->values.term[term_index(fixed, n, k)]), at, sum);
        lanes_store(&term[k], sum);
    }
    profile path = {.gap.error = model->error, .room[PROFILE_ACROSS] = 1};
    split_quantities(term, &path);
    for (int k = 0; k < 2; ++k)
        path.room[k] = model->under[k].room + model->under[k].error;
    return path;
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

bool ssi_valley_profile(const gap_model *model, profile *floor, int *across)
{
    const double bend[2] = {gap_term(model, 2, 0), gap_term(model, 0, 2)};
    *across = fabs(bend[1]) >= fabs(bend[0]) ? 1 : 0;
    polynomial *path = &floor->bounded[PROFILE_ACROSS];
    if (!(least_stiffness_across(model, *across, 1) > 0) || !find_floor(model, *across, path))
        return false;
    const double offset = greater(1, fabs(path->term[0]) + ssi_polynomial_variation(path));
    const double stiffness = least_stiffness_across(model, *across, offset);
    if (!(offset <= MAX_FLOOR_OFFSET && stiffness > 0))
        return false;

    vec4 term[POLYNOMIAL_DEGREE + 1];
    vec4 error;
    along_path(model, *across, path, term, &error);
    double slope_left = error.w;
    for (int k = 0; k <= POLYNOMIAL_DEGREE; ++k) {
        slope_left += fabs(term[k].w);
        term[k].x = bend[*across] < 0 ? -term[k].x : term[k].x;
    }
    split_quantities(term, floor);
    /* With slope r left on the path, the true floor is lower by at most r^2 / (2 stiffness). */
    floor->gap.error = error.x + model->error + square(slope_left) / (2 * stiffness);
    floor->room[PROFILE_ACROSS] = ACROSS_ROOM + slope_left / stiffness;
    for (int k = 0; k < 2; ++k)
        floor->room[k] =
            greater(ACROSS_ROOM, model->under[k].room) + model->under[k].error + (k == 0 ? error.y : error.z);
    return true;
}

static bool counts_at(const profile *path, double x)
{
    for (int k = 0; k < PROFILE_BOUNDS; ++k)
        if (fabs(polynomial_value(&path->bounded[k], x)) > path->room[k])
            return false;
    return true;
}

/* Every x at which the path may start or stop counting, in order, between -1 and 1. */
static int find_breaks(const profile *path, double breaks[MAX_BREAKS])
{
    int count = 0;
    breaks[count++] = -1;
    for (int k = 0; k < PROFILE_BOUNDS; ++k) {
        const polynomial *bounded = &path->bounded[k];
        if (fabs(bounded->term[0]) + ssi_polynomial_variation(bounded) <= path->room[k])
            continue;
        count += ssi_polynomial_crossings(&path->bounded[k], path->room[k], -1, 1, breaks + count);
        count += ssi_polynomial_crossings(&path->bounded[k], -path->room[k], -1, 1, breaks + count);
    }
    breaks[count++] = 1;
    for (int i = 2; i < count; ++i)
        for (int j = i; j > 0 && breaks[j] < breaks[j - 1]; --j) {
            const double later = breaks[j - 1];
            breaks[j - 1] = breaks[j];
            breaks[j] = later;
        }
    return count;
}

static int list_features(const profile *path, const double *x, int count, profile_feature feature,
                         profile_point *points)
{
    for (int i = 0; i < count; ++i)
        points[i] = (profile_point){x[i], polynomial_value(&path->gap, x[i]), feature};
    return count;
}

int ssi_profile_points(const profile *path, double noise, double wanted,
                       profile_point points[MAX_PROFILE_POINTS])
{
    if (fabs(path->gap.term[0]) - ssi_polynomial_variation(&path->gap) > wanted)
        return 0;
    double breaks[MAX_BREAKS];
    const int break_count = find_breaks(path, breaks);
    const polynomial slope = ssi_polynomial_derivative(&path->gap);
    const bool varies = ssi_polynomial_variation(&path->gap) > noise;
    int count = 0;
    for (int i = 0; i + 1 < break_count; ++i) {
        const double middle = (breaks[i] + breaks[i + 1]) / 2;
        if (!counts_at(path, middle))
            continue;
        if (count + 2 * POLYNOMIAL_DEGREE + 3 > MAX_PROFILE_POINTS)
            return -1;
        count += list_features(path, &middle, 1, PROFILE_MIDDLE, points + count);
        if (!varies)
            continue;
        double x[POLYNOMIAL_DEGREE];
        int found = ssi_polynomial_crossings(&slope, 0, breaks[i], breaks[i + 1], x);
        count += list_features(path, x, found, PROFILE_EXTREMUM, points + count);
        found = ssi_polynomial_crossings(&path->gap, 0, breaks[i], breaks[i + 1], x);
        count += list_features(path, x, found, PROFILE_ROOT, points + count);
        count += list_features(path, &breaks[i], 2, PROFILE_END, points + count);
    }
    return count;
}

bool ssi_profile_point_seeds(const profile *path, const profile_point *point, double contact)
{
    /* The true gap may have a root wherever the profile is within its error of zero. */
    const double near =
        point->feature == PROFILE_EXTREMUM || ssi_polynomial_variation(&path->gap) <= contact / 8 ? contact
                                                                                                  : 0;
    return point->feature == PROFILE_ROOT || fabs(point->gap) <= near + path->gap.error;
}
