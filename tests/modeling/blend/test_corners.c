/* Where bands meet, and what is refused. */
#include "tests/modeling/blend/blending.h"
#include "tests/support/scratch.h"

#include <stdlib.h>

static ssi_model *ell(void)
{
    return combined(brick(), SSI_BOOLEAN_CUT, box_of(XYZ(10, 10, -1), XYZ(99, 99, 99)));
}

static double depths_of_2_and_3(double z)
{
    return (2 - sqrt(4 - square(2 - z))) * (3 - sqrt(9 - square(3 - z)));
}

START_TEST(mitres_two_edges)
{
    expect_solids(filleted(brick(), PICKS({{15, 0, 10}, 2}, {{0, 10, 10}, 2})), 1, 8,
                  6000 - 200 * SPANDREL + 8 * MITRE);
    expect_solids(chamfered(brick(), PICKS({{15, 0, 10}, 2}, {{0, 10, 10}, 2})), 1, 8, 6000 - 100 + 8.0 / 3);
    expect_solids(filleted(ell(), PICKS({{20, 10, 10}, 2}, {{10, 15, 10}, 2})), 1, 10,
                  4000 - 120 * SPANDREL - 8 * MITRE);
    const double shared = integral(depths_of_2_and_3, 0, 2);
    expect_solids(filleted(brick(), PICKS({{15, 0, 10}, 2}, {{0, 10, 10}, 3})), 1, 8,
                  6000 - 300 * SPANDREL + shared);
    expect_solids(filleted(brick(), PICKS({{15, 0, 10}, 3}, {{0, 10, 10}, 2})), 1, 8,
                  6000 - 350 * SPANDREL + shared);
    expect_solids(filleted(ell(), PICKS({{20, 10, 10}, 2}, {{10, 15, 10}, 3})), 1, 10,
                  4000 - 170 * SPANDREL - shared);
}
END_TEST

/* Steiner's formula for a convex polyhedron that is grown by r. */
static double grown_volume(ssi_model *core, double r)
{
    double bends = 0;
    for (size_t i = 0; i < ssi_model_edge_count(core); ++i) {
        const ssi_edge *edge = ssi_model_edge(core, i);
        vec3 normals[2];
        for (int k = 0; k < 2; ++k) {
            const ssi_face *face = ssi_model_face(core, edge->uses[k].face);
            normals[k] = scale(unit(vec3_load(face->definition->analytic.axis)), face->reversed ? -1 : 1);
        }
        bends += (edge->shape->range[1] - edge->shape->range[0]) * acos(dot(normals[0], normals[1])) / 2;
    }
    const double volume =
        ssi_model_volume(core) + r * ssi_model_area(core) + r * r * bends + 4 * SSI_PI * r * r * r / 3;
    ssi_model_free(core);
    return volume;
}

typedef struct half_space {
    vec3 normal;
    double height;
} half_space;

static ssi_model *polyhedron(const half_space *planes, size_t count, double inset)
{
    ssi_model *model = box_of(XYZ(-99, -99, -99), XYZ(99, 99, 99));
    for (size_t i = 0; i < count; ++i) {
        const vec3 normal = unit(planes[i].normal), x = perpendicular(normal);
        double corners[3][3];
        for (int k = 0; k < 3; ++k)
            vec3_store(add_scaled(add_scaled(scale(normal, planes[i].height - inset), k ? -500 : 900, x),
                                  k == 2 ? -900 : 900 * k, cross(normal, x)),
                       corners[k]);
        model = combined(
            model, SSI_BOOLEAN_CUT,
            extruded(polygon_of(corners[0], NULL, 3), XYZ(400 * normal.x, 400 * normal.y, 400 * normal.z)));
    }
    return model;
}

static void expect_rounded(const half_space *planes, size_t count, double r)
{
    expect_solids(blended_all_over(ssi_fillet_edges, polyhedron(planes, count, 0), r), 1, 0,
                  grown_volume(polyhedron(planes, count, r), r));
}

START_TEST(leaves_a_ball_at_each_corner)
{
    expect_solids(blended_all_over(ssi_fillet_edges, brick(), 2), 1, 26,
                  grown_volume(box_of(XYZ(2, 2, 2), XYZ(28, 18, 8)), 2));
    expect_solids(blended_all_over(ssi_fillet_edges, brick(), 5), 1, 0,
                  10 * 200 + 60 * 12.5 * SSI_PI + 500 * SSI_PI / 3);
}
END_TEST

