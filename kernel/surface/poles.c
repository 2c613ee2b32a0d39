/* Where a line collapses, every curve of control points that crosses it passes through the same point. So the
 * candidates are the zeros of the difference of two such curves, which has their degree if the weights are
 * separable. */
#include "kernel/surface/poles.h"

#include "kernel/math/bezier.h"
#include "kernel/surface/build.h"
#include "kernel/surface/joints.h"
#include "kernel/surface/patch_tree.h"

#include <string.h>

/* Zeros nearer than this share of a span are one zero, and one this near to a joint is that joint. */
#define SAME_ZERO 1e-9

enum {
    MAX_DEPTH = 48,   /* Halving further reaches the round-off of the parameter. */
    POLISH_STEPS = 30 /* At a double zero each step only halves the error. */
};

typedef struct pole_cut {
    int span;
    double s;
} pole_cut;

typedef ARRAY_OF(pole_cut) cut_list;

/* The intervals of one span, in rising order, on which the difference is within about `same` of zero. */
typedef struct zero_search {
    int degree[2];
    double same;
    int count;
    double zones[MAX_ORDER][2];
} zero_search;

static int patch_at(const ssi_surface *surface, int direction, int span, int beside)
{
    const int columns = surface->axes[1].spans;
    return direction == 0 ? span * columns + beside : beside * columns + span;
}

/* Between the first curve of control points and the middle one, which lies opposite on a closed surface. */
static void take_difference(const ssi_surface *surface, int direction, int span, vec4 *difference)
{
    const surface_axis *other = &surface->axes[1 - direction];
    const ptrdiff_t row = surface->axes[1].degree + 1;
    const ptrdiff_t step = direction == 0 ? row : 1;
    const int column = other->spans % 2 ? (other->degree + 1) / 2 : 0;
    const vec4 *first = surface_net(surface, patch_at(surface, direction, span, 0));
    const vec4 *middle = surface_net(surface, patch_at(surface, direction, span, other->spans / 2)) +
                         column * (direction == 0 ? 1 : row);
    for (int k = 0; k <= surface->axes[direction].degree; ++k)
        difference[k] =
            homogenise(sub(dehomogenise(middle[k * step]), dehomogenise(first[k * step])), first[k * step].w);
}

static bool is_near_zero(vec4 point, double within)
{
    return dot(spatial_part(point), spatial_part(point)) <= square(within * point.w);
}

/* A plane separates the curve from zero, except at an end of the span, which is a joint already. */
static bool is_clear(const zero_search *search, const vec4 *curve, double low, double high)
{
    const int degree = search->degree[0];
    const int first = low == 0 && is_near_zero(curve[0], search->same) ? 1 : 0;
    const int last = high == 1 && is_near_zero(curve[degree], search->same) ? degree - 1 : degree;
    const vec3 away = unit(spatial_part(add4(curve[0], curve[degree])));
    for (int k = first; k <= last; ++k)
        if (dot(away, spatial_part(curve[k])) <= search->same * curve[k].w)
            return false;
    return true;
}

static void add_zone(zero_search *search, double low, double high)
{
    if (search->count && low - search->zones[search->count - 1][1] <= SAME_ZERO) {
        search->zones[search->count - 1][1] = high;
    } else if (search->count < MAX_ORDER) {
        search->zones[search->count][0] = low;
        search->zones[search->count++][1] = high;
    }
}

/* A piece is dropped beyond `same` and kept within twice that, so the rim of a zone needs little work. */
static void find_zones(zero_search *search, const vec4 *curve, double low, double high, int depth)
{
    if (is_clear(search, curve, low, high))
        return;
    int near = 0;
    while (near <= search->degree[0] && is_near_zero(curve[near], 2 * search->same))
        ++near;
    if (near > search->degree[0] || depth == MAX_DEPTH) {
        add_zone(search, low, high);
        return;
    }
    vec4 halves[2][MAX_ORDER];
    ssi_bezier_split(curve, search->degree, 0, 0.5, halves[0], halves[1]);
    find_zones(search, halves[0], low, (low + high) / 2, depth + 1);
    find_zones(search, halves[1], (low + high) / 2, high, depth + 1);
}

/* Gauss-Newton steps from the middle of a zone, for as long as they stay near it. */
static double polish_zero(const zero_search *search, const vec4 *curve, const double zone[2])
{
    const double middle = (zone[0] + zone[1]) / 2;
    double s = middle;
    for (int i = 0; i < POLISH_STEPS; ++i) {
        surface_jet jet;
        ssi_bezier_evaluate(curve, search->degree, false, s, 0, 1, &jet);
        const double next = s - dot(jet.point, jet.du) / dot(jet.du, jet.du);
        if (next == s || !(fabs(next - middle) <= zone[1] - zone[0]))
            break;
        s = next;
    }
    return s;
}

