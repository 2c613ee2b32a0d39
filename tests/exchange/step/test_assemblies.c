/* Units, products and the placing of their instances. */
#include "tests/exchange/step/fixture.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

#define PRODUCT(name)                                                                                        \
    "{PRODUCT_DEFINITION('','',{PRODUCT_DEFINITION_FORMATION('','',{PRODUCT('" name "','',$,())})},$)}"
#define SHAPE_OF(subject) "{PRODUCT_DEFINITION_SHAPE('',''," subject ")}"
#define USAGE(parent, child)                                                                                 \
    SHAPE_OF("{NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',''," PRODUCT(parent) "," PRODUCT(child) ",$)}")
#define MOVE(from, to) "{ITEM_DEFINED_TRANSFORMATION('',''," from "," to ")}"
#define RELATED(first, second, move)                                                                         \
    "{(REPRESENTATION_RELATIONSHIP('',''," first "," second                                                  \
    ") REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(" move ") SHAPE_REPRESENTATION_RELATIONSHIP())}"
#define PLACED(relationship)                                                                                 \
    "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(" relationship "," USAGE("frame", "ball") ")"
#define MAPPED(origin, representation, target)                                                               \
    "{MAPPED_ITEM('',{REPRESENTATION_MAP(" origin "," representation ")}," target ")}"

/* The product "ball", of radius 1 inch, whose representation #1 has the placement #5 at x = 1 inch, and the
 * product "frame", in centimetres, whose #2 has #6 at x = 10 cm, turned a quarter about z. */
static byte_buffer ball_in_frame(const char *frame_items, const char *link)
{
    return ssi_fixture_file(
        "#1=SHAPE_REPRESENTATION('',(#5),%s);\n#2=SHAPE_REPRESENTATION('',(#6%s),%s);\n"
        "#3=ADVANCED_BREP_SHAPE_REPRESENTATION('',(%s),%s);\n#4=SHAPE_REPRESENTATION_RELATIONSHIP('','',#3,#"
        "1);\n"
        "#5=AXIS2_PLACEMENT_3D('',%s,$,$);\n#6=AXIS2_PLACEMENT_3D('',%s,$,%s);\n"
        "#7=SHAPE_DEFINITION_REPRESENTATION(%s,#1);\n#8=SHAPE_DEFINITION_REPRESENTATION(%s,#2);\n#9=%s;",
        CONTEXT(INCH, RADIAN), frame_items, CONTEXT(SI_LENGTH(".CENTI."), RADIAN), SOLID(BALL(1)),
        CONTEXT(INCH, RADIAN), POINT(1, 0, 0), POINT(10, 0, 0), DIRECTION(0, 1, 0), SHAPE_OF(PRODUCT("ball")),
        SHAPE_OF(PRODUCT("frame")), link);
}

static void check_ball(ssi_model *model, vec3 centre, double radius)
{
    ck_assert_uint_eq(ssi_model_solid_count(model), 1);
    assert_close(ssi_model_volume(model), 4 * SSI_PI / 3 * radius * radius * radius);
    const ssi_analytic *sphere = &ssi_model_face(model, 0)->definition->analytic;
    ck_assert_double_le(distance(vec3_load(sphere->origin), centre), 1e-9);
    ssi_model_free(model);
}

static const char *const same_places[][2] = {
    {"", PLACED(RELATED("#1", "#2", MOVE("#5", "#6")))},
    {"", PLACED(RELATED("#2", "#1", MOVE("#6", "#5")))},
    {"", PLACED(RELATED("#2", "#1", MOVE("#5", "#6")))},
    {"", PLACED(RELATED("#3", "#2", MOVE("#5", "#6")))},
    {"", "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION('','',#1,#2," MOVE("#5", "#6") ")"},
    {"," MAPPED("#5", "#1", "#6"), "DRAUGHTING_MODEL('',(" MAPPED("#5", "#1", HOME) "),$)"},
    {"," MAPPED("#5", "#1", "#6"),
     "SHAPE_DEFINITION_REPRESENTATION(" USAGE("frame", "ball") ",{SHAPE_REPRESENTATION('',(" MAPPED(
         "#5", "#1", "#6") "),$)})"},
};

START_TEST(places_a_component_however_the_link_is_written)
{
    ssi_model *model = ssi_fixture_read(ball_in_frame(same_places[_i][0], same_places[_i][1]));
    ck_assert_str_eq(ssi_model_solid(model, 0)->name, "ball");
    check_ball(model, (vec3){100, -25.4, 0}, 25.4);
}
END_TEST

START_TEST(mirrors_and_scales_a_mapped_item)
{
    const char *item = "," MAPPED("#5", "#1",
                                  "{CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',''," DIRECTION(
                                      0, 1, 0) "," DIRECTION(1, 0, 0) "," POINT(0, 0, 1) ",2,$)}");
    check_ball(ssi_fixture_read(ball_in_frame(item, "NOTE()")), (vec3){0, -50.8, 10}, 50.8);
}
END_TEST

START_TEST(reports_the_unit_of_the_faces)
{
    byte_buffer file = ball_in_frame("", same_places[0][1]);
    ssi_model *model = NULL;
    double unit = 0;
    ck_assert_int_eq(ssi_step_read(&file, NULL, &unit, &model, NULL), SSI_OK);
    assert_close(unit, 25.4);
    ssi_model_free(model);
    ssi_buffer_release(&file);
}
END_TEST

