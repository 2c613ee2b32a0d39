/* The commands on whole models and meshes. The block is the cube |x|, |y|, |z| <= 1, and the ball, of radius
 * 1.25, is centred on one of its corners. */
#include "tests/cli/program.h"
#include "tests/support/json.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#define BLOCK EXAMPLE("block.json")
#define CORNER_BALL EXAMPLE("ball.json")

static const double RADIUS = 1.25, BALL_VOLUME = 4 * M_PI * 1.25 * 1.25 * 1.25 / 3;

static void run_quietly(const char *arguments)
{
    const program_run run = ssi_program_expect(0, arguments);
    ck_assert_str_eq(run.err, "");
}

static double fact_of(const char *file, const char *key)
{
    char arguments[1024];
    (void)snprintf(arguments, sizeof arguments, "info %s --json >facts.json", file);
    run_quietly(arguments);
    json_t *root = ssi_test_load_json("facts.json");
    const double value = ssi_number_at(root, key);
    json_decref(root);
    return value;
}

static void make_solid_and_mesh(void)
{
    run_quietly("convert " BLOCK " --sew 1e-6 -o block.STEP");
    run_quietly("tessellate block.STEP -o block.Stl");
}

static void assert_one_closed_wire(const json_t *root, size_t steps)
{
    ck_assert_uint_eq(ssi_count_at(root, "wires"), 1);
    ck_assert_uint_eq(ssi_count_at(root, "wires/0/steps"), steps);
    ck_assert_double_eq(ssi_number_at(root, "wires/0/start"), ssi_number_at(root, "wires/0/end"));
}

/* Of all curves, which must be polylines. */
static double length_of_polylines(const json_t *root)
{
    double length = 0;
    for (size_t i = 0; i < ssi_count_at(root, "pairs"); ++i) {
        const json_t *curves = ssi_value_at(json_array_get(ssi_value_at(root, "pairs"), i), "curves");
        for (size_t k = 0; k < json_array_size(curves); ++k) {
            const json_t *curve = json_array_get(curves, k), *points = ssi_value_at(curve, "curve/points");
            ck_assert_double_eq(ssi_number_at(curve, "curve/degree"), 1);
            for (size_t m = 1; m < json_array_size(points); ++m) {
                const json_t *p = json_array_get(points, m - 1), *q = json_array_get(points, m);
                length += hypot(hypot(ssi_number_at(p, "0") - ssi_number_at(q, "0"),
                                      ssi_number_at(p, "1") - ssi_number_at(q, "1")),
                                ssi_number_at(p, "2") - ssi_number_at(q, "2"));
            }
        }
    }
    return length;
}

START_TEST(info_measures_surfaces_solids_and_meshes)
{
    make_solid_and_mesh();
    const program_run run = ssi_program_expect(0, "info block.STEP");
    assert_contains(run.out,
                    "unit: mm\nsolids: 1\nshells: 1\nfaces: 6\nedges: 12\nvertices: 8\nopen edges: 0\n");
    assert_contains(run.out, "area: 24\nvolume: 8\nbox: (-1, -1, -1) to (1, 1, 1)\n");
    ck_assert_double_eq(fact_of(BLOCK, "solids"), 0);
    ck_assert_double_eq_tol(fact_of(BLOCK, "area"), 24, 1e-9);
    ck_assert_double_eq_tol(fact_of("block.Stl", "volume"), 8, 1e-9);
    ck_assert_double_eq_tol(fact_of("block.Stl", "box/1/2"), 1, 1e-9);
}
END_TEST

START_TEST(two_solids_meet_in_a_wire_at_any_thread_count)
{
    make_solid_and_mesh();
    json_t *one = ssi_program_result("intersect block.STEP block.STEP --move-b 1,0.5,0.25 --threads 1");
    json_t *four = ssi_program_result("intersect block.STEP block.STEP --move-b 1,0.5,0.25 --threads 4");
    ck_assert(json_equal(one, four));
    ck_assert_uint_eq(ssi_count_at(one, "pairs"), 6);
    assert_one_closed_wire(one, 6);
    json_decref(one);
    json_decref(four);
    const program_run run =
        ssi_program_expect(0, "intersect block.STEP block.STEP --move-b 1,0.5,0.25 --repeat 2");
    assert_contains(run.out, "wire 0: closed, 6 curves, length 8.5\n");
    assert_contains(run.err, "seconds: ");
}
END_TEST

