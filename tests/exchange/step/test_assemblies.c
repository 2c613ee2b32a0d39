/* Units, products and the placing of their instances. */
#include "tests/exchange/step/fixture.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"
#include "tests/support/warnings.h"

#define PRODUCT(name)                                                                                        \
    "{PRODUCT_DEFINITION('','',{PRODUCT_DEFINITION_FORMATION('','',{PRODUCT('" name "','',$,())})},$)}"
#define SHAPE_OF(subject) "{PRODUCT_DEFINITION_SHAPE('',''," subject ")}"
#define ASPECT_OF(name) "{PROPERTY_DEFINITION('','',{SHAPE_ASPECT('',''," SHAPE_OF(PRODUCT(name)) ",.T.)})}"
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
    "SHAPE_DEFINITION_REPRESENTATION(" ASPECT_OF("frame") ",{SHAPE_REPRESENTATION('',(" BALL(1) "),$)})",
    /* Saved views. */
    "(DRAUGHTING_MODEL() REPRESENTATION('',(" MAPPED(
        "#5", "#1", "#6") "),$) SHAPE_REPRESENTATION() TESSELLATED_SHAPE_REPRESENTATION())",
    "SHAPE_REPRESENTATION('',(" MAPPED("#5", "#1", "#6") ",{CAMERA_MODEL_D3('',$,$)}),$)",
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

#define SECOND_BALL "{SHAPE_REPRESENTATION('',(" SOLID(BALL(2)) "),$)}"
#define ALSO_PLACED                                                                                          \
    ";#10=" PLACED(RELATED("#1", "#2", MOVE("#5", "#6"))) ";#11=" PLACED(                                    \
        RELATED("#1", "#2", MOVE("#5", HOME)))

static const char *const attached_bodies[] = {
    ASPECT_OF("ball"), "{SHAPE_ASPECT('',''," SHAPE_OF(PRODUCT("ball")) ",.T.)}",
    SHAPE_OF("{COMPOSITE_GROUP_SHAPE_ASPECT('',''," SHAPE_OF(PRODUCT("ball")) ",.T.)}")};

START_TEST(a_body_on_a_shape_aspect_goes_where_its_product_goes)
{
    byte_buffer link = {0};
    ssi_buffer_print(&link, "SHAPE_DEFINITION_REPRESENTATION(%s,%s)%s", attached_bodies[_i], SECOND_BALL,
                     ALSO_PLACED);
    ssi_model *model = ssi_fixture_read(ball_in_frame("", link.bytes));
    ck_assert_uint_eq(ssi_model_solid_count(model), 4);
    ck_assert_uint_eq(ssi_model_face_count(model), 4);
    ck_assert_str_eq(ssi_model_solid(model, 1)->name, "ball");
    ck_assert_double_le(
        distance(vec3_load(ssi_model_face(model, 1)->definition->analytic.origin), (vec3){100, -25.4, 0}),
        1e-9);
    ssi_model_free(model);
    ssi_buffer_release(&link);
}
END_TEST

#define BESIDE_BALL(item)                                                                                    \
    "SHAPE_REPRESENTATION_RELATIONSHIP('','',#1,{SHAPE_REPRESENTATION('',(" item "),$)})"
#define USED(name) "NOTE({NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',''," PRODUCT("frame") "," PRODUCT(name) ",$)})"
#define FILE_OF(product, name)                                                                               \
    "APPLIED_DOCUMENT_REFERENCE({DOCUMENT_FILE('" name "','',$,$,'',$)},'',(" PRODUCT(product) "))"

static const char *const omissions[][2] = {
    {BESIDE_BALL("{TESSELLATED_SOLID('',(),$)}"), "TESSELLATED_SOLID: tessellated geometry is passed over\n"},
    {BESIDE_BALL("{TESSELLATED_SOLID('',()," SOLID(BALL(1)) ")}"), ""},
    {BESIDE_BALL("{POINT_CLOUD_DATASET('',())}"), "POINT_CLOUD_DATASET: this kind of item is not known"},
    {BESIDE_BALL("{GEOMETRIC_CURVE_SET('',(" CIRCLE(HOME, 1) "," CIRCLE(HOME, 2) "))}"),
     "CIRCLE: curves that bound no face are passed over (the first of 2)\n"},
    {BESIDE_BALL("{STYLED_ITEM('',(),$)}," POINT(1, 2, 3)), ""},
    {USED("ball"), "this component has no placement"},
    {USED("glue") ";#10=" FILE_OF("glue", "glue.PDF"), "PRODUCT_DEFINITION: this product has no faces\n"},
    {USED("glue") ";#10=" FILE_OF("ball", "ball.CATPart"), "this product has no faces"}};

START_TEST(warns_of_what_it_passes_over)
{
    byte_buffer file = ball_in_frame("", omissions[_i][0]);
    warning_log log;
    const ssi_options options = options_that_log(&log);
    ssi_model *model = NULL;
    ck_assert_int_eq(ssi_step_read(&file, &options, NULL, &model, NULL), SSI_OK);
    assert_contains(log.text, omissions[_i][1]);
    ck_assert((log.text[0] == '\0') == (omissions[_i][1][0] == '\0'));
    check_ball(model, (vec3){0, 0, 0}, 25.4);
    ssi_buffer_release(&file);
}
END_TEST

static const char *const lost_products[][2] = {
    {USED("nut") ";#10=" FILE_OF("nut", "nut.SLDPRT"), "in another file, \"nut.SLDPRT\""},
    {USED("nut") ";#10=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('nut.jt',$,$,({DOCUMENT_FILE('17','',$,$,''"
                 ",$)}))",
     "in another file, \"nut.jt\""},
    {"NOTE({NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',''," PRODUCT(
         "frame") ",{PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('','',{PRODUCT('','',$,())},$,({DOCUMENT('"
                  "nut','','',$)}))},$)})",
     "in another file, \"nut\""},
    {"SHAPE_DEFINITION_REPRESENTATION(" SHAPE_OF(
         PRODUCT("nut")) ",{SHAPE_REPRESENTATION('',({COMPLEX_TRIANGULATED_FACE('',$,0,(),$)}),$)})",
     "tessellated geometry is not supported"},
    {"SHAPE_DEFINITION_REPRESENTATION(" ASPECT_OF("frame") "," TRIANGLES ")",
     "tessellated geometry is not supported"}};

START_TEST(refuses_to_lose_a_product)
{
    ssi_fixture_refuse(ball_in_frame("", lost_products[_i][0]), lost_products[_i][1]);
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
    tcase_add_loop_test(tests, a_body_on_a_shape_aspect_goes_where_its_product_goes, 0,
                        COUNT_OF(attached_bodies));
    tcase_add_loop_test(tests, warns_of_what_it_passes_over, 0, COUNT_OF(omissions));
    tcase_add_loop_test(tests, refuses_to_lose_a_product, 0, COUNT_OF(lost_products));
    tcase_add_test(tests, bounds_nesting_and_instancing);
    tcase_add_test(tests, refuses_assemblies_that_it_cannot_make_whole);
    tcase_add_test(tests, survives_each_failed_allocation);
    return suite;
}
