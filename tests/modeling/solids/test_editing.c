/* Splitting, merging, and questions about a solid. */
#include "tests/modeling/solids/workbench.h"
#include "tests/support/scratch.h"

static ssi_model *split_by(ssi_model *target, ssi_model *knife)
{
    ssi_model *pieces = NULL;
    EXPECT_OK(ssi_split(target, knife, NULL, &pieces, &error));
    ssi_model_free(target);
    ssi_model_free(knife);
    return pieces;
}

static ssi_model *level_sheet(double z, double right)
{
    return polygon_of((const double[]){-9, -9, z, right, -9, z, right, 9, z, -9, 9, z}, NULL, 4);
}

static ssi_model *cube(void)
{
    return box_of(XYZ(0, 0, 0), XYZ(4, 4, 4));
}

static ssi_model *hollow_cube(void)
{
    return combined(cube(), SSI_BOOLEAN_CUT, ball_of(XYZ(2, 2, 2), 1));
}

START_TEST(splits_by_a_plane_with_the_back_first)
{
    ssi_model *ball = ball_of(XYZ(0, 0, 0), 3);
    ssi_model *pieces = NULL;
    EXPECT_OK(ssi_split_by_plane(ball, (const double[]){0, -2, 0, 2}, NULL, &pieces, &error));
    ck_assert_double_eq_tol(ssi_shell_volume(pieces, 0), 28 * SSI_PI / 3, 1e-7);
    expect_solids(pieces, 2, 0, 36 * SSI_PI);
    EXPECT_OK(ssi_split_by_plane(ball, (const double[]){0, 0, 1, -1e3}, NULL, &pieces, &error));
    expect_solids(pieces, 1, 1, 36 * SSI_PI);
    EXPECT_REFUSAL(ssi_split_by_plane(ball, (const double[]){0, 0, 0, 1}, NULL, &pieces, &error), "plane");
    ssi_model *sheet = level_sheet(0, 9);
    EXPECT_REFUSAL(ssi_split(sheet, ball, NULL, &pieces, &error), "not a solid");
    ssi_model_free(sheet);
    ssi_model_free(ball);
}
END_TEST

START_TEST(splits_by_sheets_and_solids)
{
    const double hollow = 64 - 4 * SSI_PI / 3;
    expect_solids(split_by(cube(), level_sheet(1, 9)), 2, 12, 64);
    expect_solids(split_by(cube(), level_sheet(1, 2)), 1, 6, 64);
    expect_solids(split_by(cube(), level_sheet(4, 9)), 1, 6, 64);
    expect_solids(split_by(hollow_cube(), level_sheet(0.5, 9)), 2, 13, hollow);
    expect_solids(split_by(hollow_cube(), level_sheet(2.5, 9)), 2, 14, hollow);
    expect_solids(split_by(cube(), rod_of(XYZ(2, 2, -1), XYZ(2, 2, 5), 1)), 2, 10, 64);
    ssi_model *boss = combined(cube(), SSI_BOOLEAN_UNION, rod_of(XYZ(2, 2, 1), XYZ(2, 2, 6), 1));
    ssi_model *pieces = split_by(boss, level_sheet(4, 9));
    size_t from_knife = 0;
    for (size_t i = 0; i < ssi_model_face_count(pieces); ++i)
        from_knife += ssi_model_face(pieces, i)->operand == 1;
    ck_assert_uint_eq(from_knife, 2);
    expect_solids(pieces, 2, 10, 64 + 2 * SSI_PI);
}
END_TEST

/* Two sheets cross, so the second cuts the walls that the first has left. */
START_TEST(pieces_name_the_faces_that_they_come_from)
{
    ssi_model *sheets[2] = {level_sheet(1, 9),
                            polygon_of((const double[]){3, -9, -9, 3, 19, -9, 3, 0, 19}, NULL, 3)};
    ssi_model *operands[2] = {cube(), NULL};
    ssi_builder *builder = NULL;
    EXPECT_OK(ssi_builder_create(NULL, &builder, &error));
    for (int i = 0; i < 2; ++i) {
        EXPECT_OK(ssi_builder_append(builder, sheets[i], NULL, NULL, &error));
        ssi_model_free(sheets[i]);
    }
    EXPECT_OK(ssi_builder_finish(builder, &operands[1], &error));
    ssi_builder_free(builder);
    ssi_model *pieces = NULL;
    EXPECT_OK(ssi_split(operands[0], operands[1], NULL, &pieces, &error));
    for (size_t i = 0; i < ssi_model_face_count(pieces); ++i) {
        const ssi_face *face = ssi_model_face(pieces, i);
        const ssi_analytic *plane =
            &ssi_model_face(operands[face->operand], face->parent)->definition->analytic;
        ck_assert_mem_eq(face->definition->analytic.origin, plane->origin, sizeof plane->origin);
        ck_assert_mem_eq(face->definition->analytic.axis, plane->axis, sizeof plane->axis);
    }
    expect_solids(pieces, 4, 24, 64);
    ssi_model_free(operands[0]);
    ssi_model_free(operands[1]);
}
END_TEST

