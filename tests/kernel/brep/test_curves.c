/* The curves that readers make with a builder, and the trimming of edges. */
#include "tests/kernel/brep/workshop.h"
#include "tests/support/suites.h"

#include <string.h>

static const ssi_shape CIRCLE = {SSI_SHAPE_CIRCLE, {0, 0, 0}, {0, 0, 2}, {3, 0, 1}, 2, 0, {0, 2 * PI}};

/* A rational cubic whose knots are not clamped; its domain is 3 to 6. */
static ssi_spline wavy(void)
{
    static const double knots[] = {0, 1, 2, 3, 3.5, 5, 6, 7, 8, 9};
    static const double points[] = {0, 0, 0, 1, 2, 0, 2, -1, 1, 3, 2, 0, 4, 0, 2, 5, 1, 0};
    static const double weights[] = {1, 2, 0.5, 1, 3, 1};
    return (ssi_spline){3, 3, 6, knots, points, weights};
}

/* The greatest distance from a(t) to b(offset + rate t), over a range of t. */
static double difference(const ssi_spline *a, const ssi_spline *b, double from, double to, double offset,
                         double rate)
{
    double worst = 0;
    for (int i = 0; i <= 50; ++i) {
        const double t = from + (to - from) * i / 50;
        worst = greater(worst, distance(curve_point(a, t), curve_point(b, offset + rate * t)));
    }
    return worst;
}

START_TEST(conics_satisfy_their_equations)
{
    ssi_builder *builder = new_builder();
    const ssi_shape ellipse = {SSI_SHAPE_ELLIPSE, {0, 0, 0}, {0, 0, 1}, {1, 0, 0}, 2, 3, {-1, 4}};
    const ssi_open_conic conic = {_i == 2, {0, 0, 0}, {2, 0, 0}, {0, 3, 0}, {-1, 4}};
    ssi_spline curve;
    ck_assert_int_eq(_i ? ssi_builder_curve_from_open_conic(builder, &conic, 2, &curve, NULL)
                        : ssi_builder_curve_from_shape(builder, &ellipse, 2, &curve, NULL),
                     SSI_OK);
    for (int i = 0; i <= 20; ++i) {
        const vec3 point = curve_point(&curve, -1 + i / 4.0);
        const double x = point.x / 2;
        const double y = point.y / 3;
        const double residuals[] = {x * x + y * y - 1, x - y * y, x * x - y * y - 1};
        ck_assert_double_eq_tol(residuals[_i], 0, 1e-11);
    }
    const double last[] = {sin(4), 4, sinh(4)};
    assert_near(curve_end(&curve, 1).y, 3 * last[_i], 1e-14);
    ssi_builder_free(builder);
}
END_TEST

START_TEST(a_part_keeps_its_parameter)
{
    static const double ranges[][2] = {{3, 6}, {3.2, 5.5}, {3.5, 5}, {3.6, 3.7}};
    ssi_builder *builder = new_builder();
    const ssi_spline whole = wavy();
    const double *range = ranges[_i];
    ssi_spline part;
    ck_assert_int_eq(ssi_builder_curve_between(builder, &whole, range[0], range[1], &part, NULL), SSI_OK);
    ck_assert(part.knots[0] == range[0] && curve_high(&part) == range[1]);
    ck_assert_double_le(difference(&part, &whole, range[0], range[1], 0, 1), 1e-14);
    ck_assert_int_eq(ssi_builder_curve_between(builder, &whole, range[1], range[0], &part, NULL), SSI_OK);
    ck_assert_double_le(difference(&part, &whole, range[0], range[1], range[0] + range[1], -1), 1e-13);
    ssi_builder_free(builder);
}
END_TEST

