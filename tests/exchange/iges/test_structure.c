/* Loops, solids, groups and instances, and the references that go wrong among them. */
#include "tests/exchange/iges/drawing.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

/* A sheet of 10 by 10, trimmed to 8 by 6 with a hole of radius 1. Bit 0 gives p-curves, and bit 1 curves. */
static void draw_holed_sheet(drawing *file, int forms)
{
    const int surface = ssi_draw_sheet(file, 10, 10);
    const int pcurves[] = {ssi_draw_rectangle(file, 0.1, 0.2, 0.9, 0.8),
                           ssi_draw_circle(file, 0.5, 0.5, 0.1)};
    const int curves[] = {ssi_draw_rectangle(file, 1, 2, 9, 8), ssi_draw_circle(file, 5, 5, 1)};
    int loops[2];
    for (int i = 0; i < 2; ++i)
        loops[i] = ssi_draw(file, "142,0,%d,%d,%d,3", surface, forms % 2 ? pcurves[i] : 0,
                            forms / 2 ? curves[i] : 0);
    ssi_draw(file, "144,%d,1,1,%d,%d", surface, loops[0], loops[1]);
}

START_TEST(trims_by_either_form_of_a_loop)
{
    drawing file = {.unit = "10,2HCM"};
    draw_holed_sheet(&file, _i);
    ssi_drawing_assert_area(&file, 100 * (48 - SSI_PI));
}
END_TEST

/* The p-curve is in another place, in other parameters, or merely 1% too small. */
START_TEST(prefers_curves_in_space_to_pcurves_that_miss_them)
{
    static const double centres[] = {0.2, 5, 0.5}, radii[] = {0.1, 4, 0.396};
    drawing file = {0};
    const int surface = ssi_draw_sheet(&file, 10, 10), curve = ssi_draw_circle(&file, 5, 5, 4);
    ssi_draw_trimmed(&file, surface, ssi_draw_circle(&file, centres[_i], centres[_i], radii[_i]), curve);
    ssi_drawing_assert_area(&file, 16 * SSI_PI);
}
END_TEST

/* The file prefers the curves in space, but they lack a side that lies on the border. */
START_TEST(turns_to_the_other_form_if_one_fails)
{
    drawing file = {0};
    const int surface = ssi_draw_sheet(&file, 10, 10), pcurve = ssi_draw_rectangle(&file, 0, 0.2, 0.5, 0.8);
    const int curve = ssi_draw(&file, "106,1,4,0,0,2,5,2,5,8,0,8");
    ssi_draw(&file, "144,%d,1,0,%d", surface, ssi_draw(&file, "142,0,%d,%d,%d,2", surface, pcurve, curve));
    ssi_drawing_assert_area(&file, 30);
}
END_TEST

/* A square tube of side 1 and height 2, with u from 0 to 4: by its range, twice, and by p-curves. */
START_TEST(passes_the_seam_of_a_closed_spline)
{
    static const char *const ranges[] = {"1,5", "3,5.5", "0,4"};
    static const double areas[] = {8, 5, 5};
    drawing file = {0};
    const int tube = ssi_draw(&file,
                              "128,4,1,1,1,1,0,1,1,0,0,0,1,2,3,4,4,0,0,1,1,1,1,1,1,1,1,1,1,1,1,"
                              "0,0,0,1,0,0,1,1,0,0,1,0,0,0,0,0,0,2,1,0,2,1,1,2,0,1,2,0,0,2,%s,0,1",
                              ranges[_i]);
    if (_i == 2)
        ssi_draw_trimmed(&file, tube, ssi_draw_rectangle(&file, 3, 0, 5.5, 1), 0);
    ssi_drawing_assert_area(&file, areas[_i]);
}
END_TEST

