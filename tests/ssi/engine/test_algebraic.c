/* Two curved graphs that meet in a plane algebraic curve: small loops, singular points and tangent curves. */
#include "tests/ssi/engine/expect.h"
#include "tests/support/suites.h"

/* Each field is a function of x, y and r2 = x^2 + y^2. */
#define FIELD(name, value)                                                                                   \
    static double name(const void *user, double x, double y)                                                 \
    {                                                                                                        \
        const double r2 = x * x + y * y;                                                                     \
        (void)user;                                                                                          \
        (void)r2;                                                                                            \
        return value;                                                                                        \
    }

/* clang-format off */
FIELD(tiny_loop, r2 - 1e-8)
FIELD(thin_loop, x * x / 4000 + y * y - 6e-5)
FIELD(loop_by_saddle, y * y + x * x * x - 3e-3 * x)
FIELD(close_rings, (r2 - 0.3) * (r2 - 0.31))
FIELD(thin_wall, 2e-5)
FIELD(ring_miss, square(r2 - 0.3) + 3e-5)
FIELD(four_ovals, square(x * x - 0.25) + square(y * y - 0.25) - 1e-3)
FIELD(folium, x * x * x + y * y * y - 0.9 * x * y)
FIELD(trefoil, r2 * r2 - 0.7 * x * (x * x - 3 * y * y))
FIELD(quadrifolium, r2 * r2 * r2 - 3 * x * x * y * y)
FIELD(four_lines, x * y * (x * x - y * y))
FIELD(cardioid, square(r2 + 0.35 * x) - 0.1225 * r2)
FIELD(deltoid, r2 * r2 + 1.125 * r2 - 0.10546875 - 2 * x * (x * x - 3 * y * y))
FIELD(beak, y * y - x * x * x * x * x)
FIELD(kissing_circles, (r2 - 0.7 * x) * (r2 + 0.5 * x))
FIELD(long_touch, x * x + y * y * y * y)
FIELD(flat_touch, r2 * r2 + x * x * y * y)
FIELD(two_touches, square(x * x - 0.25) + y * y)
FIELD(tangent_ellipse, square(x * x + 2 * y * y - 0.4))
FIELD(wandering_ring, square(r2 - 0.3) + 4e-7 * (x * y + x - 0.1))
FIELD(flat_line, y * y * y * y)
FIELD(ring_and_line, square(r2 - 0.3) * (y - 0.1))
FIELD(line_kissing_ring, square(r2 - 0.3 * y) * y)
FIELD(tangent_cross, square(x * (y - 0.3 * x)))
/* clang-format on */

typedef struct known_curve {
    const char *name;
    field *f;
    int degree;
    bool all_tangent;
    double tolerance;
    topology shape; /* Without lengths. */
} known_curve;

#define ROW(name, degree, all_tangent, tolerance, ...)                                                       \
    {                                                                                                        \
#name, name, degree, all_tangent, tolerance,                                                         \
        {                                                                                                    \
            __VA_ARGS__                                                                                      \
        }                                                                                                    \
    }

static const known_curve CURVES[] = {
    ROW(tiny_loop, 2, false, 4e-10, .components = 1, .loops = 1),
    ROW(thin_loop, 2, false, 1e-6, .components = 1, .loops = 1),
    ROW(loop_by_saddle, 3, false, 1e-6, .components = 2, .loops = 1, .ends = 2),
    ROW(close_rings, 4, false, 1e-6, .components = 2, .loops = 2),
    ROW(thin_wall, 2, false, 1e-6, 0),
    ROW(ring_miss, 4, false, 1e-6, 0),
    ROW(four_ovals, 4, false, 1e-6, .components = 4, .loops = 4),
    ROW(folium, 3, false, 1e-6, .components = 1, .loops = 1, .ends = 2, .branches = 1, .most_valence = 4),
    ROW(trefoil, 4, false, 1e-6, .components = 1, .loops = 3, .branches = 1, .most_valence = 6),
    ROW(quadrifolium, 6, false, 1e-8, .components = 1, .loops = 4, .branches = 1, .most_valence = 8),
    ROW(four_lines, 4, false, 1e-6, .components = 1, .ends = 8, .branches = 1, .most_valence = 8),
    ROW(cardioid, 4, false, 1e-6, .components = 1, .loops = 1),
    ROW(deltoid, 4, false, 1e-6, .components = 1, .loops = 1),
    ROW(beak, 5, false, 1e-6, .components = 1, .ends = 2),
    ROW(kissing_circles, 4, false, 1e-6, .components = 1, .loops = 2, .branches = 1, .most_valence = 4),
    ROW(long_touch, 4, false, 1e-6, .touches = 1),
    ROW(flat_touch, 4, false, 1e-6, .touches = 1),
    ROW(two_touches, 4, false, 1e-6, .touches = 2),
    ROW(tangent_ellipse, 4, true, 1e-6, .components = 1, .loops = 1),
    ROW(wandering_ring, 4, true, 1e-6, .components = 1, .loops = 1),
    ROW(flat_line, 4, true, 1e-6, .components = 1, .ends = 2),
    ROW(tangent_cross, 4, true, 1e-6, .components = 1, .ends = 4, .branches = 1, .most_valence = 4),
    ROW(ring_and_line, 5, false, 1e-6, .components = 1, .loops = 2, .ends = 2, .branches = 2,
        .most_valence = 4),
};

