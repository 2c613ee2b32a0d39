/* The tolerance is met on every kind of surface, with a bounded multiple of the fewest triangles that can
 * meet it. */
#include "tests/modeling/tessellate/shapes.h"
#include "tests/support/suites.h"

static const double CHORDS[] = {10, 0.05, 0.011, 0.002};

/* A closed mesh within the tolerance of a solid differs from it by less than a skin that thick. */
static void assert_solid(const outcome *found, double area, double volume, double chord)
{
    ck_assert_uint_eq(found->audit.open_edges, 0);
    ck_assert_double_eq_tol(found->audit.volume, volume, lesser(area * chord, volume / 2));
}

/* An equilateral triangle that sags by c on the unit sphere has an area of 3 sqrt(3) c / 2. */
START_TEST(a_sphere_closes_at_its_seam_and_poles)
{
    const ssi_definition sphere = upright(SSI_SPHERE, 1, 0, -SSI_PI / 2, SSI_PI / 2);
    const outcome found = tessellate_soundly(sheet_of(&sphere, NULL, 0), CHORDS[_i]);
    assert_solid(&found, 4 * SSI_PI, 4 * SSI_PI / 3, CHORDS[_i]);
    ck_assert_double_le((double)found.triangles, 100 + 1.7 * 4 * SSI_PI / (1.5 * sqrt(3) * CHORDS[_i]));
}
END_TEST

START_TEST(a_torus_closes_at_both_seams)
{
    const ssi_definition torus = upright(SSI_TORUS, 1, 0.4, -1, 2 * SSI_PI - 1);
    const outcome found = tessellate_soundly(sheet_of(&torus, NULL, 0), CHORDS[_i]);
    assert_solid(&found, 1.6 * square(SSI_PI), 0.32 * square(SSI_PI), CHORDS[_i]);
}
END_TEST

/* A chord that sags by c on the unit circle spans sqrt(8 c) radians. */
START_TEST(a_cylinder_needs_no_inner_vertex)
{
    const outcome found = tessellate_soundly(can_of((vec3){0, 0, 0}, 0), CHORDS[_i]);
    assert_solid(&found, 6 * SSI_PI, 2 * SSI_PI, CHORDS[_i]);
    ck_assert_double_le((double)found.triangles,
                        4 * (1 + greater(16, 1.1 * 2 * SSI_PI / sqrt(8 * CHORDS[_i]))));
}
END_TEST

START_TEST(a_cone_is_one_fan)
{
    const ssi_definition cone = upright(SSI_CONE, 1, _i % 2 ? 0.3 : 1.2, -1 / tan(_i % 2 ? 0.3 : 1.2), 0);
    const outcome found = tessellate_soundly(sheet_of(&cone, NULL, 0), CHORDS[_i]);
    ck_assert_uint_eq(found.triangles, found.audit.open_edges);
}
END_TEST

/* A vase with a pole at each end, a flat foot and a sharp shoulder. */
START_TEST(a_revolved_profile_keeps_its_creases)
{
    const double points[] = {0, 0, 0, 0.5, 0, 0, 1, 0, 0, 1.8, 0, 1, 0.4, 0, 2, 0.4, 0, 2.5, 0, 0, 2.5};
    const ssi_definition vase = {
        .type = SSI_DEFINITION_REVOLVED,
        .revolved = {{3, 2, 7, (const double[]){0, 0, 0, 1, 1, 2, 2, 3, 3, 3}, points, NULL},
                     {0, 0, 0},
                     {0, 0, 1},
                     {0, 2 * SSI_PI}}};
    ssi_model *model = sheet_of(&vase, NULL, 0);
    const double area = ssi_model_area(model);
    const outcome found = tessellate_soundly(model, CHORDS[_i]);
    ck_assert_uint_eq(found.audit.open_edges, 0);
    ck_assert_double_eq_tol(found.audit.area, area, area * lesser(3 * CHORDS[_i], 0.25));
    ck_assert_double_le((double)found.triangles, 400 + 9 / CHORDS[_i]);
}
END_TEST

enum {
    NET = 12
};

/* Heights over a square of side 4. */
typedef struct terrain {
    double knots[2 * NET];
    double points[NET][NET][3];
} terrain;

static ssi_definition terrain_of(terrain *land, size_t degree, double roughness, double seed)
{
    for (size_t i = 0; i <= NET + degree; ++i)
        land->knots[i] = clamp(((double)i - (double)degree) / (double)(NET - degree), 0, 1);
    for (int i = 0; i < NET; ++i)
        for (int j = 0; j < NET; ++j)
            vec3_store((vec3){4.0 * i / (NET - 1), 4.0 * j / (NET - 1),
                              roughness * sin(seed + 37.1 * i * i + 91.7 * j * j + 13.3 * i * j)},
                       land->points[i][j]);
    return (ssi_definition){
        .type = SSI_DEFINITION_NURBS,
        .nurbs = {{degree, degree}, {NET, NET}, {land->knots, land->knots}, &land->points[0][0][0], NULL}};
}

