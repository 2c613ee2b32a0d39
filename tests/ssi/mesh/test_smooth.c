/* The triangulated route, against closed forms and against the marcher; and meshes against surfaces. */
#include "tests/ssi/engine/random_pairs.h"
#include "tests/ssi/mesh/tally.h"
#include "tests/support/suites.h"

#include <string.h>

typedef struct surface_pair {
    ssi_surface *surface[2];
} surface_pair;

static surface_pair pair_of(figure a, figure b)
{
    return (surface_pair){{create_surface(&a), create_surface(&b)}};
}

static void free_pair(surface_pair pair)
{
    ssi_surface_free(pair.surface[0]);
    ssi_surface_free(pair.surface[1]);
}

static vec3 point_at(const ssi_spline *spline, double t)
{
    double point[3] = {0, 0, 0};
    ssi_spline_evaluate(spline, t, point, NULL);
    return vec3_load(point);
}

/* Checks each curve's stated deviation on the operands that are smooth, and returns their length. */
static double checked_length(const ssi_result *result, const ssi_surface *a, const ssi_surface *b)
{
    double length = 0;
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(result, i);
        double worst = 0;
        for (int k = 0; k < 2 * 211; ++k) {
            const ssi_surface *surface = k % 2 ? b : a;
            const double t = curve->curve.knots[curve->curve.count] * (k - k % 2) / 420;
            if (!surface)
                continue;
            const vec3 uv = point_at(k % 2 ? &curve->on_b : &curve->on_a, t);
            double image[3];
            ssi_surface_evaluate(surface, uv.x, uv.y, image, NULL, NULL);
            worst = greater(worst, distance(vec3_load(image), point_at(&curve->curve, t)));
        }
        ck_assert_double_le(worst, curve->deviation + 1e-13);
        ck_assert_double_le(curve->deviation, ssi_result_tolerance(result));
        length += spline_length(&curve->curve);
    }
    return length;
}

static size_t count_vertices(const ssi_result *result, ssi_vertex_kind kind)
{
    size_t count = 0;
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i)
        count += ssi_result_vertex(result, i)->kind == kind;
    return count;
}

/* Frees the pair. */
static void check_triangulated(surface_pair pair, ssi_curve_form form, double length, ssi_vertex_kind kind,
                               size_t count)
{
    ssi_result *result = NULL;
    ssi_error error;
    ck_assert_msg(ssi_intersect_triangulated(pair.surface[0], pair.surface[1], form, NULL, &result, &error) ==
                      SSI_OK,
                  "%s", error.message);
    ck_assert_int_eq(ssi_result_coverage(result), SSI_COVERAGE_SAMPLED);
    ck_assert_double_eq_tol(checked_length(result, pair.surface[0], pair.surface[1]), length, 2e-5);
    ck_assert_uint_eq(count_vertices(result, kind), count);
    ck_assert(length == 0 ||
              ssi_result_curve(result, 0)->curve.degree == (form == SSI_CURVES_LINEAR ? 1 : 3));
    ssi_result_free(result);
    free_pair(pair);
}

START_TEST(circle_is_split_at_the_seam_in_either_form)
{
    check_triangulated(pair_of(sphere_figure(ORIGIN, Z_AXIS, 1), plane_figure((vec3){0, 0, 0.6}, Z_AXIS, 2)),
                       (ssi_curve_form)_i, 2 * SSI_PI * 0.8, SSI_VERTEX_SEAM, 1);
}
END_TEST

START_TEST(circle_through_the_poles_is_split_there)
{
    check_triangulated(
        pair_of(plane_figure(ORIGIN, unit((vec3){1, 2, 0}), 2), sphere_figure(ORIGIN, Z_AXIS, 1)),
        SSI_CURVES_SPLINE, 2 * SSI_PI, SSI_VERTEX_POLE, 2);
}
END_TEST

/* Two ellipses with half-axes 1 and sqrt 2. A seam passes through a branch point, just beside one, or far
 * off. */
START_TEST(equal_cylinders_bifurcate)
{
    static const double SEAMS[] = {0, 2e-3, 0.77};
    figure upright = cylinder_figure(ORIGIN, Z_AXIS, 1, 2);
    vec3_store((vec3){sin(SEAMS[_i]), cos(SEAMS[_i]), 0}, upright.analytic.ref);
    check_triangulated(pair_of(upright, cylinder_figure(ORIGIN, X_AXIS, 1, 2)), SSI_CURVES_SPLINE,
                       2 * 7.640395578055424, SSI_VERTEX_BRANCH, 2);
}
END_TEST

