#include "ssi/contact/valley.h"

enum {
    MAX_FLOOR_STEPS = 10,
    MAX_BANK_STEPS = 24,
    TRIAL_DIRECTIONS = 4
};

/* A band's banks are where the gap is this many contact limits: well above anything that wanders within it,
 * so that they are smooth. */
static const double BANK_LEVEL = 4;

/* A point of the curve and its direction. */
typedef struct course_point {
    site where;
    vec3 tangent;
    double curvature; /* Of the gap across; for a band, of the parabola with the same banks. */
} course_point;

static double bank_distance(const job *task, double curvature)
{
    return sqrt(2 * BANK_LEVEL * task->limit.contact / fabs(curvature));
}

static bool align(job *task, site *where, roaming roam)
{
    ssi_site_evaluate(task, where, 0, 2);
    return where->on[0].regular && ssi_site_project(task, where, 1, where->on[0].jet.point, roam);
}

/* Along the floor the slope across stays zero, so the tangent T has H(T, across) = 0. Where the contact is
 * exact, that is the direction in which the two normal curvatures are equal. */
static vec3 floor_tangent(const site *where, vec3 heading)
{
    const vec3 across = unit(cross(where->on[0].normal, heading));
    const vec3 along = cross(across, where->on[0].normal);
    return unit(
        add_scaled(along, -site_hessian(where, along, across) / site_hessian(where, across, across), across));
}

/* Newton's method across the heading for the zero of the slope. */
static bool find_floor(job *task, vec3 heading, course_point *found)
{
    site *where = &found->where;
    for (int step = 0; step < MAX_FLOOR_STEPS && align(task, where, ROAM_NOT); ++step) {
        const vec3 across = unit(cross(where->on[0].normal, heading));
        found->curvature = site_hessian(where, across, across);
        const double width = bank_distance(task, found->curvature);
        const vec3 move = scale(across, -dot(site_gradient(where), across) / found->curvature);
        if (!(width <= 2 * task->limit.brief && norm(move) <= task->limit.size))
            return false;
        for (int side = 0; side < 2; ++side)
            (void)ssi_site_move(task, where, side, move, ROAM_NOT);
        if (norm(move) <= greater(task->limit.converged, 1e-6 * width)) {
            for (int side = 0; side < 2; ++side)
                ssi_sheet_nudge(&where->on[side], move);
            found->tangent = floor_tangent(where, heading);
            return true;
        }
    }
    return false;
}

/* Finds the distance along `outward` at which the gap reaches the bank level, from a guess. The gap grows as
 * some power of the distance, which the slope reveals; a bracket guards against the rest. */
static bool find_bank(job *task, const site *centre, vec3 outward, double *away, site *bank)
{
    const double level = BANK_LEVEL * task->limit.contact;
    double inside = 0;
    double outside = HUGE_VAL;
    *bank = *centre;
    for (int step = 0; step < MAX_BANK_STEPS && inside <= 2 * task->limit.brief; ++step) {
        if (!ssi_site_walk(task, bank, add_scaled(centre->on[0].jet.point, *away, outward), ROAM_SMOOTH))
            return false;
        const double gap = site_gap(bank);
        const double power = *away * dot(site_gradient(bank), outward) / gap;
        *(fabs(gap) < level ? &inside : &outside) = *away;
        const double next = *away * pow(level / fabs(gap), 1 / greater(power, 0.5));
        if (fabs(fabs(gap) - level) <= 1e-3 * level + 4 * task->limit.noise) {
            *away = next;
            return true;
        }
        const double held = clamp(next, *away / 4, 4 * *away);
        *away = held > inside && held < outside ? held : (inside + lesser(outside, 7 * inside + *away)) / 2;
    }
    return false;
}

static vec3 level_tangent(const site *bank, vec3 heading)
{
    const vec3 along = unit(site_crossing(bank));
    return dot(along, heading) < 0 ? scale(along, -1) : along;
}

static bool find_band_middle(job *task, vec3 heading, course_point *found)
{
    site *where = &found->where;
    if (!align(task, where, ROAM_NOT))
        return false;
    const vec3 across = unit(cross(where->on[0].normal, heading));
    double away[2];
    site banks[2];
    for (int i = 0; i < 2; ++i) {
        away[i] = lesser(bank_distance(task, found->curvature), task->limit.brief);
        if (!find_bank(task, where, scale(across, i == 0 ? -1 : 1), &away[i], &banks[i]))
            return false;
    }
    const double width = (away[0] + away[1]) / 2;
    if (!ssi_site_walk(task, where, add_scaled(where->on[0].jet.point, (away[1] - away[0]) / 2, across),
                       ROAM_NOT))
        return false;
    const vec3 along = add(level_tangent(&banks[0], heading), level_tangent(&banks[1], heading));
    const vec3 normal = where->on[0].normal;
    found->tangent = unit(add_scaled(along, -dot(along, normal), normal));
    found->curvature = 2 * BANK_LEVEL * task->limit.contact / square(width);
    /* Across a plain crossing the slope alone would carry the gap to the banks. */
    return fabs(dot(site_gradient(where), across)) * width <= 0.6 * BANK_LEVEL * task->limit.contact;
}

