#include "kernel/surface/crop.h"

#include "kernel/math/bezier.h"
#include "kernel/surface/joints.h"
#include "kernel/surface/patch_tree.h"

#include <string.h>

/* The new border lies this share of the box's width beyond it, clear of the face's edges. */
static const double MARGIN_SHARE = 0.031;

/* An open axis is left alone if the face takes this much of it. */
static const double NEARLY_ALL = 0.9;

/* No span is cut to less than this share of the margin. */
static const double SLIVER_SHARE = 0.25;

/* A face that leaves less than this share of an axis is meant to reach its end. */
static const double NOTHING_LEFT = 1e-6;

typedef struct crop_form {
    const ssi_surface *whole;
    int first_span[2];
} crop_form;

static void evaluate_cropped(const ssi_surface *surface, const int span[2], const double uv[2], int order,
                             surface_jet *jet)
{
    const crop_form *form = surface->form;
    const int spans[2] = {span[0] + form->first_span[0], span[1] + form->first_span[1]};
    form->whole->evaluate(form->whole, spans, uv, order, jet);
}

/* The new border beyond `edge`, towards the axis's `end`. It stops halfway there, which opens a closed axis.
 */
static double border_beyond(const surface_axis *axis, double edge, double end, double width)
{
    const double room = fabs(end - edge);
    if (room <= NOTHING_LEFT * (axis_high(axis) - axis_low(axis)))
        return end;
    const double margin = lesser(MARGIN_SHARE * width, room / 2);
    const double at = edge + copysign(margin, end - edge);
    const joint *near = &axis->joints[ssi_axis_span(axis, at)];
    for (int k = 0; k < 2; ++k)
        if (fabs(near[k].at - at) < SLIVER_SHARE * margin)
            return near[k].at;
    return at;
}

/* Returns whether the range is less than the whole axis. */
static bool choose_range(const surface_axis *axis, const double wanted[2], double range[2])
{
    const double low = axis_low(axis);
    const double high = axis_high(axis);
    const double width = wanted[1] - wanted[0];
    const bool keep = !(width > NOTHING_LEFT * (high - low)) ||
                      (!axis_is_closed(axis) && width >= NEARLY_ALL * (high - low));
    range[0] = keep ? low : border_beyond(axis, greater(wanted[0], low), low, width);
    range[1] = keep ? high : border_beyond(axis, lesser(wanted[1], high), high, width);
    return range[0] > low || range[1] < high;
}

static bool crop_axis(arena *memory, const double range[2], surface_axis *axis, int *first_span)
{
    const int first = ssi_axis_span(axis, range[0]);
    int last = ssi_axis_span(axis, range[1]);
    if (last > first && axis->joints[last].at == range[1])
        --last;
    const size_t count = (size_t)(last - first) + 2;
    joint *joints = ssi_arena_take(memory, count, sizeof *joints);
    if (!joints)
        return false;
    memcpy(joints, axis->joints + first, count * sizeof *joints);
    if (range[0] > axis_low(axis) || range[1] < axis_high(axis)) {
        joints[0] = (joint){.at = range[0], .kind = JOINT_BORDER};
        joints[count - 1] = (joint){.at = range[1], .kind = JOINT_BORDER};
    }
    axis->joints = joints;
    axis->spans = last - first + 1;
    *first_span = first;
    return true;
}

/* An angular axis needs arcs with equal end weights. Scaling row k by r^k keeps the arc and makes them so. */
static void balance_arc(vec4 *net, const int degree[2], int direction)
{
    const int columns = degree[1] + 1;
    const double ratio = sqrt(net[0].w / net[direction == 0 ? 2 * columns : 2].w);
    for (int i = 0; i < (degree[0] + 1) * columns; ++i) {
        const int row = direction == 0 ? i / columns : i % columns;
        if (row > 0)
            net[i] = scale4(net[i], row == 1 ? ratio : ratio * ratio);
    }
}

static void crop_net(const ssi_surface *part, const crop_form *form, const int span[2], vec4 *net,
                     vec4 *spare)
{
    const int degree[2] = {part->axes[0].degree, part->axes[1].degree};
    for (int k = 0; k < 2; ++k) {
        const surface_axis *axis = &form->whole->axes[k];
        const joint *ends = &part->axes[k].joints[span[k]];
        const double from = ssi_axis_fraction(axis, span[k] + form->first_span[k], ends[0].at);
        const double to = ssi_axis_fraction(axis, span[k] + form->first_span[k], ends[1].at);
        if (to < 1)
            ssi_bezier_split(net, degree, k, to, net, spare);
        if (from > 0)
            ssi_bezier_split(net, degree, k, from / to, spare, net);
        if (axis->angular && (from > 0 || to < 1))
            balance_arc(net, degree, k);
    }
}

static bool crop_nets(arena *memory, ssi_surface *part, const crop_form *form)
{
    const size_t size = (size_t)surface_net_size(part);
    const size_t patches = (size_t)part->axes[0].spans * (size_t)part->axes[1].spans;
    part->nets = ssi_arena_take(memory, patches + 1, size * sizeof(vec4));
    if (!part->nets)
        return false;
    vec4 *net = part->nets;
    for (int i = 0; i < part->axes[0].spans; ++i)
        for (int j = 0; j < part->axes[1].spans; ++j, net += size) {
            const int patch =
                (i + form->first_span[0]) * form->whole->axes[1].spans + j + form->first_span[1];
            memcpy(net, surface_net(form->whole, patch), size * sizeof *net);
            crop_net(part, form, (const int[]){i, j}, net, part->nets + patches * size);
        }
    return true;
}

const ssi_surface *ssi_crop_surface(arena *memory, const ssi_surface *whole, const double wanted[2][2])
{
    double range[2][2];
    const bool less_u = choose_range(&whole->axes[0], wanted[0], range[0]);
    const bool less_v = choose_range(&whole->axes[1], wanted[1], range[1]);
    if (!less_u && !less_v)
        return whole;
    ssi_surface *part = ssi_arena_take(memory, 1, sizeof *part);
    crop_form *form = ssi_arena_take(memory, 1, sizeof *form);
    if (!part || !form)
        return NULL;
    *part = *whole;
    form->whole = whole;
    part->evaluate = evaluate_cropped;
    part->form = form;
    part->form_size = sizeof *form;
    if (!crop_axis(memory, range[0], &part->axes[0], &form->first_span[0]) ||
        !crop_axis(memory, range[1], &part->axes[1], &form->first_span[1]) || !crop_nets(memory, part, form))
        return NULL;
    /* The tree is built in the surface's arena, so lend it the caller's. */
    part->memory = *memory;
    const bool built = ssi_patch_tree_build(part);
    *memory = part->memory;
    part->memory = ssi_arena_create(&memory->allocator);
    if (!built)
        return NULL;
    ssi_joints_measure(part, 0);
    ssi_joints_measure(part, 1);
    return part;
}
