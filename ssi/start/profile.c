#include "ssi/start/profile.h"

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

/* The coefficient of the n-th power of variable `across`, as a polynomial in the other. */
static polynomial row_of(const double term[SERIES_TERMS], int across, int n)
{
    polynomial row = {0};
    for (int k = 0; k <= SERIES_DEGREE - n; ++k)
        row.term[k] = term[across == 1 ? series_index(k, n) : series_index(n, k)];
    return row;
}

profile ssi_edge_profile(const gap_model *model)
{
    profile path = {.gap = row_of(model->term[MODEL_GAP], 1, 0), .room[PROFILE_ACROSS] = 1};
    path.gap.error = model->error[MODEL_GAP];
    for (int k = 0; k < 2; ++k) {
        path.bounded[k] = row_of(model->term[MODEL_UNDER + k], 1, 0);
        path.room[k] = model->under_room[k] + model->error[MODEL_UNDER + k];
    }
    return path;
}

/* The polynomial (order 0) or its derivative across (order 1), where the variable across equals `path`. */
static polynomial along_path(const double term[SERIES_TERMS], int across, int order, const polynomial *path)
{
    polynomial sum = {0};
    for (int n = SERIES_DEGREE; n >= order; --n) {
        const polynomial row = row_of(term, across, n);
        sum = ssi_polynomial_product(&sum, path);
        for (int k = 0; k <= SERIES_DEGREE - n; ++k)
            sum.term[k] += (order == 1 ? n : 1) * row.term[k];
    }
    return sum;
}

/* Where the derivative across vanishes: Newton's method at the centre, and then each further step with the
 * central stiffness gains one power. */
static bool find_floor(const double term[SERIES_TERMS], int across, polynomial *floor)
{
    const polynomial section = row_of(term, 1 - across, 0);
    const polynomial slope = ssi_polynomial_derivative(&section);
    const polynomial stiffness = ssi_polynomial_derivative(&slope);
    double centre = 0;
    for (int step = 0; step < CENTRE_STEPS; ++step) {
        centre -= polynomial_value(&slope, centre) / polynomial_value(&stiffness, centre);
        if (!(fabs(centre) <= MAX_FLOOR_OFFSET))
            return false;
    }
    *floor = (polynomial){.term = {centre}};
    const double central_stiffness = polynomial_value(&stiffness, centre);
    for (int degree = 1; degree <= FLOOR_DEGREE; ++degree)
        floor->term[degree] = -along_path(term, across, 1, floor).term[degree] / central_stiffness;
    return true;
}

static double least_stiffness_across(const double term[SERIES_TERMS], int across, double offset)
{
    const double reach[2] = {across == 0 ? offset : 1, across == 1 ? offset : 1};
    const int nx = across == 0 ? 2 : 0;
    return 2 * fabs(term[series_index(nx, 2 - nx)]) - ssi_terms_derivative_variation(term, nx, 2 - nx, reach);
}

bool ssi_valley_profile(const gap_model *model, profile *floor, int *across)
{
    const double *gap = model->term[MODEL_GAP];
    const double bend[2] = {gap[series_index(2, 0)], gap[series_index(0, 2)]};
    *across = fabs(bend[1]) >= fabs(bend[0]) ? 1 : 0;
    polynomial *path = &floor->bounded[PROFILE_ACROSS];
    if (!(least_stiffness_across(gap, *across, 1) > 0) || !find_floor(gap, *across, path))
        return false;
    const double offset = greater(1, fabs(path->term[0]) + ssi_polynomial_variation(path));
    const double stiffness = least_stiffness_across(gap, *across, offset);
    if (!(offset <= MAX_FLOOR_OFFSET && stiffness > 0))
        return false;

    /* With slope r left on the path, the true floor is lower by at most r^2 / (2 stiffness). */
    const polynomial residual = along_path(gap, *across, 1, path);
    const double slope_left = fabs(residual.term[0]) + ssi_polynomial_variation(&residual) + residual.error;
    floor->gap = along_path(gap, *across, 0, path);
    floor->gap.error += model->error[MODEL_GAP] + square(slope_left) / (2 * stiffness);
    for (int k = 0; k <= POLYNOMIAL_DEGREE && bend[*across] < 0; ++k)
        floor->gap.term[k] = -floor->gap.term[k];
    floor->room[PROFILE_ACROSS] = ACROSS_ROOM + slope_left / stiffness;
    for (int k = 0; k < 2; ++k) {
        floor->bounded[k] = along_path(model->term[MODEL_UNDER + k], *across, 0, path);
        floor->room[k] = greater(ACROSS_ROOM, model->under_room[k]) + model->error[MODEL_UNDER + k] +
                         floor->bounded[k].error;
    }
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

int ssi_profile_points(const profile *path, double noise, profile_point points[MAX_PROFILE_POINTS])
{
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