/* Two meridians bound three quarters of the sphere. */
START_TEST(tells_the_parts_of_a_sphere_apart_by_pcurves)
{
    drawing file = {0};
    const int axis = ssi_draw(&file, "110,0,0,0,0,1,0"), meridian = ssi_draw(&file, "100,0,0,0,0,-1,0,1");
    const int sphere = ssi_draw(&file, "120,%d,%d,0,6.283185307179586", axis, meridian);
    const int turn = ssi_draw(&file, "124,0,0,-1,0,0,1,0,0,1,0,0,0");
    const int other = ssi_draw_transform(&file, ssi_draw(&file, "100,0,0,0,0,-1,0,1"), turn);
    const int pcurve = ssi_draw_rectangle(&file, 1.5 * SSI_PI, 0, 2.5 * SSI_PI, 1.5 * SSI_PI);
    ssi_draw_trimmed(&file, sphere, pcurve, ssi_draw(&file, "102,2,%d,%d", meridian, other));
    ssi_drawing_assert_area(&file, 3 * SSI_PI);
}
END_TEST

START_TEST(keeps_to_the_range_of_a_surface_that_has_no_outer_loop)
{
    drawing file = {0};
    const int surface =
        _i ? ssi_draw(&file,
                      "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,10,0,0,0,10,0,10,10,0,0.2,1,0,0.7")
           : ssi_draw_sheet(&file, 10, 10);
    const double area = _i ? 56 : 100;
    ssi_drawing_assert_area(&file, area);
    const int hole = ssi_draw(&file, "142,0,%d,%d,0,1", surface, ssi_draw_circle(&file, 0.5, 0.5, 0.1));
    ssi_draw(&file, "144,%d,0,1,0,%d", surface, hole);
    ssi_drawing_assert_area(&file, area - SSI_PI);
}
END_TEST

/* The hole comes first, and one side of the triangle is reversed. */
START_TEST(reads_a_bounded_surface)
{
    drawing file = {0};
    const int surface = ssi_draw_sheet(&file, 10, 10), circle = ssi_draw_circle(&file, 3, 3, 1);
    const int hole =
        ssi_draw(&file, "141,1,0,%d,1,%d,2,1,%d", surface, circle, ssi_draw_circle(&file, 0.3, 0.3, 0.1));
    const int bottom = ssi_draw(&file, "110,1,1,0,9,1,0"), slope = ssi_draw(&file, "110,1,9,0,9,1,0");
    const int left = ssi_draw(&file, "110,1,9,0,1,1,0");
    const int outer = ssi_draw(&file, "141,0,1,%d,3,%d,1,0,%d,2,0,%d,1,0", surface, bottom, slope, left);
    ssi_draw(&file, "143,1,%d,2,%d,%d", surface, hole, outer);
    ssi_drawing_assert_area(&file, 32 - SSI_PI);
}
END_TEST

START_TEST(passes_over_a_surface_that_only_carries_a_loop)
{
    drawing file = {0};
    const int surface = ssi_draw_sheet(&file, 10, 10), copy = ssi_draw_sheet(&file, 10, 10);
    const int loop = ssi_draw(&file, "142,0,%d,0,%d,2", copy, ssi_draw_circle(&file, 5, 5, 1));
    ssi_draw(&file, "144,%d,1,0,%d", surface, loop);
    ssi_draw_dependent(&file, _i ? copy : loop);
    ssi_drawing_assert_area(&file, SSI_PI);
}
END_TEST

START_TEST(reads_a_plane_with_holes)
{
    drawing file = {0};
    const int parent = ssi_draw(&file, "108,0,0,1,0,%d", ssi_draw_circle(&file, 0, 0, 3));
    const int child = ssi_draw(&file, "108,0,0,1,0,%d", ssi_draw_circle(&file, 1, 0, 1));
    ssi_draw_form(&file, ssi_draw(&file, "402,1,1,%d,%d", parent, ssi_draw_form(&file, child, -1)), 9);
    ssi_drawing_assert_area(&file, 8 * SSI_PI);
}
END_TEST

static int draw_hollow_cube(drawing *file)
{
    const int outer = ssi_draw_cube_shell(file, 0, 3), inner = ssi_draw_cube_shell(file, 1, 2);
    return ssi_draw(file, "186,%d,1,1,%d,0", outer, inner);
}

