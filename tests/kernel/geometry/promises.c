#include "tests/kernel/geometry/promises.h"

#include "kernel/math/bezier.h"

surface_jet public_jet(const ssi_surface *surface, double u, double v)
{
    double values[3][3];
    ssi_surface_evaluate(surface, u, v, values[0], values[1], values[2]);
    return (surface_jet){
        .point = vec3_load(values[0]), .du = vec3_load(values[1]), .dv = vec3_load(values[2])};
}

double at_share(const ssi_surface *surface, int direction, double share)
{
    double domain[2][2];
    ssi_surface_domain(surface, domain);
    return domain[direction][0] * (1 - share) + domain[direction][1] * share;
}

static int count_patches(const ssi_surface *surface)
{
    return surface->axes[0].spans * surface->axes[1].spans;
}

/* Returns the sum of patch + 1 over the leaves. */
static long assert_node(const ssi_surface *surface, int index, box3 outer)
{
    const box_node *node = &surface->tree[index];
    const box3 both = box_union(node->box, outer);
    ASSERT_NEAR(both.low, outer.low, 0.0);
    ASSERT_NEAR(both.high, outer.high, 0.0);
    if (node->child)
        return assert_node(surface, node->child, node->box) +
               assert_node(surface, node->child + 1, node->box);
    const vec4 *net = surface_net(surface, node->item);
    const int row = surface->axes[1].degree + 1;
    for (int i = 0; i < surface_net_size(surface); ++i) {
        if (!boxes_within(box_of_point(dehomogenise(net[i])), node->box, 0) ||
            !(surface->rational ? net[i].w > 0 : net[i].w == 1))
            ck_abort_msg("point %d of patch %d is outside its box or has a wrong weight", i, node->item);
        if (surface->separable &&
            fabs(net[i % row].w * net[i - i % row].w / (net[0].w * net[i].w) - 1) > 1e-13)
            ck_abort_msg("patch %d is not separable", node->item);
    }
    return node->item + 1;
}

double assert_nets(const ssi_surface *surface)
{
    static const double places[7] = {0, 0.003, 0.11, 0.3, 0.5, 0.93, 1};
    const int degree[2] = {surface->axes[0].degree, surface->axes[1].degree};
    const long patches = count_patches(surface);
    ck_assert_int_eq(assert_node(surface, 0, surface->tree[0].box), patches * (patches + 1) / 2);
    double corners[2][3];
    ssi_surface_box(surface, corners[0], corners[1]);
    const box3 box = {vec3_load(corners[0]), vec3_load(corners[1])};
    double worst = 0;
    for (int patch = 0; patch < patches; ++patch) {
        const int span[2] = {patch / surface->axes[1].spans, patch % surface->axes[1].spans};
        for (int i = 0; i < 49; ++i) {
            const double uv[2] = {ssi_axis_parameter(&surface->axes[0], span[0], places[i / 7]),
                                  ssi_axis_parameter(&surface->axes[1], span[1], places[i % 7])};
            surface_jet net;
            surface_jet jet;
            ssi_bezier_evaluate(surface_net(surface, patch), degree, surface->rational, places[i / 7],
                                places[i % 7], 0, &net);
            surface->evaluate(surface, span, uv, 0, &jet);
            ASSERT_NEAR(net.point, jet.point,
                        surface->net_error > 0 ? surface->net_error : 1e-14 * box_diagonal(box));
            if (!boxes_within(box_of_point(add(surface->origin, jet.point)), box, 0))
                ck_abort_msg("(%g, %g) is outside the box", uv[0], uv[1]);
            worst = greater(worst, distance(net.point, jet.point));
        }
    }
    return worst;
}

static void assert_derivatives_along(const ssi_surface *surface, const int span[2], int direction,
                                     double share)
{
    const double uv[2] = {ssi_axis_parameter(&surface->axes[0], span[0], 0.37),
                          ssi_axis_parameter(&surface->axes[1], span[1], 0.59)};
    const joint *ends = surface->axes[direction].joints + span[direction];
    const double width = ends[1].at - ends[0].at;
    const double step = 1e-5 * width;
    surface_jet jets[3];
    for (int i = 0; i < 3; ++i) {
        double place[2] = {uv[0], uv[1]};
        place[direction] += (i - 1) * step;
        surface->evaluate(surface, span, place, i == 1 ? 2 : 1, &jets[i]);
    }
    const surface_jet *jet = &jets[1];
    const double first = norm(jet->du) + norm(jet->dv);
    const double second = norm(jet->duu) + norm(jet->duv) + norm(jet->dvv) + first / width;
    ASSERT_NEAR(scale(sub(jets[2].point, jets[0].point), 0.5 / step), direction ? jet->dv : jet->du,
                share * first);
    ASSERT_NEAR(scale(sub(jets[2].du, jets[0].du), 0.5 / step), direction ? jet->duv : jet->duu,
                share * second);
    ASSERT_NEAR(scale(sub(jets[2].dv, jets[0].dv), 0.5 / step), direction ? jet->dvv : jet->duv,
                share * second);
}

void assert_derivatives(const ssi_surface *surface, double share)
{
    for (int patch = 0; patch < count_patches(surface); ++patch) {
        const int span[2] = {patch / surface->axes[1].spans, patch % surface->axes[1].spans};
        assert_derivatives_along(surface, span, 0, share);
        assert_derivatives_along(surface, span, 1, share);
    }
}

void assert_joints(const ssi_surface *surface, int direction, const char *kinds)
{
    const surface_axis *axis = &surface->axes[direction];
    char found[64] = "";
    ck_assert_int_lt(axis->spans, 63);
    for (int i = 0; i <= axis->spans; ++i) {
        found[i] = "21TCSB"[axis->joints[i].kind];
        ck_assert(i == 0 || axis->joints[i].at > axis->joints[i - 1].at);
        ck_assert(axis->joints[i].kind >= JOINT_CREASE ? isfinite(axis->joints[i].spread)
                                                       : isinf(axis->joints[i].spread));
    }
    ck_assert_str_eq(found, kinds);
}
