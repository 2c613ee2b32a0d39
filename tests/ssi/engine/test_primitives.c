/* Planes, quadrics and tori whose intersections are known in closed form, each in several disguises. */
#include "tests/ssi/engine/expect.h"
#include "tests/support/suites.h"

#define TURN (2 * SSI_PI)

/* The perimeter of the ellipse with half-axes 1 and sqrt(2). */
#define ELLIPSE_LENGTH 7.640395578055424

typedef struct primitive {
    ssi_analytic_type type;
    vec3 origin, axis;
    double first, second; /* The sizes, in the order that the figure's function takes them. */
} primitive;

typedef struct known_pair {
    const char *name;
    primitive a, b;
    topology shape; /* A negative length is not known, and is taken from the undisguised pair. */
} known_pair;

#define PLANE(x, y, z, ax, ay, az)                                                                           \
    {                                                                                                        \
        SSI_PLANE, {x, y, z}, {ax, ay, az}, 4, 0                                                             \
    }
#define BALL(x, y, z, r)                                                                                     \
    {                                                                                                        \
        SSI_SPHERE, {x, y, z}, {0, 0, 1}, r, 0                                                               \
    }
#define PIPE(x, y, z, ax, ay, az, r, half)                                                                   \
    {                                                                                                        \
        SSI_CYLINDER, {x, y, z}, {ax, ay, az}, r, half                                                       \
    }
#define CONE(x, y, z, ax, ay, az, height)                                                                    \
    {                                                                                                        \
        SSI_CONE, {x, y, z}, {ax, ay, az}, SSI_PI / 4, height                                                \
    }
#define RING(x, y, z, ax, ay, az, big, small)                                                                \
    {                                                                                                        \
        SSI_TORUS, {x, y, z}, {ax, ay, az}, big, small                                                       \
    }
#define ONE_LOOP .components = 1, .loops = 1
#define TANGENT(size) .length = (size), .tangent_length = (size)

