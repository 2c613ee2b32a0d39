/* Every curve and surface entity, against closed forms. */
#include "tests/exchange/iges/drawing.h"
#include "tests/support/suites.h"

#define TURN "6.283185307179586"

/* A curve in z = 0, and the line that closes it if it is open. */
static const struct {
    const char *curve, *chord;
    int form;
    double area;
} regions[] = {
    {"100,0,1,1,3,1,3,1", NULL, 0, 4 * SSI_PI},
    {"100,0,0,0,0,-1,-1,0", "110,-1,0,0,0,-1,0", 0, 0.75 * SSI_PI + 0.5},
    {"104,4,0,9,0,0,-36,0,3,0,3,0", NULL, 1, 6 * SSI_PI},
    /* The ellipse with half axes 1 and 2, turned by 45 degrees and moved to (1, 0). */
    {"104,5,6,5,-10,-6,-3,0,2.264911064067352,0,2.264911064067352,0", NULL, 0, 2 * SSI_PI},
    {"104,1,0,0,0,-1,0,0,1,1,-1,1", "110,-1,1,0,1,1,0", 3, 4.0 / 3},
    /* x^2 - y^2 = 1 up to x = -5/4 encloses 15/16 - ln 2. */
    {"104,1,0,-1,0,0,-1,0,-1.25,0.75,-1.25,-0.75", "110,-1.25,-0.75,0,-1.25,0.75,0", 2, 0.2443528194400547},
    {"106,1,4,0,0,0,4,0,0,3,0,0", NULL, 63, 6},
    {"106,2,3,0,0,0,4,0,0,0,3,0", "110,0,3,0,0,0,0", 12, 6},
    /* y = x^3 from 0 to 2, in two segments. */
    {"112,3,2,2,2,0,1,2,0,1,0,0,0,0,0,1,0,0,0,0,1,1,0,0,1,3,3,1,0,0,0,0,2,1,0,0,8,12,6,1,0,0,0,0",
     "110,2,8,0,0,0,0", 0, 4},
    /* The right half of y = x^2 from -1 to 1. */
    {"126,2,2,1,0,1,0,-1,-1,-1,1,1,1,1,1,1,-1,1,0,0,-1,0,1,1,0,0,1,0,0,1", "110,1,1,0,0,0,0", 0, 1.0 / 6}};

START_TEST(curves_enclose_their_areas)
{
    drawing file = {0};
    int curve = ssi_draw_form(&file, ssi_draw(&file, "%s", regions[_i].curve), regions[_i].form);
    if (regions[_i].chord) {
        const int label = ssi_draw(&file, "116,0,0,0"), chord = ssi_draw(&file, "%s", regions[_i].chord);
        curve = ssi_draw(&file, "102,3,%d,%d,%d", curve, label, chord);
    }
    ssi_draw_form(&file, ssi_draw(&file, "108,0,0,1,0,%d", curve), 1);
    ssi_drawing_assert_area(&file, regions[_i].area);
}
END_TEST

/* Turns a curve in z = 0 about the y axis. */
static int draw_revolved(drawing *file, const char *curve, const char *angles)
{
    const int axis = ssi_draw(file, "110,0,0,0,0,2,0"), generatrix = ssi_draw(file, "%s", curve);
    return ssi_draw(file, "120,%d,%d,%s", axis, generatrix, angles);
}

enum {
    NOT_ANALYTIC = -1
};

