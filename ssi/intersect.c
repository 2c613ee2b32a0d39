#include "ssi/intersect.h"

#include "kernel/base/error.h"
#include "kernel/base/options.h"
#include "kernel/surface/surface.h"
#include "ssi/pipeline.h"

static ssi_status intersect(const ssi_surface *a, const ssi_surface *b, const ssi_options *given,
                            ssi_result **result, ssi_error *error)
{
    ssi_options options;
    const double reach = greater(ssi_surface_reach(a), b ? ssi_surface_reach(b) : 0);
    if (ssi_read_options(given, reach, &options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    return ssi_intersect_with((const ssi_surface *[]){a, b}, &options, result, error);
}

ssi_status ssi_intersect(const ssi_surface *a, const ssi_surface *b, const ssi_options *options,
                         ssi_result **result, ssi_error *error)
{
    if (!result)
        return ssi_fail(error, SSI_BAD_INPUT, "result: is NULL");
    *result = NULL;
    if (!a || !b)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", a ? "b" : "a");
    return intersect(a, b, options, result, error);
}

ssi_status ssi_self_intersect(const ssi_surface *surface, const ssi_options *options, ssi_result **result,
                              ssi_error *error)
{
    if (!result)
        return ssi_fail(error, SSI_BAD_INPUT, "result: is NULL");
    *result = NULL;
    if (!surface)
        return ssi_fail(error, SSI_BAD_INPUT, "surface: is NULL");
    return intersect(surface, NULL, options, result, error);
}
