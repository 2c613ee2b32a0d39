#include "tests/modeling/solids/workbench.h"

#include "ssi/exchange.h"

ssi_model *box_of(const double corner[3], const double opposite[3])
{
    ssi_model *model = NULL;
    EXPECT_OK(ssi_make_box(corner, opposite, NULL, &model, &error));
    return model;
}

ssi_model *rod_of(const double base[3], const double top[3], double radius)
{
    ssi_model *model = NULL;
    EXPECT_OK(ssi_make_cylinder(base, top, radius, NULL, &model, &error));
    return model;
}

ssi_model *ball_of(const double centre[3], double radius)
{
    ssi_model *model = NULL;
    EXPECT_OK(ssi_make_sphere(centre, radius, NULL, &model, &error));
    return model;
}

ssi_model *polygon_of(const double *corners, const double *middles, size_t count)
{
    ssi_model *model = NULL;
    EXPECT_OK(ssi_make_polygon(corners, middles, count, NULL, &model, &error));
    return model;
}

ssi_model *extruded(ssi_model *profile, const double direction[3])
{
    ssi_model *model = NULL;
    EXPECT_OK(ssi_extrude(profile, direction, NULL, &model, &error));
    ssi_model_free(profile);
    return model;
}

ssi_model *revolved_about_z(ssi_model *profile, double angle)
{
    ssi_model *model = NULL;
    EXPECT_OK(ssi_revolve(profile, XYZ(0, 0, 0), XYZ(0, 0, 1), angle, NULL, &model, &error));
    ssi_model_free(profile);
    return model;
}

ssi_model *combined(ssi_model *a, ssi_boolean_operation operation, ssi_model *b)
{
    ssi_model *model = NULL;
    EXPECT_OK(ssi_boolean(a, b, operation, NULL, &model, &error));
    ssi_model_free(a);
    ssi_model_free(b);
    return model;
}

ssi_model *merged(ssi_model *model)
{
    ssi_model *result = NULL;
    EXPECT_OK(ssi_merge(model, NULL, &result, &error));
    ssi_model_free(model);
    return result;
}

static void expect_measures(const ssi_model *model, size_t solids, double volume)
{
    EXPECT_OK(ssi_model_check(model, &error));
    ck_assert_uint_eq(ssi_model_solid_count(model), solids);
    ck_assert_double_eq_tol(ssi_model_volume(model), volume, 1e-7 * volume);
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i) {
        ck_assert_uint_eq(ssi_model_edge(model, i)->use_count, 2);
        ck_assert_double_le(ssi_model_edge(model, i)->tolerance, 2e-6);
    }
}

void expect_solids(ssi_model *model, size_t solids, size_t faces, double volume)
{
    expect_measures(model, solids, volume);
    if (faces > 0)
        ck_assert_uint_eq(ssi_model_face_count(model), faces);
    ssi_document *document = NULL;
    EXPECT_OK(ssi_write_model("solid.step", model, "solid", NULL, &error));
    EXPECT_OK(ssi_document_read("solid.step", NULL, &document, &error));
    expect_measures(ssi_document_model(document), solids, volume);
    ssi_document_free(document);
    ssi_model_free(model);
}