START_TEST(a_solid_and_its_mesh_have_the_same_section)
{
    make_solid_and_mesh();
    json_t *solid = ssi_program_result("section block.STEP --plane 1,1,1,0");
    json_t *mesh = ssi_program_result("section block.Stl --plane 1,1,1,0");
    assert_one_closed_wire(solid, 6);
    ck_assert_double_eq_tol(length_of_polylines(mesh), 6 * sqrt(2), 1e-9);
    ck_assert_uint_eq(ssi_count_at(mesh, "pairs/0/curves/0/triangles") + 1,
                      ssi_count_at(mesh, "pairs/0/curves/0/curve/points"));
    ck_assert(json_is_null(ssi_value_at(mesh, "pairs/0/curves/0/triangles/0/1")));
    ck_assert_ptr_null(json_object_get(ssi_value_at(mesh, "pairs/0/curves/0"), "on_a"));
    json_decref(solid);
    json_decref(mesh);
}
END_TEST

START_TEST(a_mesh_meets_a_mesh_and_not_itself)
{
    make_solid_and_mesh();
    json_t *root = ssi_program_result("intersect block.Stl block.Stl --move-b 1,0.5,0.25");
    ck_assert_str_eq(ssi_text_at(root, "pairs/0/status"), "complete");
    ck_assert_double_eq_tol(length_of_polylines(root), 8.5, 1e-12);
    json_decref(root);
    const program_run run = ssi_program_expect(0, "self block.Stl");
    assert_contains(run.out, "no intersection");
}
END_TEST

START_TEST(a_mesh_meets_a_smooth_surface_either_way_round)
{
    make_solid_and_mesh();
    json_t *root = ssi_program_result(_i ? "intersect block.Stl " CORNER_BALL " --tol 1e-5"
                                         : "intersect " CORNER_BALL " block.Stl --tol 1e-5");
    ck_assert_double_eq_tol(length_of_polylines(root), 1.5 * M_PI * RADIUS, 1e-4);
    ck_assert_uint_gt(
        ssi_count_at(root, _i ? "pairs/0/curves/0/on_b/points" : "pairs/0/curves/0/on_a/points"), 1);
    json_decref(root);
}
END_TEST

START_TEST(triangles_that_stand_in_for_faces_are_declared)
{
    make_solid_and_mesh();
    const program_run run =
        ssi_program_expect(0, "intersect block.STEP block.Stl --move-b 1,0.5,0.25 --tol 0.01 -o out.json");
    assert_contains(run.err, "block.STEP: triangles stand in for its faces, to within 0.01");
    json_t *root = ssi_test_load_json("out.json");
    ck_assert_str_eq(ssi_text_at(root, "pairs/0/status"), "sampled");
    ck_assert_double_eq(ssi_number_at(root, "pairs/0/tolerance"), 0.01);
    ck_assert_double_eq_tol(length_of_polylines(root), 8.5, 1e-9);
    ck_assert_double_lt(ssi_number_at(root, "pairs/0/curves/0/triangles/0/0"), 6);
    json_decref(root);
}
END_TEST

START_TEST(the_mesh_method_finds_the_same_circle)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(3)));
    json_t *root = ssi_program_result("intersect in.json --method mesh --curves linear --tol 1e-5");
    ck_assert_str_eq(ssi_text_at(root, "pairs/0/status"), "sampled");
    ck_assert_double_eq_tol(length_of_polylines(root), 8 * M_PI, 1e-4);
    json_decref(root);
}
END_TEST

START_TEST(curves_go_to_step_and_iges)
{
    char text[1U << 15U];
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(3)));
    run_quietly("intersect in.json -o out.stp");
    ssi_scratch_read("out.stp", text, sizeof text);
    assert_contains(text, "CIRCLE(");
    run_quietly("intersect in.json -o out.IGES");
    ssi_scratch_read("out.IGES", text, sizeof text);
    assert_contains(text, "\n100,");
}
END_TEST

/* The table's normal points up, and the cap above it has the area 2 pi 5 2. Then a second cut halves it. */
START_TEST(a_trimmed_result_can_be_trimmed)
{
    ssi_scratch_write_text("ball.json", SURFACES(BALL));
    ssi_scratch_write_text("table.json", SURFACES(TABLE(3)));
    run_quietly("trim ball.json table.json --keep front -o cap.json");
    ck_assert_double_eq_tol(fact_of("cap.json", "area"), 20 * M_PI, 1e-4);
    run_quietly("trim cap.json table.json --move-b 0,0,1 --keep back -o band.step");
    ck_assert_double_eq_tol(fact_of("band.step", "area"), 10 * M_PI, 1e-4);
    run_quietly("trim band.step table.json --move-b 0,0,0.5 --keep both -o bands.json");
    ck_assert_double_eq(fact_of("bands.json", "faces"), 2);
}
END_TEST

