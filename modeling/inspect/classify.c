/* A point against a solid. The first face that a ray meets decides, by its normal. A ray that grazes that
 * face or passes near its boundary decides nothing, and another is cast. */
#include "kernel/base/box_tree.h"
#include "modeling/imprint/on_face.h"
#include "modeling/inspect/inspect.h"
#include "modeling/primitives/make.h"
#include "ssi/query.h"

enum {
    MOST_RAYS = 32
};

/* A ray must cross a face more steeply than this cosine to the normal. */
static const double LEAST_COSINE = 1e-3;

typedef struct probe {
    const ssi_model *model;
    const ssi_options *options;
    vec3 origin, direction;
    double nearest; /* Of the clear crossings. */
    bool leaves;    /* There. */
    double unclear; /* The nearest contact that is not clear. */
} probe;

static double face_looseness(const ssi_model *model, const ssi_face *face)
{
    double loosest = 0;
    for (const ssi_loop *loop = face->loops; loop < face->loops + face->loop_count; ++loop)
        for (size_t i = 0; i < loop->count; ++i)
            if (loop->coedges[i].edge != SSI_NO_INDEX)
                loosest = greater(loosest, model->edges[loop->coedges[i].edge].tolerance);
    return loosest;
}

static ssi_status cast_at(probe *ray, const ssi_face *face, ssi_error *error)
{
    const box3 box = face_box(face);
    const vec3 middle = sub(lerp(box.low, box.high, 0.5), ray->origin);
    const double radius = box_diagonal(box) / 2 + ray->options->tolerance;
    const double length = lesser(dot(middle, ray->direction) + radius, ray->nearest);
    if (length <= ray->options->tolerance || norm(cross(middle, ray->direction)) > radius)
        return SSI_OK;
    double ends[2][3];
    vec3_store(ray->origin, ends[0]);
    vec3_store(add_scaled(ray->origin, length, ray->direction), ends[1]);
    const ssi_spline line = {3, 1, 2, (const double[]){0, 0, length, length}, ends[0], NULL};
    ssi_hits *hits = NULL;
    const ssi_status status = ssi_intersect_curve_surface(&line, face->surface, ray->options, &hits, error);
    ray->unclear = status == SSI_INCOMPLETE ? 0 : ray->unclear;
    for (size_t i = 0; status == SSI_OK && i < ssi_hits_count(hits); ++i) {
        const ssi_hit *hit = ssi_hits_item(hits, i);
        const ssi_location location = ssi_face_locate_within(
            face, hit->on_b[0], ray->options->tolerance + face_looseness(ray->model, face));
        const double cosine = dot(ssi_face_normal(face, hit->on_b[0]), ray->direction);
        if (location == SSI_OUTSIDE && hit->kind != SSI_HIT_OVERLAP)
            continue;
        if (location != SSI_INSIDE || hit->kind != SSI_HIT_CROSSING || fabs(cosine) < LEAST_COSINE) {
            ray->unclear = lesser(ray->unclear, hit->zone[0]);
        } else if (hit->on_a[0] < ray->nearest) {
            ray->nearest = hit->on_a[0];
            ray->leaves = cosine > 0;
        }
    }
    ssi_hits_free(hits);
    return status == SSI_INCOMPLETE ? SSI_OK : status;
}

/* Directions that spread over the sphere by two irrational steps, so that none runs along an aligned face. */
static vec3 ray_direction(int index)
{
    const double height = 2 * fmod((index + 1) * sqrt(2), 1) - 1;
    const double angle = FULL_TURN * (index + 1) * sqrt(3);
    const double radius = sqrt(1 - square(height));
    return (vec3){radius * cos(angle), radius * sin(angle), height};
}

ssi_status ssi_solid_classify(const ssi_model *model, size_t solid, vec3 point, const ssi_options *options,
                              ssi_location *location, ssi_error *error)
{
    const ssi_solid *own = &model->solids[solid];
    const ssi_shell *last = &model->shells[own->first_shell + own->shell_count - 1];
    const size_t faces[2] = {model->shells[own->first_shell].first_face, last->first_face + last->face_count};
    *location = SSI_OUTSIDE;
    if (ssi_box_distance(ssi_shell_box(model, own->first_shell), point) > options->tolerance)
        return SSI_OK;
    ssi_status status = SSI_OK;
    ssi_nearest nearest = {SSI_NO_INDEX, .distance = options->tolerance};
    for (size_t i = faces[0]; i < faces[1] && status == SSI_OK && nearest.index == SSI_NO_INDEX; ++i)
        status = ssi_face_approach(model, i, point, options, &nearest, error);
    *location = SSI_ON_BOUNDARY;
    for (int k = 0; k < MOST_RAYS; ++k) {
        if (status != SSI_OK || nearest.index != SSI_NO_INDEX)
            return status;
        probe ray = {model, options, point, ray_direction(k), HUGE_VAL, false, HUGE_VAL};
        for (size_t i = faces[0]; i < faces[1] && status == SSI_OK; ++i)
            status = cast_at(&ray, &model->faces[i], error);
        if (status == SSI_OK && (ray.unclear == HUGE_VAL || ray.nearest + options->tolerance < ray.unclear)) {
            *location = ray.leaves ? SSI_INSIDE : SSI_OUTSIDE;
            return SSI_OK;
        }
    }
    return status != SSI_OK
               ? status
               : ssi_fail_at(error, SSI_INCOMPLETE, point, "no ray from " POINT_FORMAT " gave a clear answer",
                             POINT_VALUES(point));
}

ssi_status ssi_model_classify(const ssi_model *model, const double point[3], const ssi_options *options,
                              ssi_location *location, ssi_error *error)
{
    if (!location)
        return ssi_fail(error, SSI_BAD_INPUT, "location: is NULL");
    *location = SSI_OUTSIDE;
    ssi_options known;
    if (ssi_check_point(point, "point", error) != SSI_OK ||
        ssi_model_read_options(model, options, &known, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (model->solid_count == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "the model has no solid");
    known.progress = NULL;
    for (size_t i = 0; i < model->solid_count && *location != SSI_INSIDE; ++i) {
        ssi_location own = SSI_OUTSIDE;
        const ssi_status status = ssi_solid_classify(model, i, vec3_load(point), &known, &own, error);
        if (status != SSI_OK)
            return status;
        *location = own > *location ? own : *location;
    }
    return ssi_report(error, SSI_OK);
}
