#include "kernel/surface/revolve.h"

#include "kernel/base/geometry_check.h"
#include "kernel/surface/build.h"

static int arcs_between(double low, double high)
{
    return (int)greater(1, ceil((high - low - ANGLE_SLACK) / (FULL_TURN / 4)));
}

bool ssi_surface_set_angular_axis(ssi_surface *surface, int direction, const double range[2],
                                  const double *creases, int crease_count)
{
    const double excess = fabs(range[1] - range[0] - FULL_TURN);
    const bool closed = excess <= ANGLE_SLACK;
    const bool inexact = excess > 4 * DBL_EPSILON * greater(-range[0], range[1]);
    const double end = closed && inexact ? range[0] + FULL_TURN : range[1];
    int spans = 0;
    for (int piece = 0; piece <= crease_count; ++piece)
        spans +=
            arcs_between(piece ? creases[piece - 1] : range[0], piece < crease_count ? creases[piece] : end);
    if (!ssi_surface_set_axis(surface, direction, 2, spans))
        return false;
    surface->axes[direction].angular = true;
    joint *joints = surface->axes[direction].joints;
    joint *next = joints;
    for (int piece = 0; piece <= crease_count; ++piece) {
        const double low = piece ? creases[piece - 1] : range[0];
        const double high = piece < crease_count ? creases[piece] : end;
        const int arcs = arcs_between(low, high);
        next->kind = JOINT_CREASE;
        for (int i = 0; i < arcs; ++i)
            (next++)->at = low + (high - low) * i / arcs;
    }
    joints[spans].at = end;
    joints[0].kind = joints[spans].kind = closed ? JOINT_SEAM : JOINT_BORDER;
    return true;
}

/* The middle point is where the end tangents meet: (e0 + e2) / (2 cos^2 h) for the half angle h. */
void ssi_axis_arc(const surface_axis *axis, int span, vec4 arc[3])
{
    const double low = axis->joints[span].at;
    const double high = axis->joints[span + 1].at;
    const double weight = cos((high - low) / 2);
    arc[0] = (vec4){cos(low), sin(low), 0, 1};
    arc[2] = (vec4){cos(high), sin(high), 0, 1};
    arc[1] = scale4(add4(arc[0], arc[2]), 0.5 / square(weight));
    arc[1].w = weight;
}

/* Writes the nets relative to the pivot and not multiplied by their weights, and returns their box. */
static box3 turn_profile(ssi_surface *surface, const axis_frame *frame, const vec4 *profile)
{
    const ptrdiff_t row = surface->axes[1].degree + 1;
    box3 box = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    vec4 *next = surface->nets;
    for (int i = 0; i < surface->axes[0].spans; ++i) {
        vec4 arc[3];
        ssi_axis_arc(&surface->axes[0], i, arc);
        for (int j = 0; j < surface->axes[1].spans; ++j) {
            for (int k = 0; k < 3; ++k) {
                for (int l = 0; l < row; ++l) {
                    const vec4 p = profile[j * row + l];
                    const vec3 turned = {p.x * arc[k].x - p.y * arc[k].y, p.x * arc[k].y + p.y * arc[k].x,
                                         p.z};
                    const vec3 point = frame_vector(frame, turned);
                    box = box_with_point(box, point);
                    *next++ = (vec4){point.x, point.y, point.z, p.w * arc[k].w};
                }
            }
        }
    }
    return box;
}

bool ssi_surface_revolve(ssi_surface *surface, vec3 pivot, const axis_frame *frame, const vec4 *profile)
{
    if (!ssi_surface_take_nets(surface))
        return false;
    surface->origin = add(pivot, box_middle(turn_profile(surface, frame, profile)));
    surface->rational = true;
    const vec3 shift = sub(pivot, surface->origin);
    const vec4 *end = surface_net(surface, surface->axes[0].spans * surface->axes[1].spans);
    for (vec4 *point = surface->nets; point < end; ++point)
        *point = homogenise(add(spatial_part(*point), shift), point->w);
    return true;
}