/* The trimming rectangle is in the standard's parameters, and its angles run from 0 to 1. */
static const struct {
    const char *curve;
    int type;
    double whole, from, to, trimmed;
} revolutions[] = {{"110,2,5,0,2,0,0", SSI_CYLINDER, 20 * SSI_PI, 0.2, 0.6, 4},
                   {"110,0,4,0,3,0,0", SSI_CONE, 15 * SSI_PI, 0, 0.5, 1.875},
                   {"110,1,0,0,3,0,0", NOT_ANALYTIC, 8 * SSI_PI, 0.5, 1, 2.5},
                   {"100,0,0,0,0,-2,0,2", SSI_SPHERE, 16 * SSI_PI, 2 * SSI_PI, 13 * SSI_PI / 6, 2},
                   {"100,0,0,0,0,-2,0,2", SSI_SPHERE, 16 * SSI_PI, 0, SSI_PI / 6, 2},
                   {"100,0,0,0,0,2,0,-2", SSI_SPHERE, 16 * SSI_PI, SSI_PI / 2, 5 * SSI_PI / 6, 2},
                   {"100,0,3,0,4,0,4,0", SSI_TORUS, 12 * SSI_PI *SSI_PI, 0, SSI_PI / 6, SSI_PI / 2 + 0.5},
                   /* The tube is wider than the ring, so the angle must become a NURBS's parameter. */
                   {"100,0,1,0,1,-2,1,2", NOT_ANALYTIC, 4 * SSI_PI *(SSI_PI + 4), 2 * SSI_PI, 13 * SSI_PI / 6,
                    SSI_PI / 3 + 2}};

START_TEST(revolves_curves_and_recognises_quadrics)
{
    drawing file = {0};
    const int surface = draw_revolved(&file, revolutions[_i].curve, "0,6.28319");
    ssi_model *model = ssi_drawing_read(&file);
    assert_near(ssi_model_area(model), revolutions[_i].whole);
    const ssi_definition *definition = ssi_model_face(model, 0)->definition;
    ck_assert_int_eq(definition->type == SSI_DEFINITION_ANALYTIC ? (int)definition->analytic.type
                                                                 : NOT_ANALYTIC,
                     revolutions[_i].type);
    ssi_model_free(model);
    ssi_draw_trimmed(&file, surface,
                     ssi_draw_rectangle(&file, revolutions[_i].from, 0, revolutions[_i].to, 1), 0);
    ssi_drawing_assert_area(&file, revolutions[_i].trimmed);
}
END_TEST

/* Under the diagonal theta = t, the area is the integral of t (1 + 2 cos t) 2 dt from 0 to 1. */
START_TEST(follows_a_slanting_pcurve_over_an_arc)
{
    drawing file = {0};
    const int surface = draw_revolved(&file, "100,0,1,0,3,0,1,2", "0," TURN);
    ssi_draw_trimmed(&file, surface, ssi_draw_form(&file, ssi_draw(&file, "106,1,4,0,0,0,1,0,1,1,0,0"), 63),
                     0);
    ssi_drawing_assert_area(&file, 1 + 4 * (sin(1) + cos(1) - 1));
}
END_TEST

/* A composite's parameter starts at 0 and adds up its pieces': here 1 for the line, and then the angle. */
START_TEST(revolves_a_composite)
{
    drawing file = {0};
    const int axis = ssi_draw(&file, "110,0,0,0,0,1,0"), line = ssi_draw(&file, "110,2,-3,0,2,0,0");
    const int curve = ssi_draw(&file, "102,2,%d,%d", line, ssi_draw(&file, "100,0,0,0,2,0,0,2"));
    const int surface = ssi_draw(&file, "120,%d,%d,0," TURN, axis, curve);
    ssi_draw_trimmed(&file, surface, ssi_draw_rectangle(&file, 0.5, 0, 1 + SSI_PI / 6, 1), 0);
    ssi_drawing_assert_area(&file, 3 + 2);
}
END_TEST

/* Along the curve and then round the axis: on a line that runs along the axis, the normal points inward. */
START_TEST(keeps_the_standards_normal_and_turns_the_other_way_in_a_mirror)
{
    drawing file = {0};
    const int surface = draw_revolved(&file, "110,2,0,0,2,5,0", "0,1.5707963267948966");
    ssi_model *model = ssi_drawing_read(&file);
    ck_assert(ssi_model_face(model, 0)->reversed);
    ssi_model_free(model);
    ssi_drawing_assert_box(&file, (vec3){0, 0, -2}, (vec3){2, 5, 0});
    ssi_draw_transform(&file, surface, ssi_draw(&file, "124,1,0,0,0,0,1,0,0,0,0,-1,0"));
    ssi_drawing_assert_box(&file, (vec3){0, 0, 0}, (vec3){2, 5, 2});
}
END_TEST

