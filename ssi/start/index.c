#include "ssi/start/index.h"

enum {
    MAX_SIDE_DEPTH = 6,
    MAX_NEWTON_STEPS = 30
};

/* The gradient at a point of the square's edge. */
typedef struct field_sample {
    double x, y, dx, dy;
} field_sample;

typedef struct winding {
    const gap_model *model;
    double drift[2][2]; /* drift[i][k]: how far d/dxi of gradient part k strays from its central value. */
    int turns;
} winding;

double ssi_least_stiffness(const gap_model *model)
{
    const double xx = 2 * gap_term(model, 2, 0);
    const double xy = gap_term(model, 1, 1);
    const double yy = 2 * gap_term(model, 0, 2);
    const vec3 drift = ssi_model_hessian_drift(model, INDEX_REACH, INDEX_REACH);
    const double determinant = fabs(xx * yy - xy * xy) - drift.x * fabs(yy) - (fabs(xx) + drift.x) * drift.z -
                               drift.y * (2 * fabs(xy) + drift.y);
    const double largest = greater(fabs(xx) + drift.x, fabs(yy) + drift.z) + fabs(xy) + drift.y;
    return determinant > 0 ? determinant / largest : 0;
}

static field_sample sample_field(const gap_model *model, double x, double y)
{
    const local_gap at = ssi_model_gap_at(model, x, y);
    return (field_sample){x, y, at.dx, at.dy};
}

/* Between two samples the gradient keeps near their chord. If it cannot reach zero from there, the chord
 * turns round zero as the gradient does. */
static bool chord_will_do(const winding *count, const field_sample *from, const field_sample *to)
{
    const int along = from->x != to->x ? 0 : 1;
    const double length = fabs(to->x - from->x) + fabs(to->y - from->y);
    const double stray_x = length / 2 * count->drift[along][0];
    const double stray_y = length / 2 * count->drift[along][1];
    const double run = to->dx - from->dx;
    const double rise = to->dy - from->dy;
    return lesser(from->dx, to->dx) > stray_x || greater(from->dx, to->dx) < -stray_x ||
           lesser(from->dy, to->dy) > stray_y || greater(from->dy, to->dy) < -stray_y ||
           fabs(from->dx * rise - from->dy * run) > stray_x * fabs(rise) + stray_y * fabs(run);
}

/* Counts the crossings of the positive first axis, with their signs. */
static bool wind_along(winding *count, const field_sample *from, const field_sample *to, int depth)
{
    if (chord_will_do(count, from, to)) {
        const double turn = from->dx * to->dy - from->dy * to->dx;
        count->turns += from->dy <= 0 && to->dy > 0 && turn > 0 ? 1 : 0;
        count->turns -= from->dy > 0 && to->dy <= 0 && turn < 0 ? 1 : 0;
        return true;
    }
    const field_sample middle = sample_field(count->model, (from->x + to->x) / 2, (from->y + to->y) / 2);
    return depth < MAX_SIDE_DEPTH && wind_along(count, from, &middle, depth + 1) &&
           wind_along(count, &middle, to, depth + 1);
}

bool ssi_poincare_index(const gap_model *model, int *index)
{
    const vec3 drift = ssi_model_hessian_drift(model, INDEX_REACH, INDEX_REACH);
    winding count = {model, {{drift.x, drift.y}, {drift.y, drift.z}}, 0};
    const field_sample corners[4] = {
        sample_field(model, -INDEX_REACH, -INDEX_REACH), sample_field(model, INDEX_REACH, -INDEX_REACH),
        sample_field(model, INDEX_REACH, INDEX_REACH), sample_field(model, -INDEX_REACH, INDEX_REACH)};
    for (int side = 0; side < 4; ++side)
        if (!wind_along(&count, &corners[side], &corners[(side + 1) % 4], 0))
            return false;
    *index = count.turns;
    return true;
}

bool ssi_find_critical_point(const gap_model *model, double point[2])
{
    point[0] = point[1] = 0;
    for (int step = 0; step < MAX_NEWTON_STEPS; ++step) {
        const local_gap at = ssi_model_gap_at(model, point[0], point[1]);
        const double determinant = at.dxx * at.dyy - at.dxy * at.dxy;
        const double x = (at.dxy * at.dy - at.dyy * at.dx) / determinant;
        const double y = (at.dxy * at.dx - at.dxx * at.dy) / determinant;
        point[0] = clamp(point[0] + x, -INDEX_REACH, INDEX_REACH);
        point[1] = clamp(point[1] + y, -INDEX_REACH, INDEX_REACH);
        if (fabs(x) + fabs(y) <= 1e-9)
            return true;
    }
    return false;
}