#define TRIANGLES "{TESSELLATED_SHAPE_REPRESENTATION('',({TESSELLATED_SOLID('',(),$)}),$)}"

/* A face that is listed again, as for a tolerance, or a plane that is there for construction. */
static const char *const no_more_faces[] = {
    "SHAPE_REPRESENTATION('',(" BALL(1) "),$)",
    "SHAPE_REPRESENTATION_RELATIONSHIP('','',#1,{SHAPE_REPRESENTATION('',(" SHEET(BALL(1)) "," SOLID(
        BALL(1)) ")," CONTEXT(INCH, RADIAN) ")})",
    "CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',(" DISC(5, 0, T) "),$)",
    "SHAPE_REPRESENTATION_RELATIONSHIP('','',#1," TRIANGLES ")",
};

START_TEST(counts_each_face_once)
{
    ssi_model *model = ssi_fixture_read(ball_in_frame("", no_more_faces[_i]));
    ck_assert_uint_eq(ssi_model_face_count(model), 1);
    check_ball(model, (vec3){0, 0, 0}, 25.4);
}
END_TEST

START_TEST(keeps_what_no_representation_lists)
{
    check_ball(ssi_fixture_read(
                   ssi_fixture_file("#1=NOTE(%s,%s);", SOLID(BALL(2)), CONTEXT(SI_LENGTH("$"), RADIAN))),
               (vec3){0, 0, 0}, 2000);
    ssi_model *model = ssi_fixture_read(ball_in_frame("", "NOTE(" DISC(1, 0, T) ")"));
    ck_assert_uint_eq(ssi_model_face_count(model), 2);
    ssi_model_free(model);
}
END_TEST

/* Each level has the one below it `copies` times. */
static byte_buffer nested_levels(int levels, int copies)
{
    byte_buffer text = {0};
    for (int level = 2; level <= levels + 1; ++level) {
        ssi_buffer_print(&text, "#%d=SHAPE_REPRESENTATION('',(#1000", level);
        for (int copy = 0; copy < copies; ++copy)
            ssi_buffer_print(&text, ",{MAPPED_ITEM('%d',{REPRESENTATION_MAP(#1000,#%d)},#1000)}", copy,
                             level - 1);
        ssi_buffer_print(&text, "),$);\n");
    }
    const byte_buffer file =
        ssi_fixture_file("#1=SHAPE_REPRESENTATION('',(%s),$);\n#1000=AXIS2_PLACEMENT_3D('',%s,$,$);\n%s",
                         DISC(1, 0, T), POINT(0, 0, 0), text.bytes);
    ssi_buffer_release(&text);
    return file;
}

START_TEST(bounds_nesting_and_instancing)
{
    ssi_model *deep = ssi_fixture_read(nested_levels(200, 1)), *wide = ssi_fixture_read(nested_levels(3, 5));
    ck_assert_uint_eq(ssi_model_face_count(deep), 1);
    ck_assert_uint_eq(ssi_model_face_count(wide), 125);
    ssi_model_free(deep);
    ssi_model_free(wide);
    ssi_fixture_refuse(nested_levels(300, 1), "nested more than 256 deep");
    ssi_fixture_refuse(nested_levels(60, 2), "faces; the limit is");
}
END_TEST

START_TEST(refuses_assemblies_that_it_cannot_make_whole)
{
    ssi_fixture_refuse(ball_in_frame("," MAPPED("#6", "#2", "#6"), "NOTE()"), "circular reference");
    ssi_fixture_refuse(ball_in_frame("", "DOCUMENT_FILE('nut.STP','','',$,'',$)"),
                       "#9 DOCUMENT_FILE: a part is in another file, \"nut.STP\"");
    ssi_fixture_refuse(ball_in_frame(",{TESSELLATED_SOLID('',(),$)}", "NOTE()"),
                       "tessellated geometry is not supported");
}
END_TEST

START_TEST(survives_each_failed_allocation)
{
    byte_buffer file = ball_in_frame("," DISC(1, 0, T), same_places[0][1]);
    ssi_status status = SSI_NO_MEMORY;
    for (size_t allowed = 0; status == SSI_NO_MEMORY; ++allowed) {
        ration supply;
        ssi_ration_begin(&supply, allowed);
        ssi_options options = SSI_OPTIONS_INIT;
        options.allocator = &supply.allocator;
        ssi_model *model = NULL;
        status = ssi_step_read(&file, &options, NULL, &model, NULL);
        ck_assert(status == SSI_OK ? ssi_model_face_count(model) == 2 : !model);
        ssi_model_free(model);
        ck_assert_uint_eq(supply.live, 0);
    }
    ck_assert_int_eq(status, SSI_OK);
    ssi_buffer_release(&file);
}
END_TEST

Suite *assemblies_suite(void)
{
    Suite *suite = suite_create("assemblies");
    TCase *tests = ssi_scratch_case(suite, "assemblies");
    tcase_add_loop_test(tests, places_a_component_however_the_link_is_written, 0, COUNT_OF(same_places));
    tcase_add_test(tests, mirrors_and_scales_a_mapped_item);
    tcase_add_test(tests, reports_the_unit_of_the_faces);
    tcase_add_loop_test(tests, counts_each_face_once, 0, COUNT_OF(no_more_faces));
    tcase_add_test(tests, keeps_what_no_representation_lists);
    tcase_add_test(tests, bounds_nesting_and_instancing);
    tcase_add_test(tests, refuses_assemblies_that_it_cannot_make_whole);
    tcase_add_test(tests, survives_each_failed_allocation);
    return suite;
}