static const struct {
    const char *curve, *end;
    double area; /* Of the first third of the curve and the upper half of the sweep. */
} extrusions[] = {{"100,0,0,0,2,0,-2,0", "2,0,-3", SSI_PI},
                  {"110,0,0,0,6,0,0", "0,3,4", 5},
                  {"110,0,0,0,6,0,0", "7,3,4", 5},
                  /* A shear in the curve's plane: the area is what a sixth of the circle sweeps along x. */
                  {"100,0,0,0,2,0,0,2", "6,0,0", 2},
                  {"126,1,1,1,0,1,0,3,3,9,9,1,1,0,0,0,6,0,0,3,9", "1,3,4", 5}};

START_TEST(tabulates_over_the_unit_square)
{
    drawing file = {0};
    const int curve = ssi_draw(&file, "%s", extrusions[_i].curve);
    const int surface = ssi_draw(&file, "122,%d,%s", curve, extrusions[_i].end);
    ssi_draw_trimmed(&file, surface, ssi_draw_rectangle(&file, 0, 0.5, 1.0 / 3, 1), 0);
    ssi_drawing_assert_area(&file, extrusions[_i].area);
}
END_TEST

/* The second rail of the last two runs along x as t^2, so by its parameter the first half is narrower. */
static const struct {
    const char *first, *second;
    int backwards, form;
    double half; /* The area of the first half. */
} rulings[] = {{"110,0,0,0,4,0,0", "110,2,3,0,0,3,0", 1, 0, 4.5},
               {"100,0,0,0,4,0,4,0", "100,4,0,0,1,0,1,0", 0, 1, 12.5 * SSI_PI},
               {"110,0,0,0,4,0,0", "126,2,2,1,0,1,0,0,0,0,1,1,1,1,1,1,0,3,0,1,3,0,4,3,0,0,1", 0, 1, 5.25},
               {"110,0,0,0,4,0,0", "126,2,2,1,0,1,0,0,0,0,1,1,1,1,1,1,0,3,0,1,3,0,4,3,0,0,1", 0, 0, 6},
               {"110,0,0,0,4,0,0", "126,2,2,1,0,1,0,0,0,0,1,1,1,1,1,1,4,3,0,1,3,0,0,3,0,0,1", 1, 0, 6},
               {"100,0,0,0,3,0,3,0", "110,0,0,4,0,0,4", 0, 0, 7.5 * SSI_PI}};

START_TEST(rules_by_length_or_by_parameter)
{
    drawing file = {0};
    const int first = ssi_draw(&file, "%s", rulings[_i].first),
              second = ssi_draw(&file, "%s", rulings[_i].second);
    const int surface = ssi_draw(&file, "118,%d,%d,%d,0", first, second, rulings[_i].backwards);
    ssi_draw_form(&file, surface, rulings[_i].form);
    ssi_draw_trimmed(&file, surface, ssi_draw_rectangle(&file, 0, 0, 0.5, 1), 0);
    ssi_drawing_assert_area(&file, rulings[_i].half);
}
END_TEST

/* (s, t, s t^2) over [0, 3] x [0, 2], in two patches along s. */
START_TEST(reads_bicubic_polynomials)
{
    byte_buffer patches = {0};
    for (int row = 0; row < 3; ++row) {
        const double values[96] = {[0] = row, [1] = 1, [16 + 4] = 1, [32 + 8] = row, [32 + 9] = 1};
        for (int i = 0; i < COUNT_OF(values); ++i)
            ssi_buffer_print(&patches, ",%g", values[i]);
    }
    drawing file = {0};
    ssi_draw(&file, "114,3,1,2,1,0,1,3,0,2%s", patches.bytes);
    ssi_buffer_release(&patches);
    ssi_model *model = ssi_drawing_read(&file);
    double point[3];
    ssi_surface_evaluate(ssi_model_face(model, 0)->surface, 2.5, 1.5, point, NULL, NULL);
    ck_assert_double_le(distance(vec3_load(point), (vec3){2.5, 1.5, 5.625}), 1e-12);
    ssi_model_free(model);
}
END_TEST