START_TEST(reads_a_solid_with_a_void_also_in_a_mirror)
{
    drawing file = {.unit = "10,2HCM"};
    const int solid = draw_hollow_cube(&file);
    if (_i == 1)
        ssi_draw_transform(&file, solid, ssi_draw(&file, "124,-1,0,0,0,0,1,0,0,0,0,1,0"));
    ssi_draw_sheet(&file, 1, 1);
    ssi_model *model = ssi_drawing_read(&file);
    assert_near(ssi_model_volume(model), 26000);
    assert_near(ssi_model_area(model), 6100);
    ck_assert_uint_eq(ssi_model_edge_count(model), 28);
    ck_assert_uint_eq(ssi_model_shell_count(model), 3);
    ck_assert_uint_eq(ssi_model_solid(model, 0)->source, (size_t)solid);
    ssi_model_free(model);
}
END_TEST

/* A whole circle that the edge follows past its start, and a line that is too long and runs backwards. */
START_TEST(trims_edges_to_their_vertices)
{
    drawing file = {0};
    const int origin = ssi_draw(&file, "116,0,0,0"), axis = ssi_draw(&file, "123,0,0,1");
    const int plane = ssi_draw(&file, "190,%d,%d", origin, axis),
              vertices = ssi_draw(&file, "502,2,0,2,0,2,0,0");
    const int circle = ssi_draw_circle(&file, 0, 0, 2), line = ssi_draw(&file, "110,-1,3,0,3,-1,0");
    const int edges = ssi_draw(&file, "504,2,%d,%d,1,%d,2,%d,%d,2,%d,1", circle, vertices, vertices, line,
                               vertices, vertices);
    const int loop = ssi_draw(&file, "508,3,0,%d,1,1,0,1,%d,2,1,0,0,%d,2,1,0", edges, vertices, edges);
    ssi_draw(&file, "510,%d,1,1,%d", plane, loop);
    ssi_drawing_assert_area(&file, 3 * SSI_PI + 2);
}
END_TEST

/* The inner instance doubles and moves by 1 along x; the outer moves by 1 along y, turns a quarter about z
 * and then, by a second matrix, rises by 5. */
START_TEST(places_nested_instances)
{
    drawing file = {.unit = "10,2HCM"};
    const int part = ssi_draw(&file, "308,0,4Htile,1,%d", ssi_draw_sheet(&file, 1, 2));
    const int assembly = ssi_draw(&file, "308,1,5Hfloor,1,%d", ssi_draw(&file, "408,%d,1,0,0,2", part));
    const int rise = ssi_draw(&file, "124,1,0,0,0,0,1,0,0,0,0,1,5");
    const int turn = ssi_draw_transform(&file, ssi_draw(&file, "124,0,-1,0,0,1,0,0,0,0,0,1,0"), rise);
    ssi_draw_transform(&file, ssi_draw(&file, "408,%d,0,1,0", assembly), turn);
    ssi_drawing_assert_box(&file, (vec3){-50, 10, 50}, (vec3){-10, 30, 50});
    ssi_draw(&file, "408,%d,0,0,0,1", part);
    ssi_model *model = ssi_drawing_read(&file);
    assert_near(ssi_model_area(model), 1000);
    ck_assert_str_eq(ssi_model_face(model, 1)->name, "tile");
    ssi_model_free(model);
}
END_TEST

START_TEST(places_assembled_solids)
{
    drawing file = {0};
    const int solid = ssi_draw(&file, "186,%d,1,0", ssi_draw_cube_shell(&file, 0, 1));
    const int move = ssi_draw(&file, "124,1,0,0,4,0,1,0,0,0,0,1,0");
    const int instance = ssi_draw_transform(&file, ssi_draw(&file, "430,%d", solid), move);
    ssi_draw(&file, "184,2,%d,%d,0,%d", solid, instance, move);
    ssi_drawing_assert_box(&file, (vec3){0, 0, 0}, (vec3){9, 1, 1});
    ssi_drawing_assert_area(&file, 12);
}
END_TEST

