/* Each kind of contact between meshes, against lengths that are known in closed form. */
#include "ssi/mesh/chains.h"
#include "tests/ssi/mesh/tally.h"
#include "tests/support/suites.h"

#define ck_assert_length(actual, wanted) ck_assert_double_eq_tol(actual, wanted, 1e-12)

static const vec3 ZERO = {0, 0, 0}, ONES = {1, 1, 1};

static ssi_mesh *floor_mesh(size_t cells)
{
    return flat_mesh((vec3){-2, -2, 0}, (vec3){4, 0, 0}, (vec3){0, 4, 0}, cells);
}

/* z = a |x| + b |y| + c over [-1, 1]^2. */
static vec3 folded_point(const void *user, double s, double t)
{
    const vec3 *slopes = user;
    return (vec3){2 * s - 1, 2 * t - 1,
                  slopes->x * fabs(2 * s - 1) + slopes->y * fabs(2 * t - 1) + slopes->z};
}

static ssi_mesh *folded_mesh(double a, double b, double c)
{
    return sheet_mesh(folded_point, &(vec3){a, b, c}, 8, 8);
}

static tally tally_self(ssi_mesh *mesh)
{
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_mesh_self_intersect(mesh, NULL, &result, NULL), SSI_OK);
    const tally sum = tally_result(result, mesh, mesh);
    ssi_mesh_free(mesh);
    return sum;
}

static tally tally_section(const ssi_mesh *mesh, const double plane[4])
{
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_mesh_section(mesh, plane, NULL, &result, NULL), SSI_OK);
    return tally_result(result, mesh, NULL);
}

START_TEST(boxes_cross_in_one_loop)
{
    const tally sum = tally_and_free(box_mesh(ZERO, ONES), box_mesh((vec3){0.3, 0.4, 0.55}, (vec3){2, 2, 2}));
    ck_assert(sum.curves[SSI_CONTACT_TRANSVERSAL] == 1 && sum.vertices[SSI_VERTEX_LOOP] == 1);
    ck_assert_length(sum.length[SSI_CONTACT_TRANSVERSAL], 2 * (0.7 + 0.6 + 0.45));
}
END_TEST

START_TEST(open_sheets_give_a_chain_between_borders)
{
    const tally sum =
        tally_and_free(floor_mesh(5), flat_mesh((vec3){0.1, -1, -1}, (vec3){0, 7, 0}, (vec3){0, 0, 3}, 4));
    ck_assert(sum.curves[SSI_CONTACT_TRANSVERSAL] == 1 && sum.vertices[SSI_VERTEX_BORDER] == 2);
    ck_assert_length(sum.length[SSI_CONTACT_TRANSVERSAL], 3);
}
END_TEST

/* The floor's cells put its edges and vertices on the line, or not. */
START_TEST(line_through_vertices_and_along_edges_is_one_loop)
{
    const tally sum = tally_and_free(folded_mesh(1, 1, -0.5), floor_mesh((size_t)_i + 1));
    ck_assert(sum.curves[SSI_CONTACT_TRANSVERSAL] == 1 && sum.loops == 1 &&
              sum.vertices[SSI_VERTEX_BRANCH] == 0);
    ck_assert_length(sum.length[SSI_CONTACT_TRANSVERSAL], 2 * sqrt(2));
}
END_TEST

START_TEST(ridge_on_a_face_or_edge_is_tangent)
{
    const tally sum =
        tally_and_free(folded_mesh(1, 0, 0), _i < 2 ? floor_mesh((size_t)_i + 1) : folded_mesh(0.5, 0, 0));
    ck_assert(sum.curves[SSI_CONTACT_TANGENT] == 1 && sum.curves[SSI_CONTACT_TRANSVERSAL] == 0);
    ck_assert_length(sum.length[SSI_CONTACT_TANGENT], 2);
}
END_TEST

START_TEST(vertex_touches_and_the_least_gap_does_not)
{
    const tally touching = tally_and_free(folded_mesh(1, 1, 0), floor_mesh((size_t)_i + 1));
    ck_assert(touching.vertices[SSI_VERTEX_TOUCH] == 1 && touching.loops == 0);
    const tally above = tally_and_free(folded_mesh(1, 1, 1e-40), floor_mesh((size_t)_i + 1));
    ck_assert(above.vertices[SSI_VERTEX_TOUCH] == 0 && above.loops == 0);
    const tally below = tally_and_free(folded_mesh(1, 1, -1e-40), floor_mesh((size_t)_i + 1));
    ck_assert(below.vertices[SSI_VERTEX_TOUCH] == 0 && below.loops == 1);
}
END_TEST

START_TEST(saddle_is_split_at_its_branch_point)
{
    const tally sum = tally_and_free(folded_mesh(1, -1, 0), floor_mesh(3));
    ck_assert(sum.curves[SSI_CONTACT_TRANSVERSAL] == 4 && sum.vertices[SSI_VERTEX_BRANCH] == 1);
    ck_assert_length(sum.length[SSI_CONTACT_TRANSVERSAL], 4 * sqrt(2));
}
END_TEST

