/* The calls that make, change and inspect solids. */
#include "tests/scenarios/calls.h"

static const double ORIGIN[3] = {0, 0, 0};
static const double POINT[3] = {0.1, 0.2, 0.3};
static const double Z[3] = {0, 0, 1};

ssi_status make_box(const scene *given, const ssi_options *options, outcome *out)
{
    (void)given;
    return ssi_make_box(ORIGIN, POINT, options, stale(&out->model), &out->error);
}

ssi_status make_cone(const scene *given, const ssi_options *options, outcome *out)
{
    (void)given;
    return ssi_make_cone(ORIGIN, POINT, 1, 0, options, stale(&out->model), &out->error);
}

ssi_status make_torus(const scene *given, const ssi_options *options, outcome *out)
{
    (void)given;
    return ssi_make_torus(ORIGIN, POINT, 2, 1, options, stale(&out->model), &out->error);
}

ssi_status extrude_profile(const scene *given, const ssi_options *options, outcome *out)
{
    (void)given;
    const ssi_spline curves[2] = {
        {3, 2, 3, (const double[]){0, 0, 0, 1, 1, 1}, (const double[]){1, 0, 0, 0, 2, 0, -1, 0, 0}, NULL},
        {3, 1, 2, (const double[]){0, 0, 1, 1}, (const double[]){-1, 0, 0, 1, 0, 0}, NULL}};
    ssi_model *profile = NULL;
    ssi_status status = ssi_make_profile(curves, 2, options, stale(&profile), &out->error);
    if (status == SSI_OK)
        status = ssi_extrude(profile, POINT, options, stale(&out->model), &out->error);
    ssi_model_free(profile);
    return status;
}

ssi_status revolve_polygon(const scene *given, const ssi_options *options, outcome *out)
{
    (void)given;
    ssi_model *profile = NULL;
    ssi_status status =
        ssi_make_polygon((const double[]){1, 0, 0, 1, 0, 2}, (const double[]){2, 0, 1, 1, 0, 1}, 2, options,
                         stale(&profile), &out->error);
    if (status == SSI_OK)
        status = ssi_revolve(profile, ORIGIN, Z, 2, options, stale(&out->model), &out->error);
    ssi_model_free(profile);
    return status;
}

ssi_status turn_model(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_model_turn(given->a.model, ORIGIN, POINT, 1, options, stale(&out->model), &out->error);
}

ssi_status mirror_model(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_model_mirror(given->a.model, ORIGIN, POINT, options, stale(&out->model), &out->error);
}

ssi_status classify_point(const scene *given, const ssi_options *options, outcome *out)
{
    ssi_location location = SSI_OUTSIDE;
    const ssi_status status =
        ssi_model_classify(given->a.model, (const double[]){0.1, 0.2, -0.3}, options, &location, &out->error);
    out->closest.distance = status == SSI_OK ? location : 0;
    return status;
}

ssi_status nearest_face(const scene *given, const ssi_options *options, outcome *out)
{
    ssi_nearest nearest;
    const ssi_status status = ssi_model_nearest_face(given->a.model, POINT, options, &nearest, &out->error);
    out->closest.distance = status == SSI_OK ? nearest.distance : 0;
    return status;
}

ssi_status split(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_split(given->a.model, given->b.model, options, stale(&out->model), &out->error);
}

ssi_status split_by_plane(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_split_by_plane(given->a.model, (const double[]){1, 0, 0, 0}, options, stale(&out->model),
                              &out->error);
}

void fused_blocks(operand *made)
{
    operand parts[2];
    ssi_error error;
    operand_make(&parts[0], block, made->size);
    operand_make(&parts[1], flush_block, made->size);
    require(ssi_boolean(parts[0].model, parts[1].model, SSI_BOOLEAN_UNION, NULL, &made->model, &error),
            &error);
    operand_release(&parts[0]);
    operand_release(&parts[1]);
}

ssi_status merge(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_merge(given->a.model, options, stale(&out->model), &out->error);
}

void pipe_tee(operand *made)
{
    ssi_model *pipes[2] = {NULL, NULL};
    ssi_error error;
    require(
        ssi_make_cylinder((const double[]){-3, 0, 0}, (const double[]){3, 0, 0}, 2, NULL, &pipes[0], &error),
        &error);
    require(ssi_make_cylinder(ORIGIN, (const double[]){0, 0, 4}, 1, NULL, &pipes[1], &error), &error);
    require(ssi_boolean(pipes[0], pipes[1], SSI_BOOLEAN_UNION, NULL, &made->model, &error), &error);
    ssi_model_free(pipes[0]);
    ssi_model_free(pipes[1]);
}

enum {
    MOST_BLENDED = 7 /* Of a block, enough for a corner, a mitre and a cap. */
};

static size_t choose_edges(const ssi_model *model, double size, ssi_blend_edge edges[MOST_BLENDED])
{
    size_t count = 0;
    for (size_t i = 0; i < ssi_model_edge_count(model) && count < MOST_BLENDED; ++i)
        if (ssi_edge_convexity(model, i) != SSI_EDGE_SMOOTH)
            edges[count++] = (ssi_blend_edge){i, size};
    return count;
}

ssi_status fillet_edges(const scene *given, const ssi_options *options, outcome *out)
{
    ssi_blend_edge edges[MOST_BLENDED];
    const size_t count = choose_edges(given->a.model, 0.25, edges);
    return ssi_fillet_edges(given->a.model, edges, count, options, stale(&out->model), &out->error);
}

ssi_status chamfer_edges(const scene *given, const ssi_options *options, outcome *out)
{
    ssi_blend_edge edges[MOST_BLENDED];
    const size_t count = choose_edges(given->a.model, 0.25, edges);
    return ssi_chamfer_edges(given->a.model, edges, count, options, stale(&out->model), &out->error);
}

ssi_status fillet_too_large(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_fillet_edges(given->a.model, &(ssi_blend_edge){0, 99}, 1, options, stale(&out->model),
                            &out->error);
}