/* The loop is far smaller than the first facets. */
START_TEST(near_tangency_is_refined_until_it_is_decided)
{
    const vec3 up = unit((vec3){1, 2, 3});
    const double height = 1 + (_i - 1) * 2e-5;
    const ssi_vertex_kind kind = _i == 0 ? SSI_VERTEX_LOOP : SSI_VERTEX_TOUCH;
    check_triangulated(pair_of(sphere_figure(ORIGIN, Z_AXIS, 1), plane_figure(scale(up, height), up, 2)),
                       SSI_CURVES_SPLINE, 2 * SSI_PI * sqrt(greater(1 - square(height), 0)), kind, _i < 2);
}
END_TEST

START_TEST(tangent_curve_is_reported_unresolved)
{
    const surface_pair pair = pair_of(cylinder_figure(ORIGIN, Z_AXIS, 1, 1),
                                      plane_figure((vec3){0.6, 0.8, 0}, (vec3){0.6, 0.8, 0}, 2));
    ssi_result *result = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_intersect_triangulated(pair.surface[0], pair.surface[1], SSI_CURVES_SPLINE, NULL,
                                                &result, &error),
                     SSI_INCOMPLETE);
    const double *angles = ssi_result_unresolved(result, 0)->on_a[0];
    ck_assert(strstr(error.message, "tangent") && angles[0] <= acos(0.6) && acos(0.6) <= angles[1]);
    ssi_result_free(result);
    free_pair(pair);
}
END_TEST

static double distance_to_curves(const ssi_result *result, vec3 point)
{
    double nearest = HUGE_VAL;
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        ssi_closest foot;
        ck_assert_int_eq(ssi_closest_on_curve(&ssi_result_curve(result, i)->curve,
                                              (const double[]){point.x, point.y, point.z}, NULL, &foot, NULL),
                         SSI_OK);
        nearest = lesser(nearest, foot.distance);
    }
    return nearest;
}

static void roll_general_pair(uint64_t seed, figure pair[2])
{
    dice rng = {seed};
    for (int i = 0; i < 2; ++i) {
        const vec3 centre = scale(roll_direction(&rng), 0.5), axis = roll_direction(&rng);
        const double radius = roll_between(&rng, 0.6, 1.2);
        const figure kinds[] = {sphere_figure(centre, axis, radius), cylinder_figure(centre, axis, radius, 1),
                                cone_figure(centre, axis, radius / 2, 2),
                                torus_figure(centre, axis, radius, 0.3)};
        pair[i] = kinds[roll_below(&rng, 4)];
    }
}

/* The two routes share only the evaluation of surfaces. */
START_TEST(marcher_agrees_on_seeded_pairs)
{
    random_pair rolled;
    if (_i % 2)
        roll_pair(FAMILY_FREE, (uint64_t)_i, &rolled);
    else
        roll_general_pair((uint64_t)_i, rolled.surface);
    const surface_pair pair = pair_of(rolled.surface[0], rolled.surface[1]);
    ssi_result *marched = NULL, *meshed = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_intersect(pair.surface[0], pair.surface[1], NULL, &marched, NULL), SSI_OK);
    ck_assert_msg(ssi_intersect_triangulated(pair.surface[0], pair.surface[1], SSI_CURVES_SPLINE, NULL,
                                             &meshed, &error) == SSI_OK,
                  "%s", error.message);
    ck_assert_uint_eq(ssi_result_curve_count(meshed), ssi_result_curve_count(marched));
    for (ssi_vertex_kind kind = SSI_VERTEX_BORDER; kind <= SSI_VERTEX_LOOP; ++kind)
        ck_assert_uint_eq(count_vertices(meshed, kind), count_vertices(marched, kind));
    ck_assert_double_eq_tol(checked_length(meshed, pair.surface[0], pair.surface[1]),
                            checked_length(marched, NULL, NULL), 1e-4);
    for (size_t i = 0; i < ssi_result_curve_count(marched); ++i) {
        const ssi_spline *curve = &ssi_result_curve(marched, i)->curve;
        ck_assert_double_le(distance_to_curves(meshed, point_at(curve, 0.4 * curve->knots[curve->count])),
                            2e-6);
    }
    ssi_result_free(marched);
    ssi_result_free(meshed);
    free_pair(pair);
}
END_TEST

