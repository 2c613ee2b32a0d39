#include "ssi/start/seeds.h"

#include "ssi/march/crossing.h"
#include "ssi/start/self.h"

enum {
    MAX_APPROACH_STEPS = 8,
    ALTERNATIONS = 3
};

static seed seed_of(const site *where, int line)
{
    const bool regular = site_is_regular(where);
    return (seed){where->at, site_middle(where), norm(site_crossing(where)),
                  regular ? ssi_site_shape(where).major : 0, line};
}

static void keep(job *task, seed_list *list, seed found)
{
    if (task->self && ssi_is_one_sheet(task, &found.at))
        return;
    ++task->statistics.seeds;
    (void)ARRAY_PUSH(&task->memory, *list, found);
}

void ssi_seed_crossing(job *task, seeds *found, const place *at, vec3 xyz)
{
    keep(task, &found->crossings, (seed){.at = *at, .xyz = xyz, .line = -1});
}

/* Projects one side onto the other's point, and stays where it was if that fails and is no nearer. */
static bool approach(job *task, site *where, int side)
{
    const site before = *where;
    if (ssi_site_project(task, where, side, where->on[1 - side].jet.point, ROAM_FREE))
        return true;
    ssi_site_evaluate(task, where, side, 2);
    if (!(site_distance(where) < site_distance(&before)))
        *where = before;
    return false;
}

/* Either surface may end before the other, so each is projected onto the other in turn. */
static void bring_together(job *task, const place *at, site *where)
{
    ssi_site_at(task, at, where);
    for (int turn = 0; turn < 2 * ALTERNATIONS; ++turn)
        if (approach(task, where, 1 - turn % 2) &&
            site_distance(where) <= fabs(site_gap(where)) + task->limit.converged)
            return;
}

static void sort_site(job *task, seeds *found, const site *where)
{
    const seed here = seed_of(where, -1);
    if (!ssi_is_tangent(task, here.slope, here.curvature)) {
        site exact = *where;
        if (ssi_relax_crossing(task, &exact, -1, ROAM_SMOOTH)) {
            const seed there = seed_of(&exact, -1);
            /* Beyond a special line the curve has a seed on that line. */
            if (ssi_hold_inside(task, &exact.at, (const double[PARAMETERS]){0}, 0))
                keep(task,
                     ssi_is_tangent(task, there.slope, there.curvature) ? &found->contacts
                                                                        : &found->crossings,
                     there);
            return;
        }
    }
    if (site_distance(where) <= task->limit.contact)
        keep(task, &found->contacts, here);
}

void ssi_seed_near(job *task, seeds *found, const place *at)
{
    site where;
    bring_together(task, at, &where);
    sort_site(task, found, &where);
}

void ssi_seed_level(job *task, seeds *found, const place *at)
{
    site where;
    bring_together(task, at, &where);
    if (site_distance(&where) > task->limit.hold)
        return;
    keep(task, &found->levels, seed_of(&where, -1));
    /* No bound has said whether the cell holds a critical point, so look for one. */
    site flattest = where;
    ssi_site_flatten(task, &flattest, task->limit.brief, task->limit.flat_slope / 4);
    const seed there = seed_of(&flattest, -1);
    const bool touches =
        ssi_is_tangent(task, there.slope, there.curvature) && site_distance(&flattest) <= task->limit.contact;
    sort_site(task, found, touches ? &flattest : &where);
}

void ssi_seed_critical(job *task, seeds *found, const place *at, double radius)
{
    site where;
    bring_together(task, at, &where);
    ssi_site_flatten(task, &where, radius, task->limit.flat_slope / 1024);
    if (site_distance(&where) <= task->limit.contact)
        sort_site(task, found, &where);
}

