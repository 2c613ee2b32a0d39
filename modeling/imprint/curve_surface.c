#include "modeling/imprint/curve_surface.h"

#include "modeling/imprint/on_face.h"

/* The crossing at a share of a line, with a zone that reaches `reach` of the line to either side. */
static ssi_hit crossing_of_line(const ssi_spline *line, double share, double reach, double gap)
{
    ssi_hit hit = {.kind = SSI_HIT_CROSSING, .gap = gap};
    vec3_store(lerp(curve_control(line, 0), curve_control(line, 1), share), hit.xyz[0]);
    hit.on_a[0] = hit.on_a[1] = curve_parameter(line, share);
    hit.zone[0] = curve_parameter(line, share - reach);
    hit.zone[1] = curve_parameter(line, share + reach);
    return hit;
}

/* The least and greatest height of the control points above a plane. */
static void height_range(const ssi_spline *curve, const plane_frame *plane, double range[2])
{
    range[0] = HUGE_VAL;
    range[1] = -HUGE_VAL;
    for (size_t i = 0; i < curve->count; ++i) {
        const double height = plane_coordinates(plane, curve_control(curve, i)).z;
        range[0] = lesser(range[0], height);
        range[1] = greater(range[1], height);
    }
}

bool ssi_meet_clears_plane(const ssi_spline *curve, const ssi_surface *surface, double gap)
{
    plane_frame plane;
    if (!ssi_plane_of_surface(surface, &plane))
        return false;
    double range[2];
    height_range(curve, &plane, range);
    return range[0] > gap || range[1] < -gap;
}

static void place_in_plane(const plane_frame *plane, int end, ssi_hit *hit)
{
    const vec3 local = plane_coordinates(plane, vec3_load(hit->xyz[end]));
    hit->on_b[end][0] = local.x;
    hit->on_b[end][1] = local.y;
}

static ssi_hit overlap_in_plane(const ssi_spline *curve, const plane_frame *plane, double gap)
{
    ssi_hit hit = {.kind = SSI_HIT_OVERLAP, .gap = gap};
    for (int end = 0; end < 2; ++end) {
        hit.on_a[end] = hit.zone[end] = end ? curve_high(curve) : curve_low(curve);
        vec3_store(curve_end(curve, end), hit.xyz[end]);
        place_in_plane(plane, end, &hit);
    }
    return hit;
}

static ssi_hit line_through_plane(const ssi_spline *line, const plane_frame *plane, double tolerance)
{
    const double start = plane_coordinates(plane, curve_control(line, 0)).z;
    const double rise = plane_coordinates(plane, curve_control(line, 1)).z - start;
    const double share = clamp(-start / rise, 0, 1);
    ssi_hit hit =
        crossing_of_line(line, share, CONTACT_GAP * tolerance / fabs(rise), fabs(start + share * rise));
    place_in_plane(plane, 0, &hit);
    return hit;
}

/* False if there is no closed form. */
static bool meet_plane(const ssi_spline *curve, const plane_frame *plane, double tolerance,
                       hit_visitor *visit, void *user)
{
    double range[2];
    height_range(curve, plane, range);
    if (range[0] > tolerance || range[1] < -tolerance)
        return true;
    const double furthest = greater(-range[0], range[1]);
    if (furthest > tolerance && !curve_is_linear(curve))
        return false;
    const ssi_hit hit = furthest > tolerance ? line_through_plane(curve, plane, tolerance)
                                             : overlap_in_plane(curve, plane, furthest);
    visit(user, &hit);
    return true;
}

ssi_status ssi_meet_surface(const ssi_spline *curve, const ssi_surface *surface, const ssi_options *options,
                            hit_visitor *visit, void *user)
{
    plane_frame plane;
    if (ssi_plane_of_surface(surface, &plane) && meet_plane(curve, &plane, options->tolerance, visit, user))
        return SSI_OK;
    ssi_hits *hits = NULL;
    const ssi_status status = ssi_intersect_curve_surface(curve, surface, options, &hits, NULL);
    for (size_t i = 0; hits && i < ssi_hits_count(hits); ++i)
        if (!visit(user, ssi_hits_item(hits, i)))
            break;
    ssi_hits_free(hits);
    return status == SSI_BAD_INPUT ? SSI_INCOMPLETE : status;
}
