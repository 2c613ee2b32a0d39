/* The public closest-point queries. */
#include "kernel/base/error.h"
#include "kernel/surface/invert.h"
#include "ssi/query.h"
#include "ssi/query/context.h"
#include "ssi/query/operand.h"

/* In tolerances. With twice the error of fitted nets it stays below the tenth that is promised. */
static const double ACCURACY = 1.0 / 20;

/* Is true, with the answer written, unless the call fails. */
static bool find_closest(query_context *context, const query_operand *operand, vec3 point,
                         ssi_closest *closest)
{
    nearest_finder finder = ssi_query_finder(context, ACCURACY * context->options.tolerance);
    net_foot foot;
    const int net =
        ssi_nets_nearest(&finder, &operand->first, operand->tree, sub(point, operand->origin), &foot);
    ssi_query_check_finder(context, &finder);
    if (context->status == SSI_CANCELLED)
        return false;
    ssi_operand_parameters(operand, net, foot.uv, closest->parameter);
    vec3_store(add(foot.jet.point, operand->origin), closest->xyz);
    closest->distance = foot.distance;
    ssi_query_progress(context, 1);
    return true;
}

static ssi_status read_point(const double *given, size_t dimension, vec3 *point, ssi_error *error)
{
    if (!given)
        return ssi_fail(error, SSI_BAD_INPUT, "point: is NULL");
    *point = (vec3){given[0], given[1], dimension == 3 ? given[2] : 0};
    if (!isfinite(dot(*point, *point)))
        return ssi_fail(error, SSI_BAD_INPUT, "point: is not finite, or too large to square");
    return SSI_OK;
}

static ssi_status finish(query_context *context, bool sampled, ssi_closest *closest, ssi_error *error)
{
    const ssi_status status = ssi_query_finish(context, error);
    if (status == SSI_OK)
        closest->coverage = sampled ? SSI_COVERAGE_SAMPLED : SSI_COVERAGE_COMPLETE;
    else if (status == SSI_INCOMPLETE)
        closest->coverage = SSI_COVERAGE_INCOMPLETE;
    return status;
}

ssi_status ssi_closest_on_curve(const ssi_spline *curve, const double *point, const ssi_options *options,
                                ssi_closest *closest, ssi_error *error)
{
    if (!closest)
        return ssi_fail(error, SSI_BAD_INPUT, "closest: is NULL");
    vec3 target = {0, 0, 0};
    ssi_status status = ssi_spline_check(curve, "curve", error);
    if (status == SSI_OK)
        status = read_point(point, curve->dimension, &target, error);
    if (status != SSI_OK)
        return status;
    const box3 box = ssi_spline_box(curve);
    query_context context;
    status = ssi_query_start(&context, options, box_reach(box_with_point(box, target)), error);
    if (status != SSI_OK)
        return status;
    query_operand operand;
    if (ssi_operand_of_curve(curve, lerp(box.low, box.high, 0.5), &context.memory, &operand))
        find_closest(&context, &operand, target, closest);
    return finish(&context, false, closest, error);
}

ssi_status ssi_closest_on_surface(const ssi_surface *surface, const double point[3],
                                  const ssi_options *options, ssi_closest *closest, ssi_error *error)
{
    if (!surface || !closest)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", surface ? "closest" : "surface");
    vec3 target = {0, 0, 0};
    ssi_status status = read_point(point, 3, &target, error);
    if (status != SSI_OK)
        return status;
    query_context context;
    const double reach = greater(ssi_surface_reach(surface), box_reach(box_of_point(target)));
    status = ssi_query_start(&context, options, reach, error);
    if (status == SSI_OK)
        status = ssi_query_fit_surface(&context, &surface, error);
    if (status != SSI_OK)
        return status;
    const query_operand operand = ssi_operand_of_surface(surface);
    if (find_closest(&context, &operand, target, closest) && context.fitted) {
        ssi_surface_evaluate(surface, closest->parameter[0], closest->parameter[1], closest->xyz, NULL, NULL);
        closest->distance = distance(vec3_load(closest->xyz), target);
    }
    if (!ssi_query_trusts_nets(&context, surface))
        ssi_query_give_up(&context, "surface: could not be followed to the tolerance");
    return finish(&context, surface->sampled, closest, error);
}
