#include "ssi/march/crossing.h"

enum {
    MAX_NEWTON_STEPS = 10
};

bool ssi_relax_crossing(job *task, site *where, int fixed, roaming roam)
{
    double last_squared = HUGE_VAL;
    for (int step = 0; step < MAX_NEWTON_STEPS && site_is_regular(where); ++step) {
        /* At a glancing angle to a fixed line, a further step would only magnify round-off. */
        const vec3 miss = sub(where->on[0].jet.point, where->on[1].jet.point);
        if (dot(miss, miss) <= square(2 * task->limit.noise))
            return true;
        ++task->statistics.newton_steps;
        const vec3 along = site_crossing(where);
        const vec3 meeting = fixed < 0 ? ssi_site_meeting(where, site_middle(where), along)
                                       : ssi_site_meeting(where, where->on[fixed / 2].jet.point,
                                                          where->on[fixed / 2].dual[fixed % 2]);
        const double kept = fixed < 0 ? 0 : where->at.uv[fixed];
        const int kept_span = fixed < 0 ? 0 : where->at.span[fixed];
        const vec3 moves[2] = {sub(meeting, where->on[0].jet.point), sub(meeting, where->on[1].jet.point)};
        const double squared = greater(dot(moves[0], moves[0]), dot(moves[1], moves[1]));
        if (!(squared < 4 * last_squared))
            return false;
        last_squared = squared;
        for (int side = 0; side < 2; ++side)
            (void)ssi_site_move(task, where, side, moves[side], roam);
        if (fixed >= 0) {
            where->at.uv[fixed] = kept;
            where->at.span[fixed] = kept_span;
        }
        /* Round-off in the gap moves the curve sideways by noise / slope. */
        if (squared <= square(task->limit.converged) ||
            squared * dot(along, along) <= square(2 * task->limit.noise)) {
            for (int side = 0; side < 2; ++side)
                ssi_sheet_nudge(&where->on[side], moves[side]);
            return true;
        }
        ssi_site_evaluate(task, where, 0, 2);
        ssi_site_evaluate(task, where, 1, 2);
    }
    return false;
}

static bool settle_crossing(job *task, const track *course, int fixed, station *stop)
{
    const place guess = ssi_station_place(stop);
    site where;
    ssi_site_at(task, &guess, &where);
    if (!ssi_relax_crossing(task, &where, fixed, course->roam))
        return false;
    const sheet *a = &where.on[0];
    const sheet *b = &where.on[1];
    const vec3 along = site_crossing(&where);
    const double sine_squared = dot(along, along);
    const double cosine = dot(a->normal, b->normal);
    const vec3 tangent = scale(along, course->sense / sqrt(sine_squared));

    /* The curvature vector K has K . Na = IIa(T, T) and K . Nb = IIb(T, T). */
    const double normal_a = sheet_form(a, tangent, tangent);
    const double normal_b = sheet_form(b, tangent, tangent);
    const vec3 beside_a = cross(a->normal, tangent);
    const vec3 beside_b = cross(b->normal, tangent);
    const vec3 curvature = add_scaled(scale(a->normal, normal_a),
                                      (normal_b - cosine * normal_a) / dot(beside_a, b->normal), beside_a);
    ssi_station_fill(stop, &where, site_middle(&where), tangent, curvature);

    /* The angle between the normals turns at the difference of the geodesic torsions. */
    stop->slope_rate =
        course->sense * cosine * (sheet_form(b, tangent, beside_b) - sheet_form(a, tangent, beside_a));
    stop->curvature = cosine * sheet_form(a, beside_a, beside_a) - sheet_form(b, beside_b, beside_b);
    return isfinite(dot(curvature, curvature));
}

/* The distance to where the tangent planes meet. As the slope vanishes that is ill-defined, and not promised.
 */
static double stray_from_crossing(job *task, site *where, vec3 point)
{
    (void)task;
    const sheet *a = &where->on[0];
    const sheet *b = &where->on[1];
    const double over_a = dot(sub(point, a->jet.point), a->normal);
    const double over_b = dot(sub(point, b->jet.point), b->normal);
    const vec3 along = site_crossing(where);
    if (!site_is_regular(where))
        return 0;
    return sqrt(square(over_a) + square(over_b - dot(a->normal, b->normal) * over_a) /
                                     greater(dot(along, along), square(STEEP_SLOPE)));
}

track ssi_crossing_track(void)
{
    return (track){.kind = TRACK_CROSSING,
                   .settle = settle_crossing,
                   .stray = stray_from_crossing,
                   .roam = ROAM_NOT,
                   .sense = 1,
                   .line = -1};
}
