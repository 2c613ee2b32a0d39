/* Curves that do not cross leave a disc in the order in which they leave its centre. So they are compared on
 * the largest circle that they all reach, where neither tangency nor a loose end can mislead. */
#include "modeling/imprint/radial_order.h"

#include "kernel/surface/revolve.h"
#include "modeling/imprint/on_face.h"

enum {
    SAMPLES = 8,
    BISECTIONS = 24 /* The radii of two tangent curves then differ far less than their curvatures do. */
};

/* Of the least reach: the radius, which stays clear of the vertex at a curve's other end. */
static const double RADIUS_SHARE = 0.5;

/* Headings that differ by less than this many times the noise over the radius are tied. */
static const double TIE = 8;

typedef struct radial_frame {
    const vertex_star *place;
    double scale[2]; /* Lengths in space for each unit of u and v. Along a pole, radians. */
    int along;       /* At a pole. */
} radial_frame;

static vec3 ray_start(const leaving_curve *ray)
{
    return curve_end(ray->pcurve, ray->end);
}

static vec3 ray_point(const leaving_curve *ray, double share)
{
    return curve_point(ray->pcurve, curve_parameter(ray->pcurve, ray->end ? 1 - share : share));
}

static vec3 scaled(const radial_frame *frame, vec3 uv)
{
    return (vec3){uv.x * frame->scale[0], uv.y * frame->scale[1], 0};
}

static double ray_distance(const radial_frame *frame, const leaving_curve *ray, double share)
{
    const vec3 offset = scaled(frame, sub(ray_point(ray, share), ray_start(ray)));
    return frame->place->pole ? fabs(frame->along ? offset.x : offset.y) : norm(offset);
}

static double ray_reach(const radial_frame *frame, const leaving_curve *ray)
{
    double reach = 0;
    for (int i = curve_is_linear(ray->pcurve) ? SAMPLES : 1; i <= SAMPLES; ++i)
        reach = greater(reach, ray_distance(frame, ray, (double)i / SAMPLES));
    return reach;
}

static double exit_share(const radial_frame *frame, const leaving_curve *ray, double radius)
{
    if (curve_is_linear(ray->pcurve))
        return ray->reach > 0 ? radius / ray->reach : 1;
    int first = 1;
    while (first < SAMPLES && ray_distance(frame, ray, (double)first / SAMPLES) < radius)
        ++first;
    double range[2] = {(double)(first - 1) / SAMPLES, (double)first / SAMPLES};
    for (int i = 0; i < BISECTIONS; ++i) {
        const double middle = (range[0] + range[1]) / 2;
        range[ray_distance(frame, ray, middle) >= radius] = middle;
    }
    return range[1];
}

/* The face is to the left of a pole's coedge, so counter-clockwise is against that coedge. */
static double ray_heading(const radial_frame *frame, const leaving_curve *ray, double radius)
{
    const vec3 exit = scaled(frame, ray_point(ray, exit_share(frame, ray, radius)));
    if (frame->place->pole)
        return -pole_sense(frame->place->pole) * (frame->along ? exit.y : exit.x);
    const vec3 offset = sub(exit, scaled(frame, ray_start(ray)));
    return atan2(offset.y, offset.x);
}

static radial_frame frame_of(const vertex_star *place)
{
    const vec3 centre = ray_start(&place->rays[0]);
    const surface_jet jet = ssi_surface_jet_at(place->surface, (const double[2]){centre.x, centre.y}, 1);
    radial_frame frame = {place, {norm(jet.du), norm(jet.dv)}, place->pole ? pole_direction(place->pole) : 0};
    for (int i = 0; i < 2; ++i) {
        const double width = axis_high(&place->surface->axes[i]) - axis_low(&place->surface->axes[i]);
        if (place->pole && i == frame.along)
            frame.scale[i] = FULL_TURN / width;
        else if (!(frame.scale[i] * width > place->noise))
            frame.scale[i] = box_diagonal(place->surface->tree->box) / width;
    }
    return frame;
}

/* Measures headings from the middle of the widest gap, so that no tie straddles the start of the circle. */
static void start_in_widest_gap(const vertex_star *place)
{
    double widest = -1, start = 0;
    for (size_t i = 0; i < place->count; ++i) {
        double gap = FULL_TURN;
        for (size_t k = 0; k < place->count; ++k) {
            const double turn = place->rays[k].heading - place->rays[i].heading;
            if (turn != 0)
                gap = lesser(gap, turn > 0 ? turn : turn + FULL_TURN);
        }
        if (gap > widest) {
            widest = gap;
            start = place->rays[i].heading + gap / 2;
        }
    }
    for (size_t i = 0; i < place->count; ++i)
        place->rays[i].heading = fmod(place->rays[i].heading - start + 2 * FULL_TURN, FULL_TURN);
}

/* A tie on the common circle is settled on the largest that both reach. */
static bool comes_before(const radial_frame *frame, const leaving_curve *a, const leaving_curve *b,
                         double radius)
{
    if (fabs(a->heading - b->heading) * radius > TIE * frame->place->noise)
        return a->heading < b->heading;
    const double wider = RADIUS_SHARE * lesser(a->reach, b->reach);
    const double turn = ray_heading(frame, b, wider) - ray_heading(frame, a, wider);
    if (frame->place->pole)
        return turn > 0;
    const double rough = b->heading - a->heading;
    return rough + remainder(turn - rough, FULL_TURN) > 0;
}

void ssi_sort_radially(const vertex_star *place)
{
    const radial_frame frame = frame_of(place);
    leaving_curve *rays = place->rays;
    double radius = HUGE_VAL;
    for (size_t i = 0; i < place->count; ++i) {
        rays[i].reach = ray_reach(&frame, &rays[i]);
        radius = lesser(radius, RADIUS_SHARE * rays[i].reach);
    }
    for (size_t i = 0; i < place->count; ++i)
        rays[i].heading = ray_heading(&frame, &rays[i], radius);
    if (!place->pole)
        start_in_widest_gap(place);
    /* The order depends on the frame, which ssi_sort() cannot pass on. */
    for (size_t i = 1; i < place->count; ++i) {
        const leaving_curve ray = rays[i];
        size_t at = i;
        for (; at > 0 && comes_before(&frame, &ray, &rays[at - 1], radius); --at)
            rays[at] = rays[at - 1];
        rays[at] = ray;
    }
}