/* Figure 8 of Lo and Wang: a closed bottom stands over a hole in a sheet. */
START_TEST(coplanar_contact_gives_both_boundaries)
{
    ssi_mesh *strips[4];
    for (int i = 0; i < 4; ++i) {
        const vec3 x = {(i == 0) - (i == 2), (i == 1) - (i == 3), 0}, y = {-x.y, x.x, 0};
        strips[i] = flat_mesh(sub(x, y), scale(x, 2), scale(y, 4), 3);
    }
    const tally sum = tally_and_free(joined_mesh(strips, 4), box_mesh((vec3){-2, -2, 0}, (vec3){2, 2, 1}));
    ck_assert(sum.overlaps == 1 && sum.opposed_overlaps == 1 && sum.curves[SSI_CONTACT_OVERLAP] == 2 &&
              sum.loops == 2);
    ck_assert_length(sum.length[SSI_CONTACT_OVERLAP], 16 + 8);
}
END_TEST

START_TEST(mesh_and_its_copy_are_one_overlap_without_bounds)
{
    const tally sum = tally_and_free(ball_mesh(ONES, 1, 0.1, 8), ball_mesh(ONES, 1, 0.1, 8));
    ck_assert(sum.overlaps == 1 && sum.opposed_overlaps == 0 && sum.vertices[SSI_VERTEX_TOUCH] == 0);
    ck_assert_double_eq(sum.length[0] + sum.length[1] + sum.length[2], 0);
}
END_TEST

/* A tetrahedron with a vertex in the middle of one edge, joined to the far side by a triangle without area,
 * and with a triangle that repeats a corner. */
static ssi_mesh *capped_tetrahedron(void)
{
    const vec3 x = {4, 0, 0}, y = {0, 4, 0}, z = {0, 0, 4}, middle = {0, 0, 2};
    return soup_mesh((const vec3[]){ZERO,   y,      x, ZERO, z,    y,      x, y, z, ZERO, x,
                                    middle, middle, x, z,    ZERO, middle, z, x, x, y},
                     7);
}

START_TEST(triangles_without_area_do_not_break_a_loop)
{
    ssi_mesh *solid = capped_tetrahedron();
    const double height = 1 + _i;
    ssi_mesh *box = box_mesh((vec3){-1, -2, -1}, (vec3){9, 9, height});
    const tally sum = tally_intersection(solid, box);
    ck_assert(sum.curves[SSI_CONTACT_TRANSVERSAL] == 1 && sum.loops == 1);
    ck_assert_length(sum.length[SSI_CONTACT_TRANSVERSAL], (4 - height) * (2 + sqrt(2)));
    check_imprint(solid, box);
    ck_assert_length(boolean_volume(solid, box, SSI_BOOLEAN_CUT), pow(4 - height, 3) / 6);
    const tally own = tally_self(solid);
    ck_assert_uint_eq(own.curves[0] + own.curves[1] + own.vertices[SSI_VERTEX_TOUCH], 0);
    ssi_mesh_free(box);
}
END_TEST

START_TEST(non_manifold_edge_gives_a_branch)
{
    const vec3 foot = {0.1, 0.2, -1}, up = {0, 0, 3};
    ssi_mesh *fins[] = {flat_mesh(foot, (vec3){1, 0, 0}, up, 2), flat_mesh(foot, (vec3){0, 1, 0}, up, 2),
                        flat_mesh(foot, (vec3){-0.6, -0.8, 0}, up, 2)};
    const tally sum = tally_and_free(joined_mesh(fins, 3), floor_mesh(2));
    ck_assert(sum.curves[SSI_CONTACT_TRANSVERSAL] == 3 && sum.vertices[SSI_VERTEX_BRANCH] == 1);
    ck_assert_length(sum.length[SSI_CONTACT_TRANSVERSAL], 3);
}
END_TEST

START_TEST(three_sheets_of_one_mesh_meet_in_a_triple_point)
{
    ssi_mesh *sheets[] = {floor_mesh(3), flat_mesh((vec3){0.1, -3, -1}, (vec3){0, 7, 0}, (vec3){0, 0, 3}, 2),
                          flat_mesh((vec3){-1, 0.3, -4}, (vec3){2, 0, 0}, (vec3){0, 0, 9}, 1)};
    const tally sum = tally_self(joined_mesh(sheets, 3));
    ck_assert(sum.curves[SSI_CONTACT_TRANSVERSAL] == 6 && sum.vertices[SSI_VERTEX_BRANCH] == 1);
    ck_assert_length(sum.length[SSI_CONTACT_TRANSVERSAL], 4 + 2 + 3);
}
END_TEST

START_TEST(shells_of_one_mesh_meet_as_two_meshes_do)
{
    ssi_mesh *shells[] = {torus_mesh(ZERO, ONES, 1, 0.4, 12), ball_mesh((vec3){0.3, 0, 0.1}, 0.9, 0.1, 14)};
    const tally apart = tally_intersection(shells[0], shells[1]),
                together = tally_self(joined_mesh(shells, 2));
    ck_assert(apart.loops > 0 && together.loops == apart.loops && together.vertices[SSI_VERTEX_TOUCH] == 0);
    ck_assert_length(together.length[SSI_CONTACT_TRANSVERSAL], apart.length[SSI_CONTACT_TRANSVERSAL]);
}
END_TEST

