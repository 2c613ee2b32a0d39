/* Parts of edges and faces, and faces on offset surfaces. */
#include "ssi/builder.h"
#include "tests/exchange/step/fixture.h"
#include "tests/support/suites.h"

#define EAST VERTEX(2, 0, 0)
#define NORTH VERTEX(0, 2, 0)
#define WEST VERTEX(-2, 0, 0)
#define RIM(sense) EDGE(EAST, EAST, CIRCLE(HOME, 2), sense)
#define PART(from, to, parent) "{SUBEDGE(''," from "," to "," parent ")}"
#define CHORD EDGE(WEST, NORTH, LINE(POINT(-2, 0, 0), DIRECTION(1, 1, 0), 1), T)

/* Each is the bound of the disc of radius 2, less the quarter's segment from north to west. */
static const char *const bounds[] = {
    BOUND(USE(PART(WEST, NORTH, RIM(T)), T) "," USE(CHORD, F), T),
    BOUND(USE(PART(NORTH, WEST, RIM(F)), F) "," USE(CHORD, F), T),
    BOUND(USE(PART(NORTH, WEST, USE(RIM(T), F)), F) "," USE(CHORD, F), T),
    BOUND(USE(PART(WEST, NORTH, PART(WEST, WEST, RIM(T))), T) "," USE(CHORD, F), T)};

START_TEST(a_subedge_runs_the_way_of_its_parent)
{
    byte_buffer face = {0};
    ssi_buffer_print(&face,
                     _i % 2 ? "{SUBFACE('',(%s)," DISC(2, 0, T) ")}"
                            : "{ADVANCED_FACE('',(%s)," PLANE(HOME) ",.T.)}",
                     bounds[_i]);
    ssi_model *model = ssi_fixture_read(ssi_fixture_items(face.bytes));
    ck_assert_uint_eq(ssi_model_face_count(model), 1);
    assert_close(ssi_model_area(model), 3 * SSI_PI + 2);
    ssi_model_free(model);
    ssi_buffer_release(&face);
}
END_TEST

START_TEST(a_face_on_an_offset_is_not_written_as_advanced)
{
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 2},
                 points[] = {0, 0, -1, 1, 0, -1, 1, 0, 0, 1, 0, 1, 0, 0, 1};
    const double weights[] = {1, sqrt(0.5), 1, sqrt(0.5), 1};
    const ssi_definition ball = {
        .type = SSI_DEFINITION_REVOLVED,
        .revolved = {{3, 2, 5, knots, points, weights}, .axis = {0, 0, 1}, .range = {0, 2 * SSI_PI}}};
    const ssi_definition offset = {.type = SSI_DEFINITION_OFFSET, .base = &ball, .distance = 1};
    ssi_builder *builder = NULL;
    ssi_model *model = NULL;
    ssi_face_input face = {0};
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_add_surface(builder, &offset, false, &face.surface, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_begin_shell(builder, _i ? SSI_SHELL_OUTER : SSI_SHELL_SHEET, NULL, 0, NULL),
                     SSI_OK);
    ck_assert_int_eq(ssi_builder_add_face(builder, &face, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_finish(builder, &model, NULL), SSI_OK);
    byte_buffer file = {0};
    ssi_step_write(&(step_contents){.model = model}, &file);
    ck_assert(strstr(file.bytes, "OFFSET_SURFACE") && !strstr(file.bytes, "ADVANCED_"));
    ssi_model *copy = ssi_fixture_read(file);
    assert_close(ssi_model_area(copy), 16 * SSI_PI);
    ck_assert_uint_eq(ssi_model_solid_count(copy), (size_t)_i);
    ssi_model_free(copy);
    ssi_model_free(model);
    ssi_builder_free(builder);
}
END_TEST

Suite *rare_entities_suite(void)
{
    Suite *suite = suite_create("rare entities");
    TCase *tests = ssi_scratch_case(suite, "rare entities");
    tcase_add_loop_test(tests, a_subedge_runs_the_way_of_its_parent, 0, COUNT_OF(bounds));
    tcase_add_loop_test(tests, a_face_on_an_offset_is_not_written_as_advanced, 0, 2);
    return suite;
}