/* The sphere passes through each face of the cube in a circle of radius 0.75; one crosses the seam twice. */
START_TEST(mesh_meets_a_sphere_in_either_order)
{
    const figure ball = sphere_figure(ORIGIN, Z_AXIS, 1.25);
    ssi_surface *sphere = create_surface(&ball);
    ssi_mesh *cube = box_mesh((vec3){-1, -1, -1}, (vec3){1, 1, 1});
    ssi_result *result = NULL;
    ck_assert_int_eq(_i ? ssi_surface_intersect_mesh(sphere, cube, NULL, &result, NULL)
                        : ssi_mesh_intersect_surface(cube, sphere, NULL, &result, NULL),
                     SSI_OK);
    ck_assert_int_eq(ssi_result_coverage(result), SSI_COVERAGE_SAMPLED);
    ck_assert_double_eq_tol(checked_length(result, _i ? sphere : NULL, _i ? NULL : sphere),
                            6 * 2 * SSI_PI * 0.75, 1e-4);
    const tally sum = tally_result(result, _i ? NULL : cube, _i ? cube : NULL);
    ck_assert(sum.curves[SSI_CONTACT_TRANSVERSAL] == 7 && sum.vertices[SSI_VERTEX_SEAM] == 4 &&
              sum.vertices[SSI_VERTEX_LOOP] == 3);
    ssi_mesh_free(cube);
    ssi_surface_free(sphere);
}
END_TEST

START_TEST(mesh_overlaps_a_plane_and_passes_through_poles)
{
    const surface_pair pair =
        pair_of(plane_figure(Z_AXIS, Z_AXIS, 3), sphere_figure((vec3){1, 0, 0}, Z_AXIS, 0.5));
    ssi_mesh *cube = box_mesh((vec3){-1, -1, -1}, (vec3){1, 1, 1});
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_mesh_intersect_surface(cube, pair.surface[0], NULL, &result, NULL), SSI_OK);
    ck_assert_double_eq_tol(checked_length(result, NULL, pair.surface[0]), 8, 1e-9);
    ck_assert_uint_eq(tally_result(result, cube, NULL).overlaps, 1);
    ck_assert_int_eq(ssi_mesh_intersect_surface(cube, pair.surface[1], NULL, &result, NULL), SSI_OK);
    ck_assert_double_eq_tol(checked_length(result, NULL, pair.surface[1]), SSI_PI, 1e-5);
    ck_assert_uint_eq(tally_result(result, cube, NULL).vertices[SSI_VERTEX_POLE], 2);
    ssi_mesh_free(cube);
    free_pair(pair);
}
END_TEST

START_TEST(offset_surface_takes_the_same_route)
{
    surface_pair pair =
        pair_of(cylinder_figure(ORIGIN, Z_AXIS, 1, 1), plane_figure((vec3){0, 0, 0.3}, Z_AXIS, 2));
    ssi_surface *base = pair.surface[0];
    ck_assert_int_eq(ssi_surface_create_offset(base, 0.25, NULL, &pair.surface[0], NULL), SSI_OK);
    ssi_surface_free(base);
    check_triangulated(pair, SSI_CURVES_SPLINE, 2.5 * SSI_PI, SSI_VERTEX_SEAM, 1);
}
END_TEST

Suite *smooth_suite(void)
{
    TCase *tests = tcase_create("smooth");
    tcase_add_loop_test(tests, circle_is_split_at_the_seam_in_either_form, 0, 2);
    tcase_add_test(tests, circle_through_the_poles_is_split_there);
    tcase_add_loop_test(tests, equal_cylinders_bifurcate, 0, 3);
    tcase_add_loop_test(tests, near_tangency_is_refined_until_it_is_decided, 0, 3);
    tcase_add_test(tests, tangent_curve_is_reported_unresolved);
    tcase_add_loop_test(tests, marcher_agrees_on_seeded_pairs, 24, 48);
    tcase_add_loop_test(tests, mesh_meets_a_sphere_in_either_order, 0, 2);
    tcase_add_test(tests, mesh_overlaps_a_plane_and_passes_through_poles);
    tcase_add_test(tests, offset_surface_takes_the_same_route);
    Suite *suite = suite_create("smooth");
    suite_add_tcase(suite, tests);
    return suite;
}