START_TEST(merges_faces_and_their_edges)
{
    ssi_model *bar = merged(combined(cube(), SSI_BOOLEAN_UNION, box_of(XYZ(4, 0, 0), XYZ(8, 4, 4))));
    ck_assert_uint_eq(ssi_model_edge_count(bar), 12);
    ck_assert_uint_eq(ssi_model_vertex_count(bar), 8);
    expect_solids(bar, 1, 6, 128);
    expect_solids(merged(combined(cube(), SSI_BOOLEAN_UNION, box_of(XYZ(4, 0, 0), XYZ(8, 4, 4.001)))), 1, 8,
                  128.016);
    ssi_model *rod = merged(combined(rod_of(XYZ(0, 0, 0), XYZ(0, 0, 2), 1), SSI_BOOLEAN_UNION,
                                     rod_of(XYZ(0, 0, 5), XYZ(0, 0, 2), 1)));
    expect_solids(rod, 1, 3, 5 * SSI_PI);
    ssi_model *ring = polygon_of((const double[]){3, 0, -1, 3, 0, 1}, (const double[]){4, 0, 0, 2, 0, 0}, 2);
    expect_solids(merged(revolved_about_z(ring, FULL_TURN)), 1, 1, 6 * SSI_PI * SSI_PI);
}
END_TEST

static ssi_location location_of(const ssi_model *model, const double point[3])
{
    ssi_location location = SSI_OUTSIDE;
    EXPECT_OK(ssi_model_classify(model, point, NULL, &location, &error));
    return location;
}

/* The grid holds points of faces, edges, vertices, poles and the seam. */
START_TEST(classifies_a_grid_against_a_hollow_cube)
{
    ssi_model *model = hollow_cube();
    for (int x = -1; x <= 5; ++x)
        for (int y = -1; y <= 5; ++y)
            for (int z = -1; z <= 5; ++z) {
                const vec3 arm = {fabs(x - 2.0), fabs(y - 2.0), fabs(z - 2.0)};
                const double depth = lesser(2 - greater(greater(arm.x, arm.y), arm.z), norm(arm) - 1);
                ck_assert_int_eq(location_of(model, XYZ(x, y, z)), 1 + (depth > 0) - (depth < 0));
            }
    ck_assert_int_eq(location_of(model, XYZ(2, 2, 3 + 1e-5)), SSI_INSIDE);
    ck_assert_int_eq(location_of(model, XYZ(2, 2, 3 - 1e-5)), SSI_OUTSIDE);
    ssi_model_free(model);
}
END_TEST

START_TEST(finds_what_is_nearest_and_its_convexity)
{
    ssi_model *model = combined(cube(), SSI_BOOLEAN_CUT, rod_of(XYZ(2, 2, 1), XYZ(2, 2, 6), 1));
    ssi_nearest nearest;
    EXPECT_OK(ssi_model_nearest_face(model, XYZ(2.25, 2, 5), NULL, &nearest, &error));
    ck_assert_double_eq_tol(nearest.distance, 1.25, 1e-9);
    EXPECT_OK(ssi_model_nearest_face(model, XYZ(2, 2.5, 3), NULL, &nearest, &error));
    ck_assert_double_le(distance(vec3_load(nearest.xyz), (vec3){2, 3, 3}), 1e-9);
    EXPECT_OK(ssi_model_nearest_edge(model, XYZ(3, 2, 2), NULL, &nearest, &error));
    ck_assert_double_eq_tol(nearest.distance, 1, 1e-9);
    ck_assert_int_eq(ssi_edge_convexity(model, nearest.index), SSI_EDGE_CONCAVE);
    size_t counts[5] = {0};
    for (size_t i = 0; i <= ssi_model_edge_count(model); ++i)
        ++counts[ssi_edge_convexity(model, i)];
    const size_t expected[5] = {1, 13, 1, 0, 1};
    for (int i = 0; i < 5; ++i)
        ck_assert_uint_eq(counts[i], expected[i]);
    ssi_model_free(model);
}
END_TEST

Suite *editing_suite(void)
{
    Suite *suite = suite_create("editing");
    TCase *tests = ssi_scratch_case(suite, "editing");
    tcase_add_test(tests, splits_by_a_plane_with_the_back_first);
    tcase_add_test(tests, splits_by_sheets_and_solids);
    tcase_add_test(tests, pieces_name_the_faces_that_they_come_from);
    tcase_add_test(tests, merges_faces_and_their_edges);
    tcase_add_test(tests, classifies_a_grid_against_a_hollow_cube);
    tcase_add_test(tests, finds_what_is_nearest_and_its_convexity);
    return suite;
}