START_TEST(a_surface_trims_a_mesh)
{
    make_solid_and_mesh();
    ssi_scratch_write_text("table.json", SURFACES(TABLE(0.5)));
    (void)ssi_program_expect(0, "trim block.Stl table.json --keep front -o lid.off");
    ck_assert_double_eq_tol(fact_of("lid.off", "area"), 8, 1e-9);
}
END_TEST

START_TEST(booleans_of_solids_and_of_meshes_have_the_right_volume)
{
    static const char *const operations[] = {"union", "common", "cut"};
    const double with_ball[] = {8 + BALL_VOLUME * 7 / 8, BALL_VOLUME / 8, 8 - BALL_VOLUME / 8},
                 with_copy[] = {16 - 2.625, 2.625, 8 - 2.625};
    char arguments[1024];
    make_solid_and_mesh();
    (void)snprintf(arguments, sizeof arguments, "boolean %s block.STEP %s -o out.json", operations[_i],
                   CORNER_BALL);
    run_quietly(arguments);
    ck_assert_double_eq_tol(fact_of("out.json", "volume"), with_ball[_i], 1e-5);
    (void)snprintf(arguments, sizeof arguments,
                   "boolean %s block.Stl block.Stl --move-b 1,0.5,0.25 -o out.ply", operations[_i]);
    run_quietly(arguments);
    ck_assert_double_eq_tol(fact_of("out.ply", "volume"), with_copy[_i], 1e-9);
}
END_TEST

START_TEST(an_empty_boolean_is_a_success_that_can_be_input)
{
    const program_run run = ssi_program_expect(0, "boolean cut " BLOCK " " BLOCK " -o nothing.json");
    assert_contains(run.err, "the result is empty");
    run_quietly("boolean union nothing.json " BLOCK " -o same.json");
    ck_assert_double_eq_tol(fact_of("same.json", "volume"), 8, 1e-9);
}
END_TEST

START_TEST(a_boolean_that_fails_writes_nothing)
{
    const program_run starved =
        ssi_program_expect(3, "boolean cut " BLOCK " " CORNER_BALL " --max-work 1 -o out.step");
    assert_contains(starved.err, "incomplete: ");
    assert_contains(starved.err, "face");
    const program_run open =
        ssi_program_expect(1, "boolean cut " BLOCK " " EXAMPLE("plate.json") " -o out.step");
    assert_contains(open.err, "solid");
    ck_assert_int_ne(access("out.step", F_OK), 0);
}
END_TEST

START_TEST(a_tessellated_ball_is_closed_and_near_the_sphere)
{
    const double chord = 0.002;
    run_quietly("tessellate " CORNER_BALL " --tol 0.002 -o ball.stl");
    const double volume = fact_of("ball.stl", "volume");
    ck_assert(volume < BALL_VOLUME && volume > BALL_VOLUME * pow(1 - chord / RADIUS, 3));
}
END_TEST

/* The plate is 10 by 8, less discs of radius 1.5 and 1 and a triangle of area 3.5. */
START_TEST(the_grids_of_a_decomposition_cover_the_face)
{
    const double area = 80 - 3.25 * M_PI - 3.5;
    json_t *root = ssi_program_result("decompose " EXAMPLE("plate.json"));
    ck_assert_uint_eq(ssi_count_at(root, "faces/0/tiles"), 3);
    ck_assert_uint_gt(ssi_count_at(root, "faces/0/bisectors"), 1);
    ck_assert_str_eq(ssi_text_at(root, "faces/0/surface/type"), "plane");
    ck_assert_double_eq_tol(ssi_number_at(root, "faces/0/area"), area, 1e-6);
    json_decref(root);
    run_quietly("decompose " EXAMPLE("plate.json") " -o grids.obj");
    ck_assert_double_eq_tol(fact_of("grids.obj", "area"), area, 0.1);
}
END_TEST

/* A ball of radius 1/2 rolls round a post of radius 2 that passes through the table. By Pappus, the blend's
 * area is pi (pi / 2 (2 + s / 2) - s / 2), with s = 1 outside the post and -1 inside. */
