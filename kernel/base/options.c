#include "kernel/base/options.h"

#include "kernel/base/error.h"
#include "kernel/math/vector.h"

#include <string.h>

enum {
    MOST_STRUCT_BYTES = 4096 /* A greater size was never set. */
};

static const double DEFAULT_TOLERANCE = 1e-6;

/* Of the largest coordinate. It leaves four digits between round-off and the tolerance. */
static const double LEAST_RELATIVE_TOLERANCE = 1e-11;

/* The reach is taken from control points, which can lie further out than the surface by this factor. */
static const double CONTROL_POINT_OVERREACH = 2;

/* Shares of the tolerance. A contact is followed until its gap is twice the same-point tolerance, and its
 * curve runs midway, so 0.8 leaves the fitter 0.2. */
static const double SAME_POINT_SHARE = 0.8;
static const double SEARCH_SHARE = 0.02;

static ssi_status check_length(const char *name, double value, ssi_error *error)
{
    if (value >= 0 && isfinite(value))
        return SSI_OK;
    return ssi_fail(error, SSI_BAD_INPUT, "%s: %g is not a positive length", name, value);
}

static ssi_status check_range(const char *name, double value, double least, double most, ssi_error *error)
{
    if (check_length(name, value, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (value > 0 && value < least)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: %g is below round-off for this data; the least is %.3g",
                        name, value, least);
    if (value > most)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: %g exceeds the tolerance, %g", name, value, most);
    return SSI_OK;
}

ssi_status ssi_check_struct_size(const void *given, size_t least, size_t known, const char *field,
                                 const char *start, ssi_error *error)
{
    const size_t size = *(const size_t *)given;
    if (size < least || size % sizeof(size_t) != 0 || size > MOST_STRUCT_BYTES)
        return ssi_fail(error, SSI_BAD_INPUT, "%s.size: %zu is no release's size; start from %s", field, size,
                        start);
    for (size_t i = known; i < size; ++i)
        if (((const unsigned char *)given)[i] != 0)
            return ssi_fail(error, SSI_BAD_INPUT, "%s: sets a field, at byte %zu, that ssi %s does not have",
                            field, i, ssi_version());
    return SSI_OK;
}

ssi_status ssi_copy_options(const ssi_options *given, ssi_options *options, ssi_error *error)
{
    *options = (ssi_options)SSI_OPTIONS_INIT;
    if (!given)
        return SSI_OK;
    if (ssi_check_struct_size(given, offsetof(ssi_options, allocator), sizeof *options, "options",
                              "SSI_OPTIONS_INIT", error) != SSI_OK)
        return SSI_BAD_INPUT;
    memcpy(options, given, given->size < sizeof *options ? given->size : sizeof *options);
    options->size = sizeof *options;
    if (options->allocator && (!options->allocator->allocate || !options->allocator->release))
        return ssi_fail(error, SSI_BAD_INPUT, "options.allocator: both functions must be set");
    return SSI_OK;
}

const ssi_allocator *ssi_options_allocator(const ssi_options *given)
{
    return given && given->size >= offsetof(ssi_options, cancel) ? given->allocator : NULL;
}

ssi_status ssi_read_options(const ssi_options *given, double reach, ssi_options *options, ssi_error *error)
{
    const double floor = LEAST_RELATIVE_TOLERANCE * reach;
    const double least = floor / CONTROL_POINT_OVERREACH;
    if (ssi_copy_options(given, options, error) != SSI_OK ||
        check_range("tolerance", options->tolerance, least, HUGE_VAL, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (options->tolerance == 0)
        options->tolerance = greater(DEFAULT_TOLERANCE, floor);

    const double tolerance = options->tolerance;
    if (check_range("same_point_tolerance", options->same_point_tolerance, least, tolerance, error) !=
            SSI_OK ||
        check_range("curve_tolerance", options->curve_tolerance, least, tolerance, error) != SSI_OK ||
        check_range("search_tolerance", options->search_tolerance, least, HUGE_VAL, error) != SSI_OK ||
        check_range("optimisation_tolerance", options->optimisation_tolerance, least, HUGE_VAL, error) !=
            SSI_OK)
        return SSI_BAD_INPUT;
    if (options->same_point_tolerance == 0)
        options->same_point_tolerance = SAME_POINT_SHARE * tolerance;
    if (options->search_tolerance == 0)
        options->search_tolerance = SEARCH_SHARE * tolerance;
    if (options->curve_tolerance == 0)
        options->curve_tolerance = tolerance;
    if (options->max_work == 0)
        options->max_work = DEFAULT_MAX_WORK;
    return SSI_OK;
}