static bool line_collapses(const ssi_surface *surface, int direction, pole_cut at, double same)
{
    const int degree[2] = {surface->axes[0].degree, surface->axes[1].degree};
    vec3 pole = {0, 0, 0};
    for (int beside = 0; beside < surface->axes[1 - direction].spans; ++beside) {
        if (!surface_goes_on(surface, 1))
            return false;
        vec4 line[MAX_ORDER];
        ssi_bezier_isocurve(surface_net(surface, patch_at(surface, direction, at.span, beside)), degree,
                            direction, at.s, line);
        if (beside == 0)
            pole = dehomogenise(line[0]);
        for (int l = 0; l <= degree[1 - direction]; ++l)
            if (distance(dehomogenise(line[l]), pole) > same)
                return false;
    }
    return true;
}

static bool search_span(ssi_surface *surface, int direction, int span, double same, cut_list *cuts)
{
    const surface_axis *axis = &surface->axes[direction];
    vec4 difference[MAX_ORDER] = {{0, 0, 0, 0}};
    take_difference(surface, direction, span, difference);
    if (span > 0 && is_near_zero(difference[0], same) &&
        line_collapses(surface, direction, (pole_cut){span, 0}, same))
        axis->joints[span].kind = JOINT_CREASE;
    zero_search search;
    search.degree[0] = axis->degree;
    search.degree[1] = search.count = 0;
    search.same = same;
    find_zones(&search, difference, 0, 1, 0);
    double previous = axis->joints[span].at;
    for (int i = 0; i < search.count; ++i) {
        if (search.zones[i][0] <= SAME_ZERO || search.zones[i][1] >= 1 - SAME_ZERO)
            continue;
        const pole_cut cut = {span, polish_zero(&search, difference, search.zones[i])};
        const double at = ssi_axis_parameter(axis, span, cut.s);
        if (at <= previous || at >= axis->joints[span + 1].at ||
            !line_collapses(surface, direction, cut, same))
            continue;
        if (!ARRAY_PUSH(&surface->memory, *cuts, cut))
            return false;
        previous = at;
    }
    return true;
}

static vec4 *writable_net(ssi_surface *surface, int direction, int span, int beside)
{
    return surface->nets +
           (size_t)patch_at(surface, direction, span, beside) * (size_t)surface_net_size(surface);
}

static bool apply_cuts(ssi_surface *surface, int direction, const cut_list *cuts)
{
    const ssi_surface whole = *surface;
    const surface_axis *old = &whole.axes[direction];
    const int degree[2] = {whole.axes[0].degree, whole.axes[1].degree};
    if (!ssi_surface_set_axis(surface, direction, old->degree, old->spans + (int)cuts->count) ||
        !ssi_surface_take_nets(surface))
        return false;
    joint *joints = surface->axes[direction].joints;
    const int rows = whole.axes[1 - direction].spans;
    int made = 0;
    for (int span = 0; span < old->spans; ++span) {
        if (!surface_goes_on(surface, (size_t)rows))
            return false;
        joints[span + made] = old->joints[span];
        for (int beside = 0; beside < rows; ++beside)
            memcpy(writable_net(surface, direction, span + made, beside),
                   surface_net(&whole, patch_at(&whole, direction, span, beside)),
                   (size_t)surface_net_size(surface) * sizeof(vec4));
        for (double done = 0; (size_t)made < cuts->count && cuts->items[made].span == span; ++made) {
            const double s = cuts->items[made].s;
            for (int beside = 0; beside < rows; ++beside) {
                vec4 *rest = writable_net(surface, direction, span + made, beside);
                ssi_bezier_split(rest, degree, direction, (s - done) / (1 - done), rest,
                                 writable_net(surface, direction, span + made + 1, beside));
            }
            joints[span + made + 1] = (joint){.at = ssi_axis_parameter(old, span, s), .kind = JOINT_CREASE};
            done = s;
        }
    }
    joints[old->spans + made] = old->joints[old->spans];
    return ssi_patch_tree_build(surface);
}

bool ssi_surface_cut_at_poles(ssi_surface *surface)
{
    const double same = ssi_joints_coincidence(surface);
    for (int direction = 0; direction < 2; ++direction) {
        if (surface->axes[direction].angular || !surface->separable)
            continue;
        cut_list cuts = {0};
        for (int span = 0; span < surface->axes[direction].spans; ++span)
            if (!surface_goes_on(surface, 2) || !search_span(surface, direction, span, same, &cuts))
                return false;
        if (cuts.count && !apply_cuts(surface, direction, &cuts))
            return false;
    }
    return true;
}