START_TEST(graph_is_known_and_survives_disguise)
{
    const known_curve *known = &CURVES[_i / 2];
    figure pair[2];
    graph_figures(known->f, NULL, known->degree, _i % 2 ? 0.6 : 0, _i % 2 ? (vec3){0.07, -0.11, 0} : ORIGIN,
                  pair);
    const topology plain = judge_figures(&pair[0], &pair[1], known->tolerance).shape;
    topology wanted = known->shape;
    wanted.length = plain.length;
    wanted.tangent_length =
        known->all_tangent ? plain.length : (known->f == ring_and_line ? plain.tangent_length : 0);
    expect_in_every_form(known->name, pair, known->tolerance, &wanted, 0.01 * plain.length, 2);
}
END_TEST

/* No edge of any cell comes near this loop. Only the index of the gradient shows the extremum inside it. */
START_TEST(poincare_index_finds_a_loop_of_any_size)
{
    const vec3 centre = {0.123, -0.234, 0};
    figure pair[2];
    graph_figures(tiny_loop, NULL, 2, 0, centre, pair);
    ssi_result *result = sound_result(&pair[0], &pair[1], 1e-10);
    ck_assert_uint_eq(ssi_result_curve_count(result), 1);
    ck_assert_uint_ge(ssi_result_statistics(result)->critical_points, 1);
    const ssi_graph_curve *loop = ssi_result_curve(result, 0);
    ck_assert_uint_eq(loop->start, loop->end);
    for (int i = 0; i < 20; ++i) {
        const vec3 point = curve_point_at(loop, i * loop->curve.knots[loop->curve.count] / 20);
        /* The slope there is 1e-4, so the tolerance allows a radial error of 1e-6. */
        ck_assert_double_eq_tol(hypot(point.x - centre.x, point.y - centre.y), 1e-4, 1e-6);
    }
    ssi_result_free(result);
}
END_TEST

START_TEST(singular_points_are_located_and_typed)
{
    const struct {
        field *f;
        int degree;
        ssi_vertex_kind kind;
        int count;
        double x, near;
    } points[] = {{folium, 3, SSI_VERTEX_BRANCH, 1, 0, 1e-7},
                  {trefoil, 4, SSI_VERTEX_BRANCH, 1, 0, 1e-5},
                  {cardioid, 4, SSI_VERTEX_CUSP, 1, 0, 1e-5},
                  {deltoid, 4, SSI_VERTEX_CUSP, 3, 0.75, 1e-5},
                  {two_touches, 4, SSI_VERTEX_TOUCH, 2, 0.5, 1e-7},
                  {kissing_circles, 4, SSI_VERTEX_BRANCH, 1, 0, 1e-3}};
    figure pair[2];
    graph_figures(points[_i].f, NULL, points[_i].degree, 0, ORIGIN, pair);
    ssi_result *result = sound_result(&pair[0], &pair[1], 1e-6);
    ck_assert_int_eq(count_vertices(result, points[_i].kind), points[_i].count);
    ck_assert_double_le(
        distance_to_vertex(result, points[_i].kind, (vec3){points[_i].x, 0, bowl(points[_i].x, 0)}),
        points[_i].near);
    ssi_result_free(result);
}
END_TEST

/* The line's slope vanishes to fourth order as it passes the ring, and one long step could leap the contact.
 */
START_TEST(crossing_curve_stops_at_a_tangent_curve_that_it_only_kisses)
{
    figure pair[2];
    graph_figures(line_kissing_ring, NULL, 5, 0, ORIGIN, pair);
    const verdict found = judge_figures(&pair[0], &pair[1], 1e-8);
    ck_assert_str_eq(found.fault, "");
    ck_assert_int_eq(found.shape.components, 1);
    ck_assert_int_eq(found.shape.loops, 1);
    ck_assert_int_eq(found.shape.ends, 2);
}
END_TEST

static double constant_gap(const void *user, double x, double y)
{
    (void)x;
    (void)y;
    return *(const double *)user;
}

/* Slabs alone would need a thousand times as many cells for a gap a thousand times thinner. */
START_TEST(work_hardly_grows_as_a_wall_thins)
{
    size_t cells[2];
    for (int i = 0; i < 2; ++i) {
        const double gap = i == 0 ? 1e-3 : 1e-6;
        figure pair[2];
        graph_figures(constant_gap, &gap, 2, 0, ORIGIN, pair);
        const verdict found = judge_figures(&pair[0], &pair[1], 1e-8);
        expect_topology("wall", &found, &(topology){0}, 0);
        cells[i] = found.work.cells;
    }
    ck_assert_uint_le(cells[1], 10 * cells[0]);
}
END_TEST

Suite *algebraic_suite(void)
{
    TCase *tests = tcase_create("algebraic");
    tcase_add_loop_test(tests, graph_is_known_and_survives_disguise, 0, 2 * COUNT_OF(CURVES));
    tcase_add_test(tests, poincare_index_finds_a_loop_of_any_size);
    tcase_add_loop_test(tests, singular_points_are_located_and_typed, 0, 6);
    tcase_add_test(tests, crossing_curve_stops_at_a_tangent_curve_that_it_only_kisses);
    tcase_add_test(tests, work_hardly_grows_as_a_wall_thins);
    Suite *suite = suite_create("algebraic");
    suite_add_tcase(suite, tests);
    return suite;
}
