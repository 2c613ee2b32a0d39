#include "tests/modeling/blend/blending.h"

enum {
    MOST_EDGES = 128
};

ssi_status try_blend(blend_call *call, const ssi_model *model, const pick *picks, size_t count,
                     ssi_model **result, ssi_error *error)
{
    ssi_blend_edge edges[MOST_EDGES];
    for (size_t i = 0; i < count; ++i) {
        ssi_nearest nearest;
        ck_assert_int_eq(ssi_model_nearest_edge(model, picks[i].xyz, NULL, &nearest, NULL), SSI_OK);
        edges[i] = (ssi_blend_edge){nearest.index, picks[i].size};
    }
    return call(model, edges, count, NULL, result, error);
}

static ssi_model *blended(blend_call *call, ssi_model *model, const pick *picks, size_t count)
{
    ssi_model *result = NULL;
    EXPECT_OK(try_blend(call, model, picks, count, &result, &error));
    ssi_model_free(model);
    return result;
}

ssi_model *filleted(ssi_model *model, const pick *picks, size_t count)
{
    return blended(ssi_fillet_edges, model, picks, count);
}

ssi_model *chamfered(ssi_model *model, const pick *picks, size_t count)
{
    return blended(ssi_chamfer_edges, model, picks, count);
}

ssi_model *blended_all_over(blend_call *call, ssi_model *model, double size)
{
    ssi_blend_edge edges[MOST_EDGES];
    size_t count = 0;
    ck_assert_uint_le(ssi_model_edge_count(model), MOST_EDGES);
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i)
        if (ssi_edge_convexity(model, i) != SSI_EDGE_SMOOTH)
            edges[count++] = (ssi_blend_edge){i, size};
    ssi_model *result = NULL;
    EXPECT_OK(call(model, edges, count, NULL, &result, &error));
    ssi_model_free(model);
    return result;
}

ssi_model *brick(void)
{
    return box_of(XYZ(0, 0, 0), XYZ(30, 20, 10));
}

double integral(double (*function)(double), double from, double to)
{
    const int steps = 2000;
    double sum = 0;
    for (int i = 1; i < steps; ++i) {
        const double angle = SSI_PI * i / steps;
        sum += (i % 2 ? 4 : 2) * function(from + (to - from) * (1 - cos(angle)) / 2) * sin(angle);
    }
    return sum * (to - from) * SSI_PI / (6 * steps);
}