static const known_pair PAIRS[] = {
    {"sphere and plane", BALL(0, 0, 0, 1), PLANE(0, 0.36, 0.48, 0, 3, 4), {ONE_LOOP, .length = 0.8 * TURN}},
    {"meridian through both poles", BALL(0, 0, 0, 1), PLANE(0, 0, 0, 1, 2, 0), {ONE_LOOP, .length = TURN}},
    {"meridian along the seam", BALL(0, 0, 0, 1), PLANE(0, 0, 0, 0, 1, 0), {ONE_LOOP, .length = TURN}},
    {"near miss", BALL(0, 0, 0, 1), PLANE(0, 0.600006, 0.800008, 0, 3, 4), {0}},
    {"two spheres", BALL(0, 0, 0, 1), BALL(1.2, 0, 0, 1), {ONE_LOOP, .length = 0.8 * TURN}},
    {"slanted cut of a pipe",
     PIPE(0, 0, 0, 0, 0, 1, 1, 3),
     PLANE(0, 0, 0, 1, 0, 1),
     {ONE_LOOP, .length = ELLIPSE_LENGTH}},
    {"parallel pipes",
     PIPE(0, 0, 0, 0, 0, 1, 1, 1),
     PIPE(1, 0, 0, 0, 0, 1, 1, 2),
     {.components = 2, .ends = 4, .length = 4}},
    {"through the apex",
     CONE(0, 0, 0, 0, 0, 1, 1),
     PLANE(0, 0, 0, 1, 1, 0),
     {.components = 1, .ends = 2, .length = 2.8284271}},
    {"equator of a ring",
     RING(0, 0, 0, 0, 0, 1, 2, 0.5),
     PLANE(0, 0, 0, 0, 0, 1),
     {.components = 2, .loops = 2, .length = 4 * TURN}},
    {"equal pipes",
     PIPE(0, 0, 0, 0, 0, 1, 1, 3),
     PIPE(0, 0, 0, 1, 0, 0, 1, 3),
     {.components = 1, .loops = 3, .branches = 2, .most_valence = 4, .length = 2 * ELLIPSE_LENGTH}},
    {"Villarceau's circles",
     RING(0, 0, 0, 0, 0, 1, 2.5, 1.5),
     {SSI_PLANE, {0, 0, 0}, {0, -3, 4}, 5, 0},
     {.components = 1, .loops = 3, .branches = 2, .most_valence = 4, .length = 5 * TURN}},
    {"Viviani's window",
     BALL(0, 0, 0, 2),
     PIPE(1, 0, 0, 0, 0, 1, 1, 3),
     {.components = 1, .loops = 2, .branches = 1, .most_valence = 4, .length = 2 * ELLIPSE_LENGTH}},
    {"cones on one sphere",
     CONE(0, 0, -1, 0, 0, 1, 3),
     CONE(-1, 0, 0, 1, 0, 0, 3),
     {.components = 1,
      .ends = 4,
      .branches = 1,
      .most_valence = 4,
      .length = -1,
      .tangent_length = 1.4142136}},
    {"ring in a pipe's mouth",
     RING(0, 0, 0, 0, 0, 1, 2, 0.5),
     PIPE(2, 0, 0, 0, 0, 1, 0.5, 2),
     {.components = 1, .loops = 3, .branches = 2, .most_valence = 4, .length = -1}},
    {"touch", BALL(0, 0, 0, 1), PLANE(0, 0.6, 0.8, 0, 3, 4), {.touches = 1}},
    {"touch of two poles", BALL(0, 0, 0, 1), BALL(0, 0, 1.5, 0.5), {.touches = 1}},
    {"apex on a pole", CONE(0, 0, 1, 0, 0, 1, 1), BALL(0, 0, 0, 1), {.touches = 1}},
    {"two apexes", CONE(0, 0, 0, 0, 0, 1, 1), CONE(0, 0, 0, 0, 0.2, -1, 1), {.touches = 1}},
    {"rings side by side", RING(0, 0, 0, 0, 0, 1, 2, 0.5), RING(5, 0, 0, 0, 1, 0, 2, 0.5), {.touches = 1}},
    {"rim on a plane", PIPE(0, 0, 0, 0, 3, 4, 1, 1), PLANE(0, 0, -1.4, 0, 0, 1), {.touches = 1}},
    {"pipe on a plane",
     PIPE(0, 0, 0, 0, 0, 1, 1, 1),
     PLANE(0.6, 0.8, 0, 3, 4, 0),
     {.components = 1, .ends = 2, TANGENT(2)}},
    {"cones along a ruling",
     CONE(0, 0, 0, 0, 0, 1, 1),
     CONE(0, 0, 0, 1, 0, 0, 2),
     {.components = 1, .ends = 2, TANGENT(1.4142136)}},
    {"ball in a funnel",
     CONE(0, 0, 0, 0, 0, 1, 3),
     BALL(0, 0, 2, 1.4142135623730951),
     {ONE_LOOP, TANGENT(TURN)}},
    {"ring in a funnel",
     CONE(0, 0, 0, 0, 0, 1, 4),
     RING(0, 0, 2.5, 0, 0, 1, 1.5, 0.7071067811865476),
     {ONE_LOOP, TANGENT(2 * TURN)}},
    {"ball in a ring's tube",
     RING(0, 0, 0, 0, 0, 1, 2, 0.5),
     BALL(1.2, 1.6, 0, 0.5),
     {ONE_LOOP, TANGENT(TURN / 2)}},
    {"ring round a ball",
     RING(0, 0, 0, 0, 0, 1, 2, 0.5),
     BALL(0, 0, 0, 1.5),
     {ONE_LOOP, TANGENT(1.5 * TURN)}},
    {"rim in a plane", PIPE(0, 0, 1, 0, 0, 1, 1, 1), PLANE(0, 0, 0, 0, 0, 1), {ONE_LOOP, .length = TURN}},
    {"pipes end to end",
     PIPE(0, 0, 0, 0, 0, 1, 1, 1),
     PIPE(0, 0, 2, 0, 0, 1, 1, 1),
     {ONE_LOOP, TANGENT(TURN)}},
    {"sleeve",
     PIPE(0, 0, 0, 0, 0, 1, 1, 1),
     PIPE(0, 0, 1, 0, 0, -1, 1, 1),
     {.components = 2, .loops = 2, .overlaps = 1, .length = 2 * TURN}},
    {"squares corner over corner",
     PLANE(0, 0, 0, 0, 0, 1),
     PLANE(7, 7, 0, 0, 0, -1),
     {ONE_LOOP, .overlaps = 1, .length = 4}},
    {"one sphere twice", BALL(0, 0, 0, 1), {SSI_SPHERE, {0, 0, 0}, {1, 2, 3}, 1, 0}, {.overlaps = 1}},
    {"one ring twice", RING(0, 0, 0, 0, 0, 1, 2, 0.8), RING(0, 0, 0, 0, 0, 1, 2, 0.8), {.overlaps = 1}},
};

static figure figure_of(const primitive *p)
{
    switch (p->type) {
    case SSI_PLANE:
        return plane_figure(p->origin, p->axis, p->first);
    case SSI_CYLINDER:
        return cylinder_figure(p->origin, p->axis, p->first, p->second);
    case SSI_CONE:
        return cone_figure(p->origin, p->axis, p->first, p->second);
    case SSI_SPHERE:
        return sphere_figure(p->origin, p->axis, p->first);
    default:
        return torus_figure(p->origin, p->axis, p->first, p->second);
    }
}

