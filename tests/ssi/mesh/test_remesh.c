/* Remeshing, trimming and Booleans. */
#include "kernel/mesh/mesh.h"
#include "tests/ssi/engine/figure.h"
#include "tests/ssi/mesh/tally.h"
#include "tests/support/suites.h"

#include <string.h>

static const vec3 ONES = {1, 1, 1};

static ssi_mesh *trimmed(const ssi_mesh *a, const ssi_mesh *b, ssi_keep keep)
{
    ssi_mesh *part = NULL;
    ck_assert_int_eq(ssi_mesh_trim(a, b, keep, NULL, &part, NULL), SSI_OK);
    return part;
}

static double area_and_free(ssi_mesh *mesh)
{
    const double area = measures_of(mesh).area;
    ssi_mesh_free(mesh);
    return area;
}

START_TEST(curved_solids_conform_and_keep_their_volumes)
{
    dice rng = {(uint64_t)_i};
    ssi_mesh *a = ball_mesh(roll_direction(&rng), 1, 0.1, 14),
             *b = torus_mesh(ORIGIN, roll_direction(&rng), 1, 0.4, 12);
    const tally sum = tally_intersection(a, b);
    ck_assert(sum.loops > 0 && sum.loops == sum.curves[SSI_CONTACT_TRANSVERSAL]);
    check_imprint(a, b);
    ssi_mesh *both = trimmed(a, b, SSI_KEEP_BOTH);
    ck_assert(measures_of(both).closed && measures_of(both).non_manifold_edges == 0);
    const double volume = measures_of(a).volume;
    ck_assert_double_eq_tol(measures_of(both).volume, volume, 1e-12);
    ck_assert_double_eq_tol(boolean_volume(a, b, SSI_BOOLEAN_UNION) +
                                boolean_volume(a, b, SSI_BOOLEAN_COMMON),
                            volume + measures_of(b).volume, 1e-12);
    ck_assert_double_eq_tol(boolean_volume(a, a, SSI_BOOLEAN_UNION), volume, 1e-12);
    ck_assert_double_eq(boolean_volume(a, a, SSI_BOOLEAN_CUT), 0);
    ssi_mesh_free(both);
    ssi_mesh_free(a);
    ssi_mesh_free(b);
}
END_TEST

START_TEST(open_sheet_parts_shells_that_it_cuts_or_misses)
{
    ssi_mesh *boxes[] = {box_mesh(ORIGIN, ONES), box_mesh((vec3){0, 0, 2}, (vec3){2, 2, 4}),
                         box_mesh((vec3){0, 0, -5}, (vec3){3, 3, -2})};
    ssi_mesh *a = joined_mesh(boxes, 3),
             *knife = flat_mesh((vec3){-1, -1, 0.25}, (vec3){5, 0, 0}, (vec3){0, 5, 0}, 3);
    ck_assert_double_eq_tol(area_and_free(trimmed(a, knife, SSI_KEEP_FRONT)), 1 + 3 + 24, 1e-12);
    ck_assert_double_eq_tol(area_and_free(trimmed(a, knife, SSI_KEEP_BACK)), 1 + 1 + 54, 1e-12);
    ssi_mesh_free(a);
    ssi_mesh_free(knife);
}
END_TEST

START_TEST(sheet_that_ends_inside_is_refused)
{
    ssi_mesh *a = box_mesh(ORIGIN, ONES), *knife = flat_mesh((vec3){0.5, 0.4, 0.25}, X_AXIS, Y_AXIS, 1),
             *part = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_mesh_trim(a, knife, SSI_KEEP_FRONT, NULL, &part, &error), SSI_BAD_INPUT);
    ck_assert(!part && strstr(error.message, "B does not divide A"));
    check_imprint(a, knife);
    ck_assert_int_eq(ssi_mesh_boolean(a, knife, SSI_BOOLEAN_CUT, NULL, &part, &error), SSI_BAD_INPUT);
    ck_assert(!part && strstr(error.message, "mesh B is not closed: 4 edges"));
    ssi_mesh_free(a);
    ssi_mesh_free(knife);
}
END_TEST

static double least_sine(const ssi_triangles *mesh)
{
    double least = 1;
    for (size_t i = 0; i < 3 * mesh->triangle_count; ++i) {
        const int k = (int)(i % 3);
        const vec3 apex = vec3_load(mesh_corner(mesh, i / 3, k));
        least = lesser(least, norm(cross(unit(sub(vec3_load(mesh_corner(mesh, i / 3, after(k))), apex)),
                                         unit(sub(vec3_load(mesh_corner(mesh, i / 3, before(k))), apex)))));
    }
    return least;
}

