#include "ssi/query/clip.h"

/* A cross product of unit vectors that is shorter than this has lost half its digits. */
static const double LEAST_SINE = 1e-8;

/* The sum of the chords of a net's two sides along a direction. */
static vec3 side_chords(const bezier_net *net, int direction)
{
    const int last = net_point_count(net) - 1;
    const int corner = direction == 0 ? last - net->degree[1] : net->degree[1];
    return add(sub(dehomogenise(net->points[corner]), dehomogenise(net->points[0])),
               sub(dehomogenise(net->points[last]), dehomogenise(net->points[last - corner])));
}

static bool is_zero(vec3 a)
{
    return !(dot(a, a) > 0);
}

/* A net that is a line or a point has no plane of its own, and shares one with the curve. */
static clip_frame frame_of_line(vec3 along, const bezier_net *curve)
{
    const vec3 chord = unit(side_chords(curve, 0));
    if (is_zero(along))
        along = is_zero(chord) ? (vec3){1, 0, 0} : chord;
    vec3 normal = cross(along, chord);
    normal = norm(normal) > LEAST_SINE ? unit(normal) : perpendicular(along);
    return (clip_frame){{along, unit(cross(normal, along)), normal}};
}

clip_frame ssi_clip_frame(const bezier_net *curve, const bezier_net *other)
{
    const vec3 u = unit(side_chords(other, 0));
    const vec3 v = unit(side_chords(other, 1));
    const vec3 normal = cross(u, v);
    if (norm(normal) > LEAST_SINE)
        return (clip_frame){{unit(cross(v, normal)), unit(cross(normal, u)), unit(normal)}};
    clip_frame frame = frame_of_line(is_zero(u) ? v : u, curve);
    if (net_dimension(other) == 2)
        frame.axes[1] = frame.axes[0];
    return frame;
}

/* A polynomial lies above the steepest line from its first Bernstein coefficient to another. So it stays
 * positive up to that line's zero, which this returns; more than 1 if every coefficient is positive. */
static double positive_head(const double *values, ptrdiff_t stride, int degree)
{
    if (!(values[0] > 0))
        return 0;
    double head = 2;
    bool all_positive = true;
    for (int k = 1; k <= degree; ++k) {
        const double value = values[k * stride];
        all_positive = all_positive && value > 0;
        if (value < values[0])
            head = lesser(head, k * values[0] / (degree * (values[0] - value)));
    }
    return all_positive ? 2 : head;
}

static void keep_where_not_positive(const double *values, int degree, double keep[2])
{
    keep[0] = greater(keep[0], positive_head(values, 1, degree));
    keep[1] = lesser(keep[1], 1 - positive_head(values + degree, -1, degree));
}

bool ssi_clip_to_slab(const bezier_net *net, int direction, const bezier_net *obstacle, vec3 axis,
                      double margin, double keep[2])
{
    double low = INFINITY;
    double high = -(double)INFINITY;
    for (int k = 0; k < net_point_count(obstacle); ++k) {
        const double height = dot(spatial_part(obstacle->points[k]), axis) / obstacle->points[k].w;
        low = lesser(low, height - margin);
        high = greater(high, height + margin);
    }
    /* For each row across the direction, the least of w (height - high) and of w (low - height). */
    double above[MAX_ORDER] = {0};
    double below[MAX_ORDER] = {0};
    const int columns = net->degree[1] + 1;
    for (int row = 0; row <= net->degree[direction]; ++row) {
        above[row] = below[row] = INFINITY;
        for (int k = 0; k <= net->degree[1 - direction]; ++k) {
            const vec4 point = net->points[direction == 0 ? row * columns + k : k * columns + row];
            const double height = dot(spatial_part(point), axis);
            above[row] = lesser(above[row], height - high * point.w);
            below[row] = lesser(below[row], low * point.w - height);
        }
    }
    keep_where_not_positive(above, net->degree[direction], keep);
    keep_where_not_positive(below, net->degree[direction], keep);
    return keep[0] <= keep[1];
}
