#include "tests/modeling/boolean/audit.h"

#include "kernel/brep/model.h"

#include <check.h>

enum {
    EDGE_SAMPLES = 7
};

static const double ROUND_OFF = 1e-9;

/* Tolerances are measured by samples, and these are others. */
static const double SAMPLING_SLACK = 1.5;

static double stray_of(const ssi_model *model, const ssi_edge *edge, ssi_edge_use use)
{
    double stray = 0;
    for (int i = 0; i <= EDGE_SAMPLES; ++i) {
        const double t = curve_parameter(&edge->curve, (double)i / EDGE_SAMPLES);
        const vec3 uv = curve_point(&model_coedge(model, use)->pcurve, t);
        double image[3];
        ssi_surface_evaluate(model->faces[use.face].surface, uv.x, uv.y, image, NULL, NULL);
        stray = greater(stray, distance(vec3_load(image), curve_point(&edge->curve, t)));
    }
    return stray;
}

static bool edge_is_sound(const ssi_model *model, const ssi_edge *edge)
{
    bool sound = edge->use_count == 2;
    for (int i = 0; sound && i < 2; ++i) {
        const ssi_vertex *vertex = &model->vertices[i ? edge->end : edge->start];
        sound =
            distance(vec3_load(vertex->xyz), curve_end(&edge->curve, i)) <= vertex->tolerance + ROUND_OFF &&
            stray_of(model, edge, edge->uses[i]) <= SAMPLING_SLACK * edge->tolerance + ROUND_OFF;
    }
    return sound;
}

ssi_model *combine(const ssi_model *a, const ssi_model *b, ssi_boolean_operation operation)
{
    ssi_model *result = NULL;
    ssi_error error;
    ck_assert_msg(ssi_boolean(a, b, operation, NULL, &result, &error) == SSI_OK, "%s", error.message);
    ck_assert_msg(ssi_model_check(result, &error) == SSI_OK, "%s", error.message);
    size_t sound = 0;
    while (sound < result->edge_count && edge_is_sound(result, &result->edges[sound]))
        ++sound;
    ck_assert_uint_eq(sound, result->edge_count);
    return result;
}

double combined_volume(const ssi_model *a, const ssi_model *b, ssi_boolean_operation operation)
{
    ssi_model *result = combine(a, b, operation);
    const double volume = ssi_model_volume(result);
    ssi_model_free(result);
    return volume;
}

double check_volumes_add_up(const ssi_model *a, const ssi_model *b)
{
    const double own[2] = {ssi_model_volume(a), ssi_model_volume(b)};
    const double allowed = 1e-6 * (own[0] + own[1]);
    const double common = combined_volume(a, b, SSI_BOOLEAN_COMMON);
    ck_assert_double_eq_tol(combined_volume(a, b, SSI_BOOLEAN_UNION) + common, own[0] + own[1], allowed);
    ck_assert_double_eq_tol(combined_volume(a, b, SSI_BOOLEAN_CUT) + common, own[0], allowed);
    ck_assert_double_eq_tol(combined_volume(b, a, SSI_BOOLEAN_CUT) + common, own[1], allowed);
    return common;
}