START_TEST(each_sign_of_a_fillet_picks_a_side)
{
    static const char *const signs[] = {"++", "+-", "-+", "--"};
    const double above = signs[_i][0] == '+' ? 1 : -1, outside = signs[_i][1] == '+' ? 1 : -1;
    char arguments[128];
    ssi_scratch_write_text("in.json",
                           SURFACES(TABLE(0) ", {'type': 'cylinder', 'origin': [0, 0, 0], " UPRIGHT
                                             ", 'radius': 2, 'domain': [" ALL_ROUND ", [-3, 3]]}"));
    (void)snprintf(arguments, sizeof arguments, "fillet in.json --sides %s --radius 0.5 -o blend.json",
                   signs[_i]);
    run_quietly(arguments);
    ck_assert_double_eq_tol(fact_of("blend.json", "area"),
                            M_PI * (M_PI / 2 * (2 + outside / 2) - outside / 2), 1e-5);
    ck_assert_double_eq_tol(fact_of("blend.json", "box/0/2") + fact_of("blend.json", "box/1/2"), above / 2,
                            1e-5);
    (void)snprintf(arguments, sizeof arguments, "fillet in.json --sides %s --radius 0.5 --join", signs[_i]);
    const program_run joined = ssi_program_expect(0, arguments);
    assert_contains(joined.out, "blends: 1\n");
    assert_contains(joined.out, "shells: 1\nfaces: 3\n");
}
END_TEST

/* The ball of 0.5 lies on the table, so the blend rises that far from it. */
START_TEST(a_fillet_follows_its_moved_support)
{
    ssi_scratch_write_text("in.json",
                           SURFACES("{'type': 'cylinder', 'origin': [0, 0, 0], " UPRIGHT
                                    ", 'radius': 2, 'domain': [" ALL_ROUND ", [-3, 3]]}, " TABLE(0)));
    run_quietly("fillet in.json --sides ++ --radius 0.5 --move-b 0,0,1 -o blend.json");
    ck_assert_double_eq_tol(fact_of("blend.json", "box/0/2") + fact_of("blend.json", "box/1/2"), 1 + 1.5,
                            1e-5);
}
END_TEST

/* Triangles within a chord c of a sphere lose at most c times its area. */
START_TEST(convert_takes_the_tolerance_as_the_chord_of_triangles)
{
    const double chord = 2e-4;
    const program_run run = ssi_program_expect(0, "convert " CORNER_BALL " --tol 2e-4 -o ball.off");
    assert_contains(run.err, "to within 0.0002");
    ck_assert_double_eq_tol(fact_of("ball.off", "volume"), BALL_VOLUME, chord * 4 * M_PI * RADIUS * RADIUS);
    run_quietly("convert " CORNER_BALL " --tol 2e-4 -o plain");
    ck_assert_double_eq(fact_of("plain", "faces"), 1);
    const program_run sewn = ssi_program_expect(0, "info ball.off --sew 1e-6");
    assert_contains(sewn.err, "has no effect on a mesh");
}
END_TEST

Suite *parts_suite(void)
{
    Suite *suite = suite_create("parts");
    TCase *tests = ssi_scratch_case(suite, "parts");
    tcase_add_test(tests, info_measures_surfaces_solids_and_meshes);
    tcase_add_test(tests, two_solids_meet_in_a_wire_at_any_thread_count);
    tcase_add_test(tests, a_solid_and_its_mesh_have_the_same_section);
    tcase_add_test(tests, a_mesh_meets_a_mesh_and_not_itself);
    tcase_add_loop_test(tests, a_mesh_meets_a_smooth_surface_either_way_round, 0, 2);
    tcase_add_test(tests, triangles_that_stand_in_for_faces_are_declared);
    tcase_add_test(tests, the_mesh_method_finds_the_same_circle);
    tcase_add_test(tests, curves_go_to_step_and_iges);
    tcase_add_test(tests, a_trimmed_result_can_be_trimmed);
    tcase_add_test(tests, a_surface_trims_a_mesh);
    tcase_add_loop_test(tests, booleans_of_solids_and_of_meshes_have_the_right_volume, 0, 3);
    tcase_add_test(tests, an_empty_boolean_is_a_success_that_can_be_input);
    tcase_add_test(tests, a_boolean_that_fails_writes_nothing);
    tcase_add_test(tests, a_tessellated_ball_is_closed_and_near_the_sphere);
    tcase_add_test(tests, the_grids_of_a_decomposition_cover_the_face);
    tcase_add_loop_test(tests, each_sign_of_a_fillet_picks_a_side, 0, 4);
    tcase_add_test(tests, a_fillet_follows_its_moved_support);
    tcase_add_test(tests, convert_takes_the_tolerance_as_the_chord_of_triangles);
    return suite;
}