START_TEST(sections_of_a_cube)
{
    ssi_mesh *cube = box_mesh(ZERO, ONES);
    ck_assert_length(tally_section(cube, (const double[]){2e200, 2e200, 2e200, -3e200}).length[0],
                     3 * sqrt(2));
    ck_assert_length(tally_section(cube, (const double[]){1, -1, 0, 0}).length[0], 2 + 2 * sqrt(2));
    ck_assert_length(tally_section(cube, (const double[]){1, 1, 0, 0}).length[SSI_CONTACT_TANGENT], 1);
    ck_assert_uint_eq(tally_section(cube, (const double[]){1, 1, 1, -3}).vertices[SSI_VERTEX_TOUCH], 1);
    ck_assert_uint_eq(tally_section(cube, (const double[]){0, 0, 1, 1e300}).loops, 0);
    const tally bottom = tally_section(cube, (const double[]){0, 0, 3, 0});
    ck_assert(bottom.opposed_overlaps == 1 && bottom.loops == 1);
    ck_assert_length(bottom.length[SSI_CONTACT_OVERLAP], 4);
    ssi_mesh_free(cube);
}
END_TEST

START_TEST(section_runs_clockwise_round_a_solid_in_the_planes_parameters)
{
    ssi_mesh *cube = box_mesh(ZERO, ONES);
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_mesh_section(cube, (const double[]){0, 0, 1, -0.25}, NULL, &result, NULL), SSI_OK);
    const ssi_spline *flat = &ssi_result_curve(result, 0)->on_b;
    double area = 0;
    for (const double *p = flat->points; p + 2 < flat->points + 2 * flat->count; p += 2)
        area += (p[0] * p[3] - p[1] * p[2]) / 2;
    ck_assert_length(area, -1);
    ssi_result_free(result);
    ssi_mesh_free(cube);
}
END_TEST

START_TEST(culling_loses_no_pair_of_triangles)
{
    ssi_mesh *a = ball_mesh(ZERO, 1, 0.1, 20), *b = _i ? torus_mesh(ZERO, ONES, 1, 0.2, 16) : floor_mesh(1);
    workspace work = ssi_work_create(NULL);
    mesh_network net;
    ssi_network_start(&net, &work, &a->view, &b->view);
    for (uint32_t i = 0; i < scene_first_of_b(&net.scene); ++i) {
        for (uint32_t j = scene_first_of_b(&net.scene); j < scene_triangle_count(&net.scene); ++j)
            ssi_network_meet(&net, i, j);
    }
    const tally all = tally_result(ssi_trace_network(&net, &(ssi_options){.tolerance = 1e-6}), a, b);
    ck_assert_int_eq(ssi_work_release(&work), SSI_OK);
    for (cull_method method = CULL_BEST; method <= CULL_TREE; ++method) {
        ssi_result *result = NULL;
        ck_assert_int_eq(ssi_mesh_intersect_by(a, b, method, NULL, &result, NULL), SSI_OK);
        const tally culled = tally_result(result, a, b);
        ck_assert(all.loops > 0 && culled.loops == all.loops);
        ck_assert_length(culled.length[0], all.length[0]);
    }
    ssi_mesh_free(a);
    ssi_mesh_free(b);
}
END_TEST

Suite *contacts_suite(void)
{
    TCase *tests = tcase_create("contacts");
    tcase_add_test(tests, boxes_cross_in_one_loop);
    tcase_add_test(tests, open_sheets_give_a_chain_between_borders);
    tcase_add_loop_test(tests, line_through_vertices_and_along_edges_is_one_loop, 0, 16);
    tcase_add_loop_test(tests, ridge_on_a_face_or_edge_is_tangent, 0, 3);
    tcase_add_loop_test(tests, vertex_touches_and_the_least_gap_does_not, 0, 2);
    tcase_add_test(tests, saddle_is_split_at_its_branch_point);
    tcase_add_test(tests, coplanar_contact_gives_both_boundaries);
    tcase_add_test(tests, mesh_and_its_copy_are_one_overlap_without_bounds);
    tcase_add_loop_test(tests, triangles_without_area_do_not_break_a_loop, 0, 3);
    tcase_add_test(tests, non_manifold_edge_gives_a_branch);
    tcase_add_test(tests, three_sheets_of_one_mesh_meet_in_a_triple_point);
    tcase_add_test(tests, shells_of_one_mesh_meet_as_two_meshes_do);
    tcase_add_test(tests, sections_of_a_cube);
    tcase_add_test(tests, section_runs_clockwise_round_a_solid_in_the_planes_parameters);
    tcase_add_loop_test(tests, culling_loses_no_pair_of_triangles, 0, 2);
    Suite *suite = suite_create("contacts");
    suite_add_tcase(suite, tests);
    return suite;
}
