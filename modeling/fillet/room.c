#include "modeling/fillet/room.h"

#include "kernel/model/chart.h"
#include "ssi/query.h"

enum {
    SAMPLES_PER_SPAN = 4,
    CLEARANCE_STEPS = 24, /* Along a path. */
    SEARCH_GRID = 7,      /* Along each side of a face. */
    SEARCH_ROUNDS = 8
};

/* In tolerances. A ball on the guide may be off by one, so a shallower cut is no evidence. */
static const double LEAST_DEPTH = 4;

/* A part of the blend that moves at less than this share of the centre's speed has stopped. */
static const double STANDSTILL = 1e-6;

/* The offset's tangents are the support's under I - r W, for its shape operator W. So the eigenvalues of that
 * map are 1 - r k, for the principal curvatures k towards the ball. */
static double least_stretch(const ball_contact *contact)
{
    const vec3 *below = contact->tangents;
    const vec3 *above = contact->slopes;
    const vec3 area = cross(below[0], below[1]);
    const vec3 unit_area = scale(area, 1 / dot(area, area));
    const double product = dot(cross(above[0], above[1]), unit_area);
    const double mean = dot(add(cross(above[0], below[1]), cross(below[0], above[1])), unit_area) / 2;
    return mean - sqrt(greater(square(mean) - product, 0));
}

ssi_status ssi_fillet_check_contact(const fillet_job *job, int side, const ball_contact *contact)
{
    const double stretch = contact->regular ? least_stretch(contact) : 1;
    if (stretch > 0)
        return SSI_OK;
    return ssi_fail(
        job->error, SSI_BAD_INPUT,
        "radius: %g is too large for the %s support, which curves with radius %.4g at " POINT_FORMAT,
        job->radius, support_name(side), job->radius / (1 - stretch), POINT_VALUES(contact->point));
}

/* The point of the arc at centre - r n advances at 1 + r K.n times the centre's speed, for the spine's
 * curvature vector K. The speeds of the two contacts give r K, in parts along the arc's bisector and chord.
 * Returns r |K| if the spine curves towards a point of the arc, where that speed is least; else 0. */
static double bend_towards_arc(const ball *at, const ball_motion *motion)
{
    const double gains[2] = {dot(motion->points[0], motion->centre) - 1,
                             dot(motion->points[1], motion->centre) - 1};
    const double cosine = norm(add(at->on[0].normal, at->on[1].normal)) / 2;
    const double sine = distance(at->on[0].normal, at->on[1].normal) / 2;
    const double outward = -(gains[0] + gains[1]) / (2 * cosine);
    const double sideways = (gains[0] - gains[1]) / (2 * sine);
    return fabs(sideways) * cosine < outward * sine ? hypot(outward, sideways) : 0;
}

ssi_status ssi_fillet_check_ball(const fillet_job *job, const ball *at)
{
    if (ssi_fillet_check_contact(job, 0, &at->on[0]) != SSI_OK ||
        ssi_fillet_check_contact(job, 1, &at->on[1]) != SSI_OK)
        return SSI_BAD_INPUT;
    ball_motion motion;
    const double bend = ssi_ball_motion(at, &motion) ? bend_towards_arc(at, &motion) : 0;
    if (bend < 1 - STANDSTILL)
        return SSI_OK;
    return ssi_fail(job->error, SSI_BAD_INPUT,
                    "radius: %g is too large for the spine, which curves with radius %.4g at " POINT_FORMAT
                    ", so that the blend would fold",
                    job->radius, job->radius / bend, POINT_VALUES(at->centre));
}

static ssi_status check_curvature(const fillet_path *path)
{
    const double *knots = path->spine->knots;
    ssi_status status = SSI_OK;
    for (size_t span = path->spine->degree; status == SSI_OK && span < path->spine->count; ++span) {
        const double low = greater(knots[span], path->range[0]);
        const double high = lesser(knots[span + 1], path->range[1]);
        for (int i = 0; status == SSI_OK && low < high && i < SAMPLES_PER_SPAN; ++i) {
            const ball at = ssi_ball_guess(path, low + (high - low) * (i + 0.5) / SAMPLES_PER_SPAN, NULL);
            status = ssi_fillet_check_ball(path->job, &at);
        }
    }
    return status;
}