/* Parameters 1, 3 and 5 are the origin, z and x. Each surface is trimmed to 0..90 by 0..30, with inches. */
static const struct {
    const char *surface;
    vec3 low, high;
} analytics[] = {{"190,1,3,5", {0, 0, 0}, {90, 30, 0}},
                 {"192,1,3,2,5", {0, 0, 0}, {2, 2, 30}},
                 {"194,1,3,2,45,5", {0, 0, 0}, {32, 32, 30}},
                 {"196,1,2,3,5", {0, 0, 0}, {2, 2, 1}},
                 {"198,1,3,4,2,5", {3.4641016151377544, -3, 0}, {6, 0, 2}}};

static int draw_analytic(drawing *file, const char *surface)
{
    ssi_draw(file, "116,0,0,0");
    ssi_draw(file, "123,0,0,1");
    ssi_draw(file, "123,1,0,0");
    return ssi_draw_form(file, ssi_draw(file, "%s", surface), 1);
}

START_TEST(trims_analytic_surfaces_in_degrees)
{
    drawing file = {.unit = "1,2HIN"};
    const int surface = draw_analytic(&file, analytics[_i].surface);
    const int face = ssi_draw_trimmed(&file, surface, ssi_draw_rectangle(&file, 0, 0, 90, 30), 0);
    const vec3 low = scale(analytics[_i].low, 25.4), high = scale(analytics[_i].high, 25.4);
    ssi_drawing_assert_box(&file, low, high);
    ssi_draw_transform(&file, face, ssi_draw(&file, "124,1,0,0,0,0,-1,0,0,0,0,1,0"));
    ssi_drawing_assert_box(&file, (vec3){low.x, -high.y, low.z}, (vec3){high.x, -low.y, high.z});
}
END_TEST

START_TEST(takes_closed_analytic_surfaces_whole_and_skips_endless_ones)
{
    drawing file = {0};
    draw_analytic(&file, "198,1,3,4,2,5");
    ssi_draw(&file, "196,1,2");
    ssi_draw(&file, "192,1,3,2");
    ssi_draw(&file, "108,0,0,1,0,0");
    ssi_drawing_assert_area(&file, 32 * square(SSI_PI) + 16 * SSI_PI);
}
END_TEST

/* In the middle of this cylinder the normal is (1, 0, 0), which points inward. */
START_TEST(offsets_towards_the_indicator)
{
    drawing file = {0};
    const int base = draw_revolved(&file, "110,2,0,0,2,5,0", "0," TURN);
    ssi_draw(&file, "140,%d,0,0,0.5,%d", _i - 1, base);
    ssi_drawing_assert_area(&file, 10 * SSI_PI * (_i == 0 ? 2.5 : 1.5));
}
END_TEST

Suite *geometry_suite(void)
{
    Suite *suite = suite_create("geometry");
    TCase *tests = tcase_create("geometry");
    tcase_add_loop_test(tests, curves_enclose_their_areas, 0, COUNT_OF(regions));
    tcase_add_loop_test(tests, revolves_curves_and_recognises_quadrics, 0, COUNT_OF(revolutions));
    tcase_add_test(tests, follows_a_slanting_pcurve_over_an_arc);
    tcase_add_test(tests, revolves_a_composite);
    tcase_add_test(tests, keeps_the_standards_normal_and_turns_the_other_way_in_a_mirror);
    tcase_add_loop_test(tests, tabulates_over_the_unit_square, 0, COUNT_OF(extrusions));
    tcase_add_loop_test(tests, rules_by_length_or_by_parameter, 0, COUNT_OF(rulings));
    tcase_add_test(tests, reads_bicubic_polynomials);
    tcase_add_loop_test(tests, trims_analytic_surfaces_in_degrees, 0, COUNT_OF(analytics));
    tcase_add_test(tests, takes_closed_analytic_surfaces_whole_and_skips_endless_ones);
    tcase_add_loop_test(tests, offsets_towards_the_indicator, 0, 3);
    suite_add_tcase(suite, tests);
    return suite;
}
