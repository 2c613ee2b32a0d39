#include "ssi/march/straight.h"

/* How far a parameter is beyond a border, after a further change. */
static double beyond_border(const job *task, const site *where, int parameter, double change)
{
    const surface_axis *axis = job_axis(task, parameter);
    const double t = where->at.uv[parameter] + change;
    return axis_is_closed(axis) ? 0 : t - clamp(t, axis_low(axis), axis_high(axis));
}

/* Where the surfaces cross steeply within both domains, the line may stand for their true curve only if it is
 * as near to that as to the other surface. Returns that distance, or 0 if there is no such curve. */
static double distance_to_true_curve(const job *task, const site *where, vec3 point)
{
    const vec3 along = site_crossing(where);
    if (!(dot(along, along) > square(STEEP_SLOPE)))
        return 0;
    const vec3 meeting = ssi_site_meeting(where, point, along);
    for (int k = 0; k < PARAMETERS; ++k) {
        const sheet *on = &where->on[k / 2];
        const vec3 dual = on->dual[k % 2];
        if (fabs(beyond_border(task, where, k, dot(sub(meeting, on->jet.point), dual))) >
            task->limit.converged * norm(dual))
            return 0;
    }
    return distance(meeting, point);
}

static bool settle_straight(job *task, const track *course, int fixed, station *stop)
{
    const int side = course->side;
    const int other = 1 - side;
    if (fixed >= 0 && fixed / 2 != side)
        return false;
    site where = {.at = ssi_station_place(stop)};
    ssi_site_evaluate(task, &where, side, 2);
    const surface_jet *own = &where.on[side].jet;
    const double du = course->sense * course->direction[0];
    const double dv = course->sense * course->direction[1];
    const vec3 velocity = add_scaled(scale(own->du, du), dv, own->dv);
    const double speed = norm(velocity);
    if (!(speed > 64 * task->limit.noise) || !ssi_site_project(task, &where, other, own->point, course->roam))
        return false;

    const vec3 tangent = scale(velocity, 1 / speed);
    const vec3 second =
        scale(add_scaled(add_scaled(scale(own->duu, du * du), 2 * du * dv, own->duv), dv * dv, own->dvv),
              1 / square(speed));
    const double speeding = dot(second, tangent);
    const surface_jet *near = &where.on[other].jet;
    const vec3 held =
        add_scaled(add_scaled(near->point, -beyond_border(task, &where, 2 * other, 0), near->du),
                   -beyond_border(task, &where, 2 * other + 1, 0), near->dv);
    ssi_station_fill(stop, &where, lerp(own->point, held, 0.5), tangent,
                     add_scaled(second, -speeding, tangent));
    /* These need no tangent plane, and keep a fixed parameter exactly. */
    for (int direction = 0; direction < 2; ++direction) {
        const double rate = (direction == 0 ? du : dv) / speed;
        stop->sample.first[FIT_EXTRA + 2 * side + direction] = rate;
        stop->sample.second[FIT_EXTRA + 2 * side + direction] = -speeding * rate;
        if (!where.on[side].regular)
            stop->per_length[2 * side + direction] = fabs(rate);
    }
    stop->half_gap = distance(own->point, held) / 2;
    stop->gap = 2 * stop->half_gap;
    if (course->line >= 0)
        stop->gap = greater(stop->gap, distance_to_true_curve(task, &where, station_point(stop)));
    stop->curvature =
        stop->slope <= STEEP_SLOPE && site_is_regular(&where) ? ssi_site_shape(&where).major : 0;
    return true;
}

/* Scaled so that the hold limit, up to which a run is followed, passes with the fitter's margin. */
static double stray_from_true_curve(job *task, site *where, vec3 point)
{
    return distance_to_true_curve(task, where, point) / (1.1 * task->limit.hold) * task->limit.fit;
}

track ssi_line_track(int parameter)
{
    track course = {.kind = TRACK_STRAIGHT,
                    .settle = settle_straight,
                    .stray = stray_from_true_curve,
                    .roam = ROAM_NOT,
                    .sense = 1,
                    .line = parameter,
                    .side = parameter / 2};
    course.direction[1 - parameter % 2] = 1;
    return course;
}

static track straight_track(int side, const place *from, const place *to)
{
    const int first = 2 * side;
    return (track){.kind = TRACK_STRAIGHT,
                   .settle = settle_straight,
                   .roam = ROAM_SMOOTH,
                   .sense = 1,
                   .line = -1,
                   .side = side,
                   .direction = {to->uv[first] - from->uv[first], to->uv[first + 1] - from->uv[first + 1]}};
}

static bool fit_straight_in(job *task, int side, const station *start, const place *arrival, vec3 xyz,
                            fit_result *fitted)
{
    const place here = ssi_station_place(start);
    const track course = straight_track(side, &here, arrival);
    station from = *start;
    station to = ssi_station_guess(arrival, station_tangent(&from));
    if (!course.settle(task, &course, -1, &from) || !course.settle(task, &course, -1, &to))
        return false;
    ssi_sample_place(&from.sample, &here, station_point(start));
    ssi_sample_place(&to.sample, arrival, xyz);
    gauge judge;
    ssi_gauge_begin(&judge, task, &course, start);
    ssi_gauge_aim(&judge, task->limit.loose_fit, false, false);
    return ssi_fit_interval(&judge.source, &from.sample, &to.sample, fitted);
}

bool ssi_fit_straight(job *task, const station *start, const place *arrival, vec3 xyz, fit_result *fitted)
{
    return fit_straight_in(task, 0, start, arrival, xyz, fitted) ||
           fit_straight_in(task, 1, start, arrival, xyz, fitted);
}
