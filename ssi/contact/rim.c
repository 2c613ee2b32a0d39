#include "ssi/contact/rim.h"

#include "ssi/start/edge.h"

/* A rim lies this share of the way to another vertex: well clear of both, and not half way. */
static const double RIM_SHARE = 0.37;

/* One rim serves the vertices up to this many times further than the one that it was made for. */
static const double RIM_RANGE = 4;

/* In same places: how far out a seed is clear of a vertex at which the surfaces cross steeply. */
static const double PLAIN_CLEARANCE = 1024;

/* The half-widths of a box of one side's parameters that holds a disc, and the larger share of the domain
 * that they take. With no tangent plane, a parameter that does not move the point is taken whole. */
static double rim_box(const job *task, const site *centre, int side, double radius, double half[2])
{
    const sheet *on = &centre->on[side];
    double largest = 0;
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = job_axis(task, 2 * side + direction);
        const double range = axis_high(axis) - axis_low(axis);
        const double per_length =
            on->regular ? norm(on->dual[direction]) : 1 / norm(direction == 0 ? on->jet.du : on->jet.dv);
        half[direction] = lesser(radius * per_length, range);
        largest = greater(largest, half[direction] / range);
    }
    if (largest == 1 && !on->regular && norm(on->jet.du) + norm(on->jet.dv) <= 64 * task->limit.noise)
        for (int direction = 0; direction < 2; ++direction)
            half[direction] /= 64;
    return largest;
}

static void cut_rim(search *finder, const vertex *point, double radius)
{
    job *task = finder->task;
    site centre;
    ssi_site_at(task, &point->at, &centre);
    double half[2][2];
    const double share_a = rim_box(task, &centre, 0, radius, half[0]);
    const int side = rim_box(task, &centre, 1, radius, half[1]) < share_a ? 1 : 0;
    for (int i = 0; i < 4; ++i) {
        const int fixed = 2 * side + i / 2;
        const double middle = point->at.uv[fixed ^ 1];
        const double width = half[side][i / 2];
        const double length = half[side][1 - i / 2];
        if (width < axis_high(job_axis(task, fixed)) - axis_low(job_axis(task, fixed)))
            ssi_cut_anywhere(finder, fixed, point->at.uv[fixed] + (i % 2 == 0 ? -width : width),
                             middle - length, middle + length);
    }
}

/* The distance to the nearest landmark vertex beyond `least`, or `most`. */
static double next_distance(const graph *net, vec3 centre, double least, double most)
{
    for (size_t i = 0; i < net->landmark_vertices.count; ++i) {
        const double away = distance(net->vertices.items[net->landmark_vertices.items[i]].xyz, centre);
        most = away > least ? lesser(most, away) : most;
    }
    return most;
}

void ssi_cut_rims(search *finder, const graph *net, int index)
{
    const limits *limit = &net->task->limit;
    const vertex *point = &net->vertices.items[index];
    /* No contact holds a seed that is further than a brief length away. */
    const double furthest = 4 * limit->brief;
    /* Where the surfaces plainly cross, the first rim that is clear of the vertex seeds all that leaves it.
     */
    site centre;
    ssi_site_at(net->task, &point->at, &centre);
    const bool is_plain = !point->singular && norm(site_crossing(&centre)) > 4 * STEEP_SLOPE;
    const double enough = is_plain ? lesser(furthest, PLAIN_CLEARANCE * limit->same_place) : furthest;
    double least = limit->same_place;
    while (least < enough && job_spend(net->task, 1 + net->landmark_vertices.count / 64)) {
        const double clear =
            next_distance(net, point->xyz, point->extent + least, point->extent + furthest) - point->extent;
        cut_rim(finder, point, point->extent + RIM_SHARE * clear);
        least = RIM_RANGE * clear;
    }
}