static ssi_status check_clearance(const fillet_job *job, int side, vec3 centre)
{
    const ssi_face *face = job->faces[side];
    const double depth = LEAST_DEPTH * job->tolerance;
    ssi_closest nearest;
    double xyz[3];
    vec3_store(centre, xyz);
    const ssi_status status =
        ssi_closest_on_surface(face->surface, xyz, &job->fillet->options, &nearest, job->error);
    if (status != SSI_OK && status != SSI_INCOMPLETE)
        return status;
    if (nearest.distance >= job->radius - depth ||
        (!face->whole && ssi_face_locate(face, nearest.parameter, NULL) == SSI_OUTSIDE))
        return SSI_OK;
    return ssi_fail(job->error, SSI_BAD_INPUT,
                    "radius: a ball of %g has no room at " POINT_FORMAT
                    ", where it cuts %.3g deep into another part of the %s support",
                    job->radius, POINT_VALUES(centre), job->radius - nearest.distance, support_name(side));
}

/* A plane cannot come back to the ball, and a surface without nets would be fitted anew for each query. */
static bool needs_clearance(const ssi_face *face)
{
    const analytic_form *form = ssi_surface_analytic_form(face->surface);
    return form ? form->type != SSI_PLANE : face->surface->nets != NULL;
}

ssi_status ssi_fillet_check_path(const fillet_path *path)
{
    ssi_status status = check_curvature(path);
    for (int side = 0; side < 2; ++side)
        for (int i = 0; status == SSI_OK && needs_clearance(path->job->faces[side]) && i <= CLEARANCE_STEPS;
             ++i) {
            const double t = path->range[0] + (path->range[1] - path->range[0]) * i / CLEARANCE_STEPS;
            status = check_clearance(path->job, side, curve_point(path->spine, t));
        }
    return status;
}

static vec3 centre_over(const fillet_job *job, int side, const surface_chart *chart, const double uv[2])
{
    surface_jet jet;
    ssi_chart_jet(chart, uv, 1, &jet);
    return add_scaled(jet.point, job->offsets[side], unit(cross(jet.du, jet.dv)));
}

/* Passes a ball from one support to the other and back. Returns how far it moves on the last pass. */
static double pass_between(const fillet_job *job, const surface_chart charts[2], int side, int passes,
                           vec3 *centre)
{
    double miss = HUGE_VAL;
    for (int i = 0; i < passes; ++i) {
        double uv[2];
        side = 1 - side;
        ssi_chart_invert(&charts[side], *centre, uv);
        const vec3 next = centre_over(job, side, &charts[side], uv);
        miss = distance(next, *centre);
        *centre = next;
    }
    return miss;
}

ssi_status ssi_fillet_report_no_place(const fillet_job *job)
{
    const surface_chart charts[2] = {ssi_chart_of_surface(job->faces[0]->surface, job->tolerance, 0),
                                     ssi_chart_of_surface(job->faces[1]->surface, job->tolerance, 0)};
    const double(*domain)[2] = job->faces[0]->domain;
    double least = HUGE_VAL;
    vec3 best = job->faces[0]->surface->origin;
    for (int i = 0; i < SEARCH_GRID * SEARCH_GRID; ++i) {
        const int cell[2] = {i / SEARCH_GRID, i % SEARCH_GRID};
        double uv[2];
        for (int d = 0; d < 2; ++d)
            uv[d] = domain[d][0] + (domain[d][1] - domain[d][0]) * (cell[d] + 0.5) / SEARCH_GRID;
        vec3 centre = centre_over(job, 0, &charts[0], uv);
        const double miss = pass_between(job, charts, 0, 1, &centre);
        if (miss < least) {
            least = miss;
            best = centre;
        }
    }
    least = pass_between(job, charts, 1, 2 * SEARCH_ROUNDS, &best);
    return ssi_fail(
        job->error, SSI_BAD_INPUT,
        "radius: there is no place where a ball of %g rolls on both faces on these sides; near " POINT_FORMAT
        " it misses one of their surfaces by %.3g",
        job->radius, POINT_VALUES(best), least);
}