START_TEST(adds_each_member_of_groups_once)
{
    drawing file = {0};
    const int sheet = ssi_draw_dependent(&file, ssi_draw_sheet(&file, 1, 2));
    ssi_draw_form(&file, ssi_draw(&file, "402,2,%d,0", sheet), 1);
    const int group = ssi_draw_form(&file, ssi_draw(&file, "402,1,%d", sheet), 7);
    ssi_draw(&file, "212,1,4Hnote");
    ssi_drawing_assert_area(&file, 2);
    ssi_draw_transform(&file, group, ssi_draw(&file, "124,1,0,0,0,0,1,0,0,0,0,1,7"));
    ssi_drawing_assert_box(&file, (vec3){0, 0, 0}, (vec3){1, 2, 7});
}
END_TEST

/* Entity 1 is a sheet, and these are entities 3, 5 and 7. */
static const struct {
    const char *entities[3], *message;
} faults[] = {
    {{"144,99,0,0,0"}, "entity 3 (type 144): parameter 1 points to entity 99, which does not exist"},
    {{"144,1,1,0,4"}, "parameter 4 points to entity 4, which does not exist"},
    {{"144,5,0,0,0", "5001,1"}, "entity 5 (type 5001): it is used as a surface, but"},
    {{"144,1,1,0,5", "142,0,1,0,7,0", "130,1"}, "entity 7 (type 130): it is used as a curve, but"},
    {{"144,1,1,0,5", "142,0,1,0,7,0", "102,1,7"}, "entity 7 (type 102): circular reference"},
    {{"144,1,1,0,5", "142,0,1,0,0,0"}, "entity 5 (type 142): the loop has no curve in space, and no p-curve"},
    {{"144,1,1,0,5", "142,0,1,7,0,0", "100,0,5,5,6,5,6,5"}, "p-curves do not fit"},
    {{"144,5,0,0,0", "108,0,0,1,0,0"}, "it has no outer loop, and its surface has no end"},
    {{"144,1,1,5,0"}, "parameter 3 counts 5 items"},
    {{"140,0,0,1,1,3"}, "entity 3 (type 140): circular reference"},
    {{"308,0,1Ha,2,1,5", "408,3,0,0,0,1"}, "circular reference"},
    {{"510,1,1,1,1"}, "points to entity 1, which is of type 128 and not 508"},
    {{"510,1,1,1,5", "508,1,1,7,2,1,0", "502,1,0,0,0"}, "names item 2 of entity 7, which has 1"},
    {{"120,5,5,0,1", "110,1,1,1,1,1,1"}, "its axis is not a line"},
    {{"108,0,0,1,0,5", "104,1,0,1,0,0,1,0,1,0,1,0"}, "no ellipse or hyperbola"},
    {{"158,1,0,0,0"}, "CSG solids are not supported"},
    {{"416,5Ha.igs"}, "references to other files"},
    {{"412,1,1,0,0,0,2,2,1,1,0,0,0"}, "arrays of faces"}};

START_TEST(names_the_entity_at_fault)
{
    drawing file = {0};
    ssi_draw_sheet(&file, 1, 1);
    for (int i = 0; i < 3 && faults[_i].entities[i]; ++i)
        ssi_draw(&file, "%s", faults[_i].entities[i]);
    ssi_drawing_assert_refused(&file, faults[_i].message);
}
END_TEST

START_TEST(refuses_bad_transforms)
{
    drawing file = {0};
    const int sheet = ssi_draw_sheet(&file, 1, 1), stretch = ssi_draw(&file, "124,2,0,0,0,0,1,0,0,0,0,1,0");
    ssi_draw_transform(&file, sheet, 77);
    ssi_drawing_assert_refused(&file, "its transform is entity 77, which does not exist");
    ssi_draw_transform(&file, sheet, stretch);
    ssi_drawing_assert_area(&file, 2);
    ssi_draw_transform(&file, ssi_draw(&file, "408,%d,0,0,0,1", ssi_draw(&file, "308,0,,1,%d", sheet)),
                       stretch);
    ssi_drawing_assert_refused(&file, "must scale every direction alike");
    ssi_draw_transform(&file, stretch, stretch);
    ssi_drawing_assert_refused(&file, "circular reference among transforms");
}
END_TEST