START_TEST(rough_trimmed_sheets_meet_the_tolerance)
{
    terrain land;
    ring rings[2];
    const ssi_definition sheet = terrain_of(&land, 1 + (size_t)_i % 5, 0.03 + 0.04 * (_i % 4), _i);
    const ssi_spline loops[2] = {ring_curve(&rings[0], 0.5, 0.5, 0.48, _i),
                                 ring_curve(&rings[1], 0.4, 0.55, 0.15, 0)};
    ssi_model *model = sheet_of(&sheet, loops, _i % 2 ? 2 : 0);
    const double area = ssi_model_area(model);
    const outcome found = tessellate_soundly(model, 0.02 / (1 + _i % 3));
    ck_assert_double_eq_tol(found.audit.area, area, 0.03 * area);
}
END_TEST

/* The corners and the middles of the first two triangles all lie on the flat part. */
START_TEST(one_raised_control_point_is_found)
{
    terrain land;
    const ssi_definition sheet = terrain_of(&land, 2 + (size_t)_i, 0, 0);
    land.points[2][6][2] = 0.03;
    const outcome found = tessellate_soundly(sheet_of(&sheet, NULL, 0), 0.01);
    ck_assert_uint_gt(found.triangles, 2);
    ck_assert_uint_lt(found.triangles, 60);
}
END_TEST

/* Along v = 1 the two tangents are parallel, as at the rounded lip of a duct. */
START_TEST(a_border_without_a_normal_attracts_no_triangles)
{
    const double knots[] = {0, 0, 0, 1, 1, 1};
    const double points[] = {0, 0,   1, 0, 0, 0, 0.1, 0.1, 0, 1, 1,   1,    1, 1,
                             0, 1.1, 1, 0, 2, 0, 1,   2,   0, 0, 2.1, -0.1, 0};
    const ssi_definition lip = {.type = SSI_DEFINITION_NURBS,
                                .nurbs = {{2, 2}, {3, 3}, {knots, knots}, points, NULL}};
    const outcome found = tessellate_loosely(sheet_of(&lip, NULL, 0), 2e-3);
    ck_assert_double_le(found.reported, 2e-3);
    ck_assert_uint_lt(found.triangles, 300);
}
END_TEST

START_TEST(a_folded_sheet_is_met_along_its_fold)
{
    const double points[] = {0, 0, 0, 0, 9, 0, 1, 0, 1, 1, 9, 1, 3, 0, 0, 3, 9, 0};
    const ssi_definition roof = {
        .type = SSI_DEFINITION_NURBS,
        .nurbs = {
            {1, 1}, {3, 2}, {(const double[]){0, 0, 0.3, 1, 1}, (const double[]){0, 0, 1, 1}}, points, NULL}};
    const outcome found = tessellate_soundly(sheet_of(&roof, NULL, 0), 1e-5);
    ck_assert_uint_eq(found.triangles, 4);
}
END_TEST

START_TEST(a_twisted_sheet_has_its_straight_edges_divided)
{
    const double knots[] = {0, 0, 1, 1};
    const ssi_definition saddle = {
        .type = SSI_DEFINITION_NURBS,
        .nurbs = {
            {1, 1}, {2, 2}, {knots, knots}, (const double[]){0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1}, NULL}};
    const ssi_definition offset = {.type = SSI_DEFINITION_OFFSET, .base = &saddle, .distance = 0.2};
    const outcome found = tessellate_soundly(sheet_of(_i ? &offset : &saddle, NULL, 0), 1e-3);
    ck_assert_uint_gt(found.audit.open_edges, 16);
    ck_assert_uint_lt(found.triangles, 500);
}
END_TEST

enum {
    RANDOM_CASES = 10
};

Suite *surfaces_suite(void)
{
    Suite *suite = suite_create("surfaces");
    TCase *tests = tcase_create("surfaces");
    tcase_add_loop_test(tests, a_sphere_closes_at_its_seam_and_poles, 0, 4);
    tcase_add_loop_test(tests, a_torus_closes_at_both_seams, 0, 4);
    tcase_add_loop_test(tests, a_cylinder_needs_no_inner_vertex, 0, 4);
    tcase_add_loop_test(tests, a_cone_is_one_fan, 0, 4);
    tcase_add_loop_test(tests, a_revolved_profile_keeps_its_creases, 0, 4);
    tcase_add_loop_test(tests, rough_trimmed_sheets_meet_the_tolerance, 0, RANDOM_CASES);
    tcase_add_loop_test(tests, rough_trimmed_sheets_meet_the_tolerance, 26, 27); /* Peaks between samples. */
    tcase_add_loop_test(tests, one_raised_control_point_is_found, 0, 2);
    tcase_add_test(tests, a_border_without_a_normal_attracts_no_triangles);
    tcase_add_test(tests, a_folded_sheet_is_met_along_its_fold);
    tcase_add_loop_test(tests, a_twisted_sheet_has_its_straight_edges_divided, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