/* All sides pass through (0, 0, 10), but their offsets part. */
START_TEST(adds_blends_where_many_edges_meet)
{
    half_space planes[8] = {{{0, 0, -1}, 5}};
    for (int i = 0; i < _i; ++i) {
        const vec3 normal = {cos(FULL_TURN * i / _i), sin(FULL_TURN * i / _i), 0.7 + 0.1 * sin(2.3 * i * i)};
        planes[1 + i] = (half_space){normal, 10 * unit(normal).z};
    }
    expect_rounded(planes, (size_t)_i + 1, 1.5);
}
END_TEST

/* Some edges and faces are too small to outlast the offsets. */
START_TEST(rounds_random_polyhedra)
{
    half_space planes[14];
    for (int i = 0; i < 14; ++i) {
        const double k = 14.0 * _i + i + 1;
        const double z = 1 - (i + 0.5) / 7, angle = 2.4 * i + 0.4 * sin(k * k);
        planes[i] = (half_space){{sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z},
                                 20 + 3 * sin(7 * k * k)};
    }
    expect_rounded(planes, 14, 3);
}
END_TEST

START_TEST(takes_the_odd_edge_first)
{
    const double area = 400 - 16 * SPANDREL, perimeter = 100 - 12 * (2 - SSI_PI / 2);
    expect_solids(blended_all_over(ssi_fillet_edges, ell(), 2), 1, 0,
                  10 * area - 2 * rim_volume(perimeter, SSI_PI, 2));
    ssi_model *model = filleted(brick(), PICKS({{15, 0, 10}, 2}, {{0, 10, 10}, 2}, {{0, 0, 5}, 4}));
    expect_solids(model, 1, 10, 6000 - 160 * SPANDREL - rim_volume(42 + 2 * SSI_PI, SSI_PI / 4, 2));
}
END_TEST

/* A post whose section is a triangle with a tip of 20 degrees. The ball rolls round that tip, and the other
 * corners are mitred. Where the tip leans away from the ball, the contact doubles back along it; where it
 * leans over, it gets a mitre too. */
START_TEST(rolls_round_a_sharp_edge)
{
    const double half = SSI_PI / 18, width = 12 * tan(half), lean = _i * 0.2 - 0.2;
    const double corners[] = {8, 10 - width, 10, 20, 10, 10, 8, 10 + width, 10};
    ssi_model *post = extruded(polygon_of(corners, NULL, 3), XYZ(5 * lean, 2 * lean, 5));
    ssi_model *model = filleted(combined(brick(), SSI_BOOLEAN_UNION, post),
                                PICKS({{14, 9, 10}, 1}, {{14, 11, 10}, 1}, {{8, 10, 10}, 1}));
    const double turning = SSI_PI / 2 - half + 2 * tan(SSI_PI / 4 + half / 2);
    const double upright = 6000 + 60 * width + rim_volume(2 * width + 24 / cos(half), -turning, 1);
    ck_assert_double_eq_tol(ssi_model_volume(model), upright, lean == 0 ? 1e-6 : 1);
    expect_solids(model, 1, 15 - (size_t)_i, ssi_model_volume(model));
}
END_TEST

/* At each corner the three chamfers would take 3/4 d^3 of its cube, and with a facet they take 5/6. */
START_TEST(closes_chamfers_with_a_facet)
{
    expect_solids(blended_all_over(ssi_chamfer_edges, brick(), 2), 1, 26,
                  6000 - 2 * (240 - 48) - 8 * 8 * 5.0 / 6);
    ssi_model *model = blended_all_over(ssi_chamfer_edges, ell(), 1);
    for (size_t i = 0; i < ssi_model_vertex_count(model); ++i)
        ck_assert_uint_eq(ssi_model_vertex(model, i)->source, SSI_NO_INDEX);
    expect_solids(model, 1, 0, ssi_model_volume(model));
}
END_TEST