START_TEST(graph_is_known_and_survives_disguise)
{
    const known_pair *known = &PAIRS[_i];
    const figure pair[2] = {figure_of(&known->a), figure_of(&known->b)};
    topology wanted = known->shape;
    if (wanted.length < 0)
        wanted.length = judge_figures(&pair[0], &pair[1], 1e-6).shape.length;
    expect_in_every_form(known->name, pair, 1e-6, &wanted, 1e-3 * (1 + wanted.length),
                         wanted.overlaps && !wanted.components ? 1 : 4);
}
END_TEST

START_TEST(conics_have_their_exact_form)
{
    const figure pipe = cylinder_figure(ORIGIN, Z_AXIS, 1, 3);
    const figure knives[3] = {plane_figure(ORIGIN, Y_AXIS, 4), plane_figure(Z_AXIS, Z_AXIS, 4),
                              plane_figure(ORIGIN, (vec3){1, 0, 1}, 4)};
    const ssi_shape_type types[3] = {SSI_SHAPE_LINE, SSI_SHAPE_CIRCLE, SSI_SHAPE_ELLIPSE};
    ssi_result *result = sound_result(&pipe, &knives[_i], 1e-7);
    ck_assert_uint_eq(ssi_result_curve_count(result), _i == 0 ? 2 : 1);
    const ssi_shape *shape = &ssi_result_curve(result, 0)->shape;
    ck_assert_int_eq(shape->type, types[_i]);
    ck_assert_double_eq_tol(shape->range[1] - shape->range[0], _i == 0 ? 6 : TURN, 1e-6);
    if (_i > 0) {
        ck_assert_double_eq_tol(shape->radius, _i == 1 ? 1 : sqrt(2), 1e-7);
        ck_assert_double_eq_tol(shape->minor_radius, 1, 1e-7);
    }
    ssi_result_free(result);
}
END_TEST

START_TEST(tangent_circle_is_exact_too)
{
    const figure ball = sphere_figure(ORIGIN, (vec3){1, 2, 3}, 1);
    const figure pipe = cylinder_figure(ORIGIN, Z_AXIS, 1, 2);
    ssi_result *result = sound_result(&ball, &pipe, 1e-6);
    ck_assert_uint_ge(ssi_result_curve_count(result), 1);
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        ck_assert_int_eq(ssi_result_curve(result, i)->shape.type, SSI_SHAPE_CIRCLE);
        ck_assert_double_le(fabs(curve_point_at(ssi_result_curve(result, i), 0.3).z), 1e-6);
    }
    ssi_result_free(result);
}
END_TEST

START_TEST(vertices_have_their_kinds)
{
    const figure ball = sphere_figure(ORIGIN, Z_AXIS, 1);
    const figure meridian = plane_figure(ORIGIN, X_AXIS, 2);
    const figure level = plane_figure(scale(Z_AXIS, 0.5), Z_AXIS, 2);
    const figure aside = plane_figure(scale(Y_AXIS, 0.8), Y_AXIS, 2);
    const figure short_knife = plane_figure((vec3){-2, 0, 0.5}, Z_AXIS, 2);
    const struct {
        const figure *knife;
        ssi_vertex_kind kind;
        int count;
        vec3 one;
    } cuts[] = {{&meridian, SSI_VERTEX_POLE, 2, {0, 0, 1}},
                {&level, SSI_VERTEX_SEAM, 1, {sqrt(0.75), 0, 0.5}},
                {&short_knife, SSI_VERTEX_BORDER, 2, {0, sqrt(0.75), 0.5}}};
    for (int i = 0; i < COUNT_OF(cuts); ++i) {
        ssi_result *result = sound_result(&ball, cuts[i].knife, 1e-6);
        ck_assert_uint_eq(ssi_result_vertex_count(result), (size_t)cuts[i].count);
        ck_assert_int_eq(count_vertices(result, cuts[i].kind), cuts[i].count);
        ck_assert_double_le(distance_to_vertex(result, cuts[i].kind, cuts[i].one), 1e-9);
        ssi_result_free(result);
    }
    ssi_result *result = sound_result(&ball, &aside, 1e-6);
    ck_assert_uint_eq(ssi_result_vertex_count(result), 1);
    ck_assert_int_eq(count_vertices(result, SSI_VERTEX_LOOP), 1);
    ssi_result_free(result);
}
END_TEST

START_TEST(curves_are_split_exactly_on_creases)
{
    figure roof = plane_figure(ORIGIN, Z_AXIS, 2);
    insert_knot(&roof, 0, 0.5);
    roof.net[1][0].z = roof.net[1][1].z = 0.5;
    const figure pipe = cylinder_figure(ORIGIN, (vec3){0, 1e-3, 1}, 1, 2);
    ssi_result *result = sound_result(&roof, &pipe, 1e-6);
    ck_assert_int_eq(count_vertices(result, SSI_VERTEX_CREASE), 2);
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i)
        if (ssi_result_vertex(result, i)->kind == SSI_VERTEX_CREASE)
            ck_assert_double_eq(ssi_result_vertex(result, i)->on_a[0], 0);
    ssi_result_free(result);
}
END_TEST