START_TEST(bounds_nesting_and_instancing)
{
    drawing file = {0};
    int member = ssi_draw_sheet(&file, 1, 1);
    for (int level = 0; level < 130; ++level) {
        const int definition = ssi_draw(&file, "308,%d,,1,%d", level, member);
        member = ssi_draw(&file, "408,%d,0,0,1,1", definition);
        if (level == 49)
            ssi_drawing_assert_box(&file, (vec3){0, 0, 50}, (vec3){1, 1, 50});
    }
    ssi_drawing_assert_refused(&file, "nest more than 256 deep");
    file = (drawing){0};
    member = ssi_draw(&file, "308,0,,1,%d", ssi_draw_sheet(&file, 1, 1));
    for (int level = 1; level < 40; ++level) {
        const int first = ssi_draw(&file, "408,%d,0,0,0,1", member);
        member = ssi_draw(&file, "308,%d,,2,%d,%d", level, first, ssi_draw(&file, "408,%d,0,0,1,1", member));
    }
    ssi_drawing_assert_refused(&file, "it has 16777216 faces; the limit is 10000000");
}
END_TEST

START_TEST(survives_the_failure_of_any_allocation)
{
    drawing file = {0};
    draw_holed_sheet(&file, 3);
    ssi_draw(&file, "408,%d,0,0,0,1", ssi_draw(&file, "308,0,,1,%d", draw_hollow_cube(&file)));
    byte_buffer text = ssi_drawing_text(&file);
    ssi_status status = SSI_NO_MEMORY;
    for (size_t allowed = 0; status == SSI_NO_MEMORY; ++allowed) {
        ration supply;
        ssi_ration_begin(&supply, allowed);
        ssi_options options = SSI_OPTIONS_INIT;
        options.allocator = &supply.allocator;
        ssi_model *model = NULL;
        status = ssi_iges_read(&text, &options, NULL, &model, NULL);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ssi_model_free(model);
        ck_assert_uint_eq(supply.live, 0);
    }
    ssi_buffer_release(&text);
}
END_TEST

Suite *structure_suite(void)
{
    Suite *suite = suite_create("structure");
    TCase *tests = tcase_create("structure");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, trims_by_either_form_of_a_loop, 1, 4);
    tcase_add_loop_test(tests, prefers_curves_in_space_to_pcurves_that_miss_them, 0, 3);
    tcase_add_test(tests, turns_to_the_other_form_if_one_fails);
    tcase_add_loop_test(tests, passes_the_seam_of_a_closed_spline, 0, 3);
    tcase_add_test(tests, tells_the_parts_of_a_sphere_apart_by_pcurves);
    tcase_add_loop_test(tests, keeps_to_the_range_of_a_surface_that_has_no_outer_loop, 0, 2);
    tcase_add_test(tests, reads_a_bounded_surface);
    tcase_add_loop_test(tests, passes_over_a_surface_that_only_carries_a_loop, 0, 2);
    tcase_add_test(tests, reads_a_plane_with_holes);
    tcase_add_loop_test(tests, reads_a_solid_with_a_void_also_in_a_mirror, 0, 2);
    tcase_add_test(tests, trims_edges_to_their_vertices);
    tcase_add_test(tests, places_nested_instances);
    tcase_add_test(tests, places_assembled_solids);
    tcase_add_test(tests, adds_each_member_of_groups_once);
    tcase_add_loop_test(tests, names_the_entity_at_fault, 0, COUNT_OF(faults));
    tcase_add_test(tests, refuses_bad_transforms);
    tcase_add_test(tests, bounds_nesting_and_instancing);
    tcase_add_test(tests, survives_the_failure_of_any_allocation);
    suite_add_tcase(suite, tests);
    return suite;
}