START_TEST(a_part_may_pass_the_start_of_a_closed_curve)
{
    ssi_builder *builder = new_builder();
    ssi_spline circle;
    ssi_spline part;
    ck_assert_int_eq(ssi_builder_curve_from_shape(builder, &CIRCLE, 3, &circle, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_curve_between_points(builder, &circle, (const double[]){3, -3, 0},
                                                      (const double[]){0, 1, 0}, &part, NULL),
                     SSI_OK);
    ck_assert_double_le(difference(&part, &circle, 1.75 * PI, 2 * PI, 0, 1), 1e-7);
    ck_assert_double_le(difference(&part, &circle, 2 * PI, 2.5 * PI, -2 * PI, 1), 1e-7);
    ck_assert_int_eq(ssi_builder_curve_between(builder, &circle, 1, 1 + 2 * PI, &part, NULL), SSI_OK);
    assert_near(curve_high(&part) - curve_low(&part), 2 * PI, 1e-14);
    ssi_builder_free(builder);
}
END_TEST

START_TEST(parts_of_different_degrees_are_joined)
{
    ssi_builder *builder = new_builder();
    ssi_spline parts[3] = {wavy()};
    const vec3 end = curve_point(&parts[0], 6);
    const ssi_shape line = {SSI_SHAPE_LINE, {2, 0, 0}, {2 - end.x, -end.y, -end.z}, .range = {-1, 0}};
    ck_assert_int_eq(ssi_builder_curve_from_shape(builder, &line, 3, &parts[1], NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_curve_from_shape(builder, &CIRCLE, 3, &parts[2], NULL), SSI_OK);
    ssi_spline joined;
    ck_assert_int_eq(ssi_builder_curve_join(builder, parts, 3, &joined, NULL), SSI_OK);
    ck_assert_double_le(difference(&joined, &parts[0], 3, 6, 0, 1), 1e-13);
    ck_assert_double_le(difference(&joined, &parts[1], 6, 7, -7, 1), 1e-13);
    ck_assert_double_le(difference(&joined, &parts[2], 7, 7 + 2 * PI, -7, 1), 1e-13);
    ssi_builder_free(builder);
}
END_TEST

START_TEST(a_curve_is_reversed_and_mapped_in_place)
{
    ssi_builder *builder = new_builder();
    const ssi_spline whole = wavy();
    const ssi_placement shear = {{{1, 2, 0, 5}, {0, 0, 3, 0}, {7, 7, 7, 7}}};
    ssi_spline curve = whole;
    ck_assert_int_eq(ssi_builder_curve_transform(builder, &curve, &shear, 2, &curve, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_curve_reverse(builder, &curve, &curve, NULL), SSI_OK);
    const vec3 point = curve_point(&whole, 4);
    ck_assert_double_le(distance(curve_point(&curve, 5), (vec3){point.x + 2 * point.y + 5, 3 * point.z, 0}),
                        1e-13);
    ssi_builder_free(builder);
}
END_TEST

/* The edge runs clockwise from -y to +x, which is three quarters of the circle; or from -y all round. */
START_TEST(an_edge_is_trimmed_to_its_vertices)
{
    ssi_builder *builder = new_builder();
    const size_t start = vertex_at(builder, 0, -2, 0);
    const size_t end = _i < 2 ? vertex_at(builder, 2, 0, 0) : start;
    ssi_edge_input input = {start, end, .shape = CIRCLE, .trim = true, .against = true};
    if (_i % 2)
        ck_assert_int_eq(ssi_builder_curve_from_shape(builder, &CIRCLE, 3, &input.curve, NULL), SSI_OK);
    ssi_coedge_input coedges[2] = {along(0)};
    ck_assert_int_eq(ssi_builder_add_edge(builder, &input, &coedges[0].edge, NULL), SSI_OK);
    if (_i < 2)
        coedges[1] = along(line_between(builder, end, start));
    add_face(builder, plane_through(builder, ORIGIN, Z_AXIS), true, 1,
             &(ssi_loop_input){_i < 2 ? 2 : 1, coedges, false});
    expect_measures(builder, _i < 2 ? 3 * PI + 2 : 4 * PI, 0);
}
END_TEST

START_TEST(bad_curves_are_refused_by_field)
{
    ssi_builder *builder = new_builder();
    const ssi_spline whole = wavy();
    ssi_shape flat = CIRCLE;
    flat.radius = 0;
    ssi_spline curve;
    ssi_error error;
    size_t index = 0;
    ck_assert_int_eq(ssi_builder_curve_from_shape(builder, &flat, 3, &curve, &error), SSI_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, "shape.radius"));
    ck_assert_int_eq(ssi_builder_curve_between(builder, &whole, 4, 8, &curve, &error), SSI_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, "to: 8 lies outside"));
    ck_assert_int_eq(ssi_builder_curve_join(builder, &whole, 0, &curve, &error), SSI_BAD_INPUT);
    ck_assert_int_eq(ssi_builder_add_edge(builder, &(ssi_edge_input){4, 5, .curve = whole}, &index, &error),
                     SSI_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, "start: is not a vertex"));
    ssi_builder_free(builder);
}
END_TEST

Suite *curves_suite(void)
{
    TCase *tests = tcase_create("curves");
    tcase_add_loop_test(tests, conics_satisfy_their_equations, 0, 3);
    tcase_add_loop_test(tests, a_part_keeps_its_parameter, 0, 4);
    tcase_add_test(tests, a_part_may_pass_the_start_of_a_closed_curve);
    tcase_add_test(tests, parts_of_different_degrees_are_joined);
    tcase_add_test(tests, a_curve_is_reversed_and_mapped_in_place);
    tcase_add_loop_test(tests, an_edge_is_trimmed_to_its_vertices, 0, 4);
    tcase_add_test(tests, bad_curves_are_refused_by_field);
    Suite *suite = suite_create("curves");
    suite_add_tcase(suite, tests);
    return suite;
}