/* On the plane the circle's u and v each have two extrema, at the ends of its diameters along the axes. */
START_TEST(turning_points_are_located)
{
    const figure table = plane_figure(ORIGIN, Z_AXIS, 2);
    const figure ball = sphere_figure((vec3){0.1, 0.2, 0.8}, (vec3){1, 0.3, 0}, 1);
    ssi_result *result = sound_result(&table, &ball, 1e-8);
    int found = 0;
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(result, i);
        for (size_t j = 0; j < curve->turn_count; ++j) {
            const ssi_turn *turn = &curve->turns[j];
            ck_assert(j == 0 || turn->t >= turn[-1].t);
            const vec3 offset = sub(curve_point_at(curve, turn->t), (vec3){0.1, 0.2, 0});
            found += turn->surface == 0;
            if (turn->surface == 0)
                ck_assert_double_le(fabs(turn->direction == 0 ? offset.y : offset.x), 1e-6);
        }
    }
    ck_assert_int_eq(found, 4);
    ssi_result_free(result);
}
END_TEST

START_TEST(least_tolerance_is_met_far_from_the_origin)
{
    const vec3 far = {4000, -3000, 5000};
    const figure pair[2] = {torus_figure(far, (vec3){1, 2, 3}, 20, 7),
                            cylinder_figure(add(far, (vec3){0, 2, 1}), (vec3){5, 1, -2}, 4, 40)};
    const verdict loose = judge_figures(&pair[0], &pair[1], 1e-4);
    const verdict tight = judge_figures(&pair[0], &pair[1], 5.1e-8);
    ck_assert_int_eq(loose.shape.loops, 4);
    expect_topology("far ring", &tight, &loose.shape, 0.05);
}
END_TEST

/* Both lines end in contacts on the borders, and no edge of a cell lies between those. */
START_TEST(shallow_lines_between_contacts_are_found)
{
    const figure pair[2] = {plane_figure(ORIGIN, Z_AXIS, 1.5),
                            cylinder_figure((vec3){1, 0, 1 - 1.4e-6}, X_AXIS, 1, 0.75)};
    const topology wanted = {.components = 2, .ends = 4, .length = 2.5};
    expect_in_every_form("shallow lines", pair, 1e-6, &wanted, 1e-2, 3);
}
END_TEST

/* A ring's seam lies in the plane and grazes that plane's border, where it must not stop. */
START_TEST(run_passes_a_grazed_border)
{
    const figure pair[2] = {torus_figure(ORIGIN, Z_AXIS, 1.5, 0.5),
                            plane_figure((vec3){-0.5, 0, 0}, Z_AXIS, 2)};
    const topology wanted = {
        .components = 2, .loops = 1, .ends = 2, .length = TURN + 4 * (SSI_PI - acos(0.75))};
    expect_in_every_form("grazed border", pair, 1e-6, &wanted, 2e-2, 6);
}
END_TEST

START_TEST(spike_of_a_horn_torus_is_one_contact)
{
    const figure pair[2] = {torus_figure(ORIGIN, Z_AXIS, 1, 1), plane_figure(ORIGIN, (vec3){1, 2, 0}, 3)};
    const topology wanted = {
        .components = 1, .loops = 2, .branches = 1, .most_valence = 4, .length = 2 * TURN};
    expect_in_every_form("horn", pair, 1e-6, &wanted, 2e-2, 2);
}
END_TEST

Suite *primitives_suite(void)
{
    TCase *tests = tcase_create("primitives");
    tcase_add_loop_test(tests, graph_is_known_and_survives_disguise, 0, COUNT_OF(PAIRS));
    tcase_add_loop_test(tests, conics_have_their_exact_form, 0, 3);
    tcase_add_test(tests, tangent_circle_is_exact_too);
    tcase_add_test(tests, vertices_have_their_kinds);
    tcase_add_test(tests, curves_are_split_exactly_on_creases);
    tcase_add_test(tests, turning_points_are_located);
    tcase_add_test(tests, least_tolerance_is_met_far_from_the_origin);
    tcase_add_test(tests, shallow_lines_between_contacts_are_found);
    tcase_add_test(tests, run_passes_a_grazed_border);
    tcase_add_test(tests, spike_of_a_horn_torus_is_one_contact);
    Suite *suite = suite_create("primitives");
    suite_add_tcase(suite, tests);
    return suite;
}