/* A needle pierces a square just beside its diagonal. Only flipping the diagonal removes the sliver there,
 * and that is allowed unless it parts two tags. */
START_TEST(flat_edges_are_flipped_but_features_are_not)
{
    const double points[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0};
    const uint32_t corners[] = {0, 1, 2, 0, 2, 3}, tags[] = {7, _i ? 8 : 7};
    ssi_mesh *square_mesh = NULL;
    ck_assert_int_eq(ssi_mesh_create(&(ssi_triangles){4, points, 2, corners, tags}, NULL, &square_mesh, NULL),
                     SSI_OK);
    ssi_mesh *needle = soup_mesh((const vec3[]){{0.501, 0.5, 0}, {0.5, 0.5, 1}, {0.6, 0.5, 1}}, 1);
    ssi_mesh *remeshed = trimmed(square_mesh, needle, SSI_KEEP_BOTH);
    const ssi_triangles *pieces = ssi_mesh_triangles(remeshed);
    ck_assert_uint_eq(pieces->triangle_count, 4);
    ck_assert(_i ? least_sine(pieces) < 0.01 : least_sine(pieces) > 0.7);
    ck_assert_uint_eq(pieces->tags[0] + pieces->tags[1] + pieces->tags[2] + pieces->tags[3],
                      3 * tags[0] + tags[1]);
    ssi_mesh_free(remeshed);
    ssi_mesh_free(needle);
    ssi_mesh_free(square_mesh);
}
END_TEST

START_TEST(cut_leaves_a_void_that_can_be_filled)
{
    ssi_mesh *block = box_mesh(scale(ONES, -2), scale(ONES, 2)), *ball = ball_mesh(ORIGIN, 1, 0, 6),
             *hollow = NULL;
    ck_assert_int_eq(ssi_mesh_boolean(block, ball, SSI_BOOLEAN_CUT, NULL, &hollow, NULL), SSI_OK);
    ck_assert_uint_eq(measures_of(hollow).shells, 2);
    ck_assert_double_eq_tol(measures_of(hollow).volume, 64 - measures_of(ball).volume, 1e-12);
    ck_assert_double_eq(boolean_volume(hollow, ball, SSI_BOOLEAN_COMMON), 0);
    ck_assert_double_eq_tol(boolean_volume(hollow, ball, SSI_BOOLEAN_UNION), 64, 1e-12);
    ssi_mesh_free(hollow);
    ssi_mesh_free(ball);
    ssi_mesh_free(block);
}
END_TEST

/* The same cuts one by one, and all at once by a mesh whose shells overlap. */
START_TEST(results_work_as_input)
{
    enum {
        CUTS = 20
    };
    dice rng = {9};
    ssi_mesh *plate = box_mesh(ORIGIN, (vec3){4, 4, 0.25}), *tools[CUTS], *drilled = NULL;
    for (int i = 0; i < CUTS; ++i) {
        tools[i] = ball_mesh((vec3){roll_below(&rng, 9) / 2.0, roll_below(&rng, 9) / 2.0, 0}, 0.45, 0, 6);
        ssi_mesh *next = NULL;
        ck_assert_int_eq(
            ssi_mesh_boolean(drilled ? drilled : plate, tools[i], SSI_BOOLEAN_CUT, NULL, &next, NULL),
            SSI_OK);
        ssi_mesh_free(drilled);
        drilled = next;
    }
    ssi_mesh *all = joined_mesh(tools, CUTS);
    ck_assert_double_lt(measures_of(drilled).volume, 3.5);
    ck_assert_double_eq_tol(measures_of(drilled).volume, boolean_volume(plate, all, SSI_BOOLEAN_CUT), 1e-12);
    ssi_mesh_free(all);
    ssi_mesh_free(drilled);
    ssi_mesh_free(plate);
}
END_TEST

Suite *remesh_suite(void)
{
    TCase *tests = tcase_create("remesh");
    tcase_add_loop_test(tests, curved_solids_conform_and_keep_their_volumes, 0, 4);
    tcase_add_test(tests, open_sheet_parts_shells_that_it_cuts_or_misses);
    tcase_add_test(tests, sheet_that_ends_inside_is_refused);
    tcase_add_loop_test(tests, flat_edges_are_flipped_but_features_are_not, 0, 2);
    tcase_add_test(tests, cut_leaves_a_void_that_can_be_filled);
    tcase_add_test(tests, results_work_as_input);
    Suite *suite = suite_create("remesh");
    suite_add_tcase(suite, tests);
    return suite;
}