/* The part of a move of the line's point that the other surface's nearest point cannot follow. */
static vec3 unfollowed(const job *task, const site *where, int other, vec3 move)
{
    const sheet *on = &where->on[other];
    const vec3 miss = sub(where->on[1 - other].jet.point, on->jet.point);
    bool held[2];
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = job_axis(task, 2 * other + direction);
        const double t = where->at.uv[2 * other + direction];
        const double pull = dot(miss, unit(on->dual[direction]));
        held[direction] = (t == axis_low(axis) && pull < -task->limit.converged) ||
                          (t == axis_high(axis) && pull > task->limit.converged);
    }
    if (held[0] && held[1])
        return move;
    if (!held[0] && !held[1])
        return scale(on->normal, dot(move, on->normal));
    const vec3 border = unit(held[0] ? on->jet.dv : on->jet.du);
    return add_scaled(move, -dot(move, border), border);
}

static vec3 line_derivative(const site *where, int parameter)
{
    const surface_jet *jet = &where->on[parameter / 2].jet;
    return parameter % 2 == 0 ? jet->dv : jet->du;
}

/* Gauss-Newton along the line for the least distance to the other surface, borders included. */
static void approach_along_line(job *task, const place *at, int parameter, site *best)
{
    const int side = parameter / 2;
    site where;
    ssi_site_at(task, at, &where);
    for (int step = 0; step < MAX_APPROACH_STEPS; ++step) {
        const bool projected = approach(task, &where, 1 - side);
        if (step == 0 || site_distance(&where) < site_distance(best))
            *best = where;
        const vec3 velocity = line_derivative(&where, parameter);
        const vec3 opening = unfollowed(task, &where, 1 - side, velocity);
        const vec3 miss = sub(where.on[side].jet.point, where.on[1 - side].jet.point);
        const double change = -dot(miss, opening) / dot(opening, opening);
        const double length = fabs(change) * norm(velocity);
        if (!projected || !(length <= task->limit.brief) || length <= task->limit.converged ||
            norm(opening) <= task->limit.flat_slope * norm(velocity))
            return;
        (void)ssi_place_move(task, &where.at, parameter ^ 1, change, ROAM_FREE);
        ssi_site_evaluate(task, &where, side, 2);
    }
}

/* Whether the line passes through the other surface once, briskly, and away from all other special lines. */
static bool crosses_plainly(const job *task, const site *where, int parameter)
{
    const limits *limit = &task->limit;
    const sheet *own = &where->on[parameter / 2];
    const sheet *other = &where->on[1 - parameter / 2];
    const vec3 along = unit(line_derivative(where, parameter));
    const double rise = fabs(dot(along, other->normal));
    const vec3 second = sheet_second(own, along, along);
    const double bend =
        dot(add_scaled(second, -dot(second, along), along), other->normal) - sheet_form(other, along, along);
    const double zone = limit->hold / rise;
    if (!site_is_regular(where) || !(zone <= limit->brief / 16) || 4 * zone * fabs(bend) > rise ||
        site_distance(where) > limit->converged || ssi_is_tangent(task, rise, bend))
        return false;
    for (int k = 0; k < PARAMETERS; ++k) {
        const vec3 dual = where->on[k / 2].dual[k % 2];
        const double room = 2 * zone * fabs(dot(along, dual)) + limit->same_place * norm(dual);
        const double low = ssi_job_special_line(task, k, where->at.span[k], 0)->at;
        const double high = ssi_job_special_line(task, k, where->at.span[k], 1)->at;
        if (k != parameter && (where->at.uv[k] - low <= room || high - where->at.uv[k] <= room))
            return false;
    }
    return true;
}

void ssi_seed_line(job *task, seeds *found, const place *at, int parameter)
{
    site where;
    approach_along_line(task, at, parameter, &where);
    if (site_distance(&where) <= task->limit.contact)
        keep(task, crosses_plainly(task, &where, parameter) ? &found->entries : &found->lines,
             seed_of(&where, parameter));
}

void ssi_seed_pole(job *task, seeds *found, const place *at, int parameter)
{
    site where;
    ssi_site_at(task, at, &where);
    (void)approach(task, &where, 1 - parameter / 2);
    if (site_distance(&where) <= task->limit.contact)
        keep(task, &found->poles, (seed){.at = where.at, .xyz = site_middle(&where), .line = parameter});
}
