#include "kernel/math/net.h"

#include <string.h>

bool ssi_window_split(const net_window *window, int direction, double at, net_window halves[2])
{
    halves[0] = halves[1] = *window;
    halves[0].high[direction] = halves[1].low[direction] = at;
    return window->low[direction] < at && at < window->high[direction];
}

/* De Casteljau's algorithm in place, keeping the part from point 0 to `at`. A negative stride mirrors it. */
static void keep_head(vec4 *row, ptrdiff_t stride, int degree, double at)
{
    for (int level = 1; level <= degree; ++level)
        for (int k = degree; k >= level; --k)
            row[k * stride] = lerp4(row[(k - 1) * stride], row[k * stride], at);
}

static void restrict_row(vec4 *row, ptrdiff_t stride, int degree, double low, double high)
{
    if (high < 1)
        keep_head(row, stride, degree, high);
    if (low > 0)
        keep_head(row + degree * stride, -stride, degree, (high - low) / high);
}

bezier_net ssi_net_restrict(const bezier_net *net, const net_window *window, vec4 *room)
{
    const ptrdiff_t columns = net->degree[1] + 1;
    memcpy(room, net->points, (size_t)net_point_count(net) * sizeof *room);
    for (int l = 0; l <= net->degree[1]; ++l)
        restrict_row(room + l, columns, net->degree[0], window->low[0], window->high[0]);
    for (int k = 0; net->degree[1] > 0 && k <= net->degree[0]; ++k)
        restrict_row(room + k * columns, 1, net->degree[1], window->low[1], window->high[1]);
    bezier_net part = *net;
    part.points = room;
    return part;
}

box3 ssi_net_box(const bezier_net *net)
{
    box3 box = box_of_point(dehomogenise(net->points[0]));
    for (int k = 1; k < net_point_count(net); ++k)
        box = box_with_point(box, dehomogenise(net->points[k]));
    return box;
}

double ssi_net_length(const bezier_net *net, int direction)
{
    const int columns = net->degree[1] + 1;
    const int stride = direction == 0 ? columns : 1;
    double longest_squared = 0;
    for (int k = direction == 0; k <= net->degree[0]; ++k)
        for (int l = direction == 1; l < columns; ++l) {
            const int at = k * columns + l;
            const vec3 leg = sub(dehomogenise(net->points[at]), dehomogenise(net->points[at - stride]));
            longest_squared = greater(longest_squared, dot(leg, leg));
        }
    return net->degree[direction] * sqrt(longest_squared);
}

double ssi_net_bend(const bezier_net *patch)
{
    const int columns = patch->degree[1] + 1;
    const vec3 corner = dehomogenise(patch->points[0]);
    const vec3 u = sub(dehomogenise(patch->points[patch->degree[0] * columns]), corner);
    const vec3 v = sub(dehomogenise(patch->points[patch->degree[1]]), corner);
    double bend_squared = 0;
    for (int k = 0; k <= patch->degree[0]; ++k)
        for (int l = 0; l < columns; ++l) {
            const vec3 flat = add_scaled(add_scaled(corner, (double)k / patch->degree[0], u),
                                         (double)l / patch->degree[1], v);
            const vec3 offset = sub(dehomogenise(patch->points[k * columns + l]), flat);
            bend_squared = greater(bend_squared, dot(offset, offset));
        }
    return sqrt(bend_squared);
}
