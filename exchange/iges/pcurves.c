/* P-curves, from the standard's parameters of a surface into those of its definition. */
#include "exchange/iges/hermite.h"
#include "exchange/iges/surfaces.h"
#include "kernel/base/error.h"
#include "kernel/curve/spline.h"

/* Of the domain: how closely a p-curve is followed where an angle becomes a spline's parameter. */
static const double fitting_share = 1e-9;

/* A p-curve that leaves the domain by more than this share of it was meant for other parameters. */
static const double greatest_overshoot = 0.05;

typedef struct warped_pcurve {
    const ssi_spline *pcurve;
    const iges_curve *curve;
    size_t direction; /* The parameter that runs along `curve`. */
} warped_pcurve;

static void sample_warped(const void *user, double t, hermite_sample *sample)
{
    const warped_pcurve *warped = user;
    ssi_spline_evaluate(warped->pcurve, t, sample->value, sample->slope);
    double rate = 1, *along = &sample->value[warped->direction];
    *along = ssi_iges_spline_parameter(warped->curve, *along, &rate);
    sample->slope[warped->direction] *= rate;
}

/* A segment along either parameter stays a segment. */
static ssi_status warp(const iges_file *file, const iges_surface *surface, size_t direction, arena *memory,
                       ssi_spline *pcurve)
{
    const ssi_spline given = *pcurve;
    const warped_pcurve warped = {&given, surface->map[direction].curve, direction};
    const double tolerance = fitting_share * (surface->domain[direction][1] - surface->domain[direction][0]);
    const box3 box = ssi_spline_box(&given);
    if (given.count == 2 && lesser(box.high.x - box.low.x, box.high.y - box.low.y) <= tolerance) {
        hermite_sample ends[2];
        sample_warped(&warped, curve_low(&given), &ends[0]);
        sample_warped(&warped, curve_high(&given), &ends[1]);
        curve_draft segment;
        if (!ssi_spline_segment(memory, 2, ends[0].value, ends[1].value, 0, 1, &segment))
            return ssi_report(file->error, SSI_NO_MEMORY);
        *pcurve = segment.spline;
        return SSI_OK;
    }
    const hermite_source source = {
        &warped, sample_warped, 2, tolerance, given.knots + given.degree, given.count - given.degree + 1};
    return ssi_iges_within(file, surface->entity, ssi_iges_fit_hermite(file, &source, memory, pcurve));
}

/* The range of one of the standard's parameters over the ends and middles of a path's pieces. */
static void sample_range(const iges_path *path, size_t parameter, double range[2])
{
    range[0] = HUGE_VAL;
    range[1] = -HUGE_VAL;
    for (size_t i = 0; i < 3 * path->count; ++i) {
        const ssi_spline *spline = &path->items[i / 3].spline;
        const vec3 point = curve_point(spline, curve_parameter(spline, (double)(i % 3) / 2));
        range[0] = lesser(range[0], parameter == 0 ? point.x : point.y);
        range[1] = greater(range[1], parameter == 0 ? point.x : point.y);
    }
}

/* Writes one row of the affine part of the map. False if the path then misses the domain. */
static bool map_direction(const iges_surface *surface, size_t direction, const iges_path *path, double row[4])
{
    const parameter_map *map = &surface->map[direction];
    if (surface->unparametrised || (map->curve && map->curve->pace == IGES_PACE_UNKNOWN))
        return false;
    const size_t parameter = surface->swapped ? 1 - direction : direction;
    row[parameter] = map->scale;
    row[3] = map->shift;
    if (surface->unbounded)
        return true;
    double range[2];
    sample_range(path, parameter, range);
    const double *domain = surface->domain[direction], width = domain[1] - domain[0];
    double off_centre = map->shift + map->scale * (range[0] + range[1]) / 2 - (domain[0] + domain[1]) / 2;
    if (map->turns) {
        const double turns = 2 * SSI_PI * round(off_centre / (2 * SSI_PI));
        row[3] -= turns;
        off_centre -= turns;
    }
    const double overshoot = fabs(off_centre) + (fabs(map->scale) * (range[1] - range[0]) - width) / 2;
    return surface->closed[direction] || overshoot <= greatest_overshoot * width;
}

ssi_status ssi_iges_map_path(const iges_file *file, const iges_surface *surface, arena *memory,
                             iges_path *path, bool *usable)
{
    ssi_placement affine = {{{0}}};
    *usable = path->count > 0 && map_direction(surface, 0, path, affine.matrix[0]) &&
              map_direction(surface, 1, path, affine.matrix[1]);
    for (size_t i = 0; *usable && i < path->count; ++i) {
        ssi_spline *pcurve = &path->items[i].spline;
        curve_draft image;
        if (!ssi_spline_transform(memory, pcurve, &affine, 2, &image))
            return ssi_report(file->error, SSI_NO_MEMORY);
        *pcurve = image.spline;
        for (size_t direction = 0; direction < 2; ++direction) {
            const iges_curve *curve = surface->map[direction].curve;
            if (curve && curve->pace == IGES_PACE_ANGLE)
                TRY(warp(file, surface, direction, memory, pcurve));
        }
    }
    return SSI_OK;
}