static void expect_too_large(ssi_model *model, const pick *picks, size_t count, const char *words)
{
    ssi_model *result = NULL;
    EXPECT_REFUSAL(try_blend(ssi_fillet_edges, model, picks, count, &result, &error), words);
    ck_assert_ptr_null(result);
    ssi_model_free(model);
}

START_TEST(names_the_largest_radius_and_the_obstacle)
{
    expect_too_large(rod_of(XYZ(0, 0, 0), XYZ(0, 0, 9), 3), PICKS({{3, 0, 9}, 4}),
                     "radius: 4 is too large; the largest that fits is 3: the edge through (-3, ");
    expect_too_large(brick(), PICKS({{15, 0, 10}, 6}, {{15, 0, 0}, 6}), "the largest that fits is 5: ");
    expect_too_large(brick(), PICKS({{15, 0, 10}, 8}, {{15, 0, 0}, 12}),
                     "fits is 4, with the other sizes in proportion");
    /* The ball reaches a void at (2.5, 7.5) of radius 1.5 when r - sqrt 2 (r - 2.5) = 1.5, at 4.914. */
    expect_too_large(combined(brick(), SSI_BOOLEAN_CUT, ball_of(XYZ(15, 2.5, 7.5), 1.5)),
                     PICKS({{5, 0, 10}, 6}), "the blend runs into face 0");
    expect_too_large(combined(brick(), SSI_BOOLEAN_CUT, box_of(XYZ(9, 1, 5), XYZ(12, 5, 9))),
                     PICKS({{5, 0, 10}, 6}), "the largest that fits is 3.41: ");
}
END_TEST

START_TEST(refuses_bad_input)
{
    ssi_model *model = filleted(brick(), PICKS({{0, 0, 5}, 5}));
    ssi_model *result = NULL;
    EXPECT_REFUSAL(try_blend(ssi_fillet_edges, model, PICKS({{5, 0, 5}, 1}), &result, &error), "is smooth");
    EXPECT_REFUSAL(try_blend(ssi_chamfer_edges, model, PICKS({{15, 0, 10}, -1}), &result, &error),
                   "distance");
    EXPECT_REFUSAL(try_blend(ssi_fillet_edges, model, PICKS({{15, 0, 10}, 1e-6}), &result, &error),
                   "too small");
    EXPECT_REFUSAL(
        try_blend(ssi_fillet_edges, model, PICKS({{15, 0, 10}, 1}, {{0, 15, 10}, 2}), &result, &error),
        "another size");
    EXPECT_REFUSAL(
        try_blend(ssi_fillet_edges, model, PICKS({{15, 0, 10}, 1}, {{15, 0, 10}, 2}), &result, &error),
        "two sizes");
    EXPECT_REFUSAL(ssi_fillet_edges(model, &(ssi_blend_edge){99, 1}, 1, NULL, &result, &error), "no edge 99");
    EXPECT_REFUSAL(ssi_fillet_edges(model, NULL, 1, NULL, &result, &error), "edges: is NULL");
    ssi_model_free(model);
    model = polygon_of((const double[]){0, 0, 0, 1, 0, 0, 0, 1, 0}, NULL, 3);
    EXPECT_REFUSAL(ssi_fillet_edges(model, &(ssi_blend_edge){0, 1}, 1, NULL, &result, &error), "not a solid");
    ssi_model_free(model);
}
END_TEST

Suite *corners_suite(void)
{
    Suite *suite = suite_create("corners");
    TCase *tests = ssi_scratch_case(suite, "corners");
    const char *seeds = getenv("SSI_SEEDS");
    tcase_add_test(tests, mitres_two_edges);
    tcase_add_test(tests, leaves_a_ball_at_each_corner);
    tcase_add_loop_test(tests, adds_blends_where_many_edges_meet, 3, 8);
    tcase_add_loop_test(tests, rounds_random_polyhedra, 0, seeds ? (int)strtol(seeds, NULL, 10) : 8);
    tcase_add_test(tests, takes_the_odd_edge_first);
    tcase_add_loop_test(tests, rolls_round_a_sharp_edge, 0, 3);
    tcase_add_test(tests, closes_chamfers_with_a_facet);
    tcase_add_test(tests, names_the_largest_radius_and_the_obstacle);
    tcase_add_test(tests, refuses_bad_input);
    return suite;
}