/* The turning of the tangent within the surface needs third derivatives, so it is taken from a point ahead.
 */
static double sideways_curvature(job *task, const track *course, const course_point *here)
{
    const double step =
        course->kind == TRACK_VALLEY ? 1e-4 * task->limit.brief : bank_distance(task, here->curvature) / 2;
    course_point next = *here;
    for (int side = 0; side < 2; ++side)
        (void)ssi_site_move(task, &next.where, side, scale(here->tangent, step), ROAM_NOT);
    if (course->kind == TRACK_VALLEY && align(task, &next.where, ROAM_NOT))
        next.tangent = floor_tangent(&next.where, here->tangent);
    else if (course->kind == TRACK_VALLEY || !find_band_middle(task, here->tangent, &next))
        return 0;
    const double turning = dot(next.tangent, cross(here->where.on[0].normal, here->tangent)) / step;
    return isfinite(turning) ? turning : 0;
}

static bool settle_valley(job *task, const track *course, int fixed, station *stop)
{
    const vec3 heading = station_tangent(stop);
    course_point found = {.where.at = ssi_station_place(stop), .curvature = stop->curvature};
    if (fixed >= 0 || !(course->kind == TRACK_VALLEY ? find_floor : find_band_middle)(task, heading, &found))
        return false;
    const site *where = &found.where;
    const sheet *a = &where->on[0];
    const vec3 curvature =
        add_scaled(scale(a->normal, sheet_form(a, found.tangent, found.tangent)),
                   sideways_curvature(task, course, &found), cross(a->normal, found.tangent));
    ssi_station_fill(stop, where, site_middle(where), found.tangent, curvature);
    stop->curvature = found.curvature;
    stop->gap = site_distance(where);
    stop->half_gap = stop->gap / 2;
    /* A slope left along the floor makes its place depend on the heading. */
    stop->exact = course->kind == TRACK_VALLEY &&
                  task->surface[0]->net_error + task->surface[1]->net_error == 0 &&
                  stop->slope <= fabs(found.curvature) * task->limit.converged;
    return dot(found.tangent, found.tangent) > 0.5;
}

static double stray_from_floor(job *task, site *where, vec3 point)
{
    (void)point;
    if (!align(task, where, ROAM_NOT))
        return 0;
    const gap_shape shape = ssi_site_shape(where);
    /* Where another contact crosses, the valley flattens out and has no definite floor. */
    return bank_distance(task, shape.major) <= task->limit.brief
               ? fabs(dot(site_gradient(where), shape.across) / shape.major)
               : 0;
}

/* Whether the parabola of the floor's curvature foretells both banks to within a factor of two. */
static bool floor_is_sharp(job *task, const course_point *found)
{
    const vec3 across = cross(found->where.on[0].normal, found->tangent);
    const double width = bank_distance(task, found->curvature);
    for (int sign = -1; sign <= 1; sign += 2) {
        site bank = found->where;
        if (!ssi_site_walk(task, &bank, add_scaled(bank.on[0].jet.point, sign * width, across), ROAM_SMOOTH))
            return false;
        const double rise =
            (site_gap(&bank) - site_gap(&found->where)) / (found->curvature * square(width) / 2);
        if (!(rise > 0.5 && rise < 2))
            return false;
    }
    return true;
}

/* The heading across which the contact is narrowest. */
static bool find_band_heading(job *task, const site *where, vec3 *heading, double *curvature)
{
    const gap_shape shape = ssi_site_shape(where);
    double narrowest = HUGE_VAL;
    for (int i = 0; i < TRIAL_DIRECTIONS; ++i) {
        const double angle = SSI_PI * i / TRIAL_DIRECTIONS;
        const vec3 across = add_scaled(scale(shape.across, cos(angle)), sin(angle), shape.along);
        double away[2] = {task->limit.brief / 16, task->limit.brief / 16};
        site bank;
        if (find_bank(task, where, across, &away[0], &bank) &&
            find_bank(task, where, scale(across, -1), &away[1], &bank) && away[0] + away[1] < narrowest) {
            narrowest = away[0] + away[1];
            *heading = cross(across, where->on[0].normal);
        }
    }
    *curvature = 2 * BANK_LEVEL * task->limit.contact / square(narrowest / 2);
    return narrowest < HUGE_VAL;
}

bool ssi_start_valley(job *task, const site *where, track *course, station *start)
{
    *course = (track){.kind = TRACK_VALLEY,
                      .settle = settle_valley,
                      .stray = stray_from_floor,
                      .roam = ROAM_NOT,
                      .sense = 1,
                      .line = -1};
    course_point found = {.where = *where};
    if (!find_floor(task, ssi_site_shape(where).along, &found) || !floor_is_sharp(task, &found)) {
        course->kind = TRACK_BAND;
        found.where = *where;
        vec3 heading = {0, 0, 0};
        if (!find_band_heading(task, where, &heading, &found.curvature) ||
            !find_band_middle(task, heading, &found))
            return false;
    }
    const place at = ssi_place_near_spans(task, found.where.at.uv, found.where.at.span);
    *start = ssi_station_guess(&at, found.tangent);
    start->curvature = found.curvature;
    return settle_valley(task, course, -1, start) && start->gap <= task->limit.hold;
}
