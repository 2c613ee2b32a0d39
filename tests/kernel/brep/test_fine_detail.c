/* Edges and slits that are finer than the tolerance or the gap: in sewing, at poles and in finished faces. */
#include "kernel/curve/curve.h"
#include "tests/kernel/brep/workshop.h"
#include "tests/support/suites.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    CORNERS = 8,
    USUAL_SEEDS = 200
};

static double draw(uint64_t *state, double low, double high)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (double)(*state >> 11U) / 0x1p53;
}

/* A face with edges and vertices of its own. */
static void add_polygon(ssi_builder *builder, const vec3 *corners, size_t count, vec3 normal, vec3 shift)
{
    size_t vertices[CORNERS];
    ssi_coedge_input coedges[CORNERS];
    for (size_t i = 0; i < count; ++i)
        vertices[i] =
            vertex_at(builder, corners[i].x + shift.x, corners[i].y + shift.y, corners[i].z + shift.z);
    for (size_t i = 0; i < count; ++i)
        coedges[i] = along(line_between(builder, vertices[i], vertices[(i + 1) % count]));
    add_face_with_sense(builder, plane_through(builder, add(corners[0], shift), normal), SSI_LOOPS_UNORIENTED,
                        1, &(ssi_loop_input){count, coedges, true});
}

/* The faces of a prism of height 1, in a drawn order. One in three is moved by up to `shake` each way. */
static ssi_model *loose_prism(const vec3 outline[CORNERS], double shake, uint64_t *state)
{
    ssi_builder *builder = new_builder();
    const size_t start = (size_t)draw(state, 0, CORNERS + 2), stride = draw(state, 0, 1) < 0.5 ? 3 : 7;
    for (size_t i = 0; i < CORNERS + 2; ++i) {
        const size_t k = (start + stride * i) % (CORNERS + 2);
        const double reach = draw(state, 0, 3) < 1 ? shake : 0;
        const double x = draw(state, -reach, reach), y = draw(state, -reach, reach);
        const vec3 shift = {x, y, draw(state, -reach, reach) + (k == CORNERS)};
        const vec3 from = outline[k % CORNERS], to = outline[(k + 1) % CORNERS];
        if (k >= CORNERS)
            add_polygon(builder, outline, CORNERS, Z_AXIS, shift);
        else
            add_polygon(builder, (const vec3[]){from, to, add(to, Z_AXIS), add(from, Z_AXIS)}, 4,
                        cross(sub(to, from), Z_AXIS), shift);
    }
    return finish(builder);
}

static void expect_sewn(ssi_model *loose, double gap, double volume, bool may_stay_open)
{
    ssi_model *sewn = NULL;
    ssi_error error;
    ck_assert_msg(ssi_model_sew(loose, gap, NULL, &sewn, &error) == SSI_OK, "%s", error.message);
    ck_assert_msg(ssi_model_check(sewn, &error) == SSI_OK, "%s", error.message);
    const size_t solids = may_stay_open && !sewn->shells->closed ? 0 : 1;
    ck_assert_uint_eq(ssi_model_solid_count(sewn), solids);
    ck_assert_double_eq_tol(ssi_model_volume(sewn), (double)solids * volume, 10 * gap);
    ck_assert_double_eq_tol(ssi_model_area(sewn), ssi_model_area(loose), 10 * gap);
    for (size_t i = 0; i < ssi_model_edge_count(sewn); ++i)
        ck_assert_uint_ne(ssi_model_edge(sewn, i)->start, ssi_model_edge(sewn, i)->end);
    ssi_model_free(sewn);
    ssi_model_free(loose);
}

START_TEST(the_sides_of_a_slit_keep_their_own_partners)
{
    uint64_t state = 0x9E3779B97F4A7C15U * (uint64_t)(_i + 1);
    const double width = 1e-5;
    const vec3 outline[CORNERS] = {{0, 0, 0},           {2, 0, 0},   {2, 1, 0}, {1 + width, 1, 0},
                                   {1 + width, 0.5, 0}, {1, 0.5, 0}, {1, 2, 0}, {0, 2, 0}};
    ssi_model *loose = loose_prism(outline, 0, &state);
    expect_sewn(loose, 1e-2, 3, false);
}
END_TEST

/* The faces that are in place are sewn first, and then the others bring the ends of a short edge together. At
 * odd seeds a narrow face may have moved by its own width, and so onto the wrong neighbour. */
START_TEST(a_short_edge_collapses_whole)
{
    uint64_t state = 0x9E3779B97F4A7C15U * (uint64_t)(_i + 1);
    const double gap = 1e-3, cut = gap * draw(&state, 0.05, 0.3), far = 1 - cut;
    const vec3 outline[CORNERS] = {{cut, 0, 0}, {far, 0, 0}, {1, cut, 0}, {1, far, 0},
                                   {far, 1, 0}, {cut, 1, 0}, {0, far, 0}, {0, cut, 0}};
    expect_sewn(loose_prism(outline, _i % 2 ? gap / 8 : cut / 4, &state), gap, 1, _i % 2);
}
END_TEST

/* An eighth of a ball, with a vertex that misses the pole along one of its edges. */
START_TEST(an_edge_may_pass_its_pole_a_little)
{
    const int step = _i / 4;
    const double miss = 2e-8 * pow(1.3, step), turn = _i % 2 ? PI : PI / 2;
    const vec3 out = {cos(turn), sin(turn), 0};
    ssi_builder *builder = new_builder();
    const size_t east = vertex_at(builder, 15, 0, 0), other = vertex_at(builder, 15 * out.x, 15 * out.y, 0);
    const size_t top = vertex_at(builder, -miss, 0, 15);
    const size_t rim = arc_between(builder, ORIGIN, Z_AXIS, 15, east, other);
    const size_t up = arc_between(builder, ORIGIN, cross(out, Z_AXIS), 15, other, top);
    const ssi_coedge_input down =
        _i % 4 < 2 ? along(arc_between(builder, ORIGIN, Y_AXIS, 15, top, east))
                   : against(arc_between(builder, ORIGIN, scale(Y_AXIS, -1), 15, east, top));
    add_face(builder, endless(builder, analytic(SSI_SPHERE, 15, 0)), false,
             LOOPS(LOOP(along(rim), along(up), down)));
    ssi_model *model = finish(builder);
    ck_assert_uint_eq(ssi_model_face_count(model), 1);
    assert_near(ssi_model_area(model), 225 * turn, 1e-6);
    ssi_model_free(model);
}
END_TEST

/* A triangle in the corner of a torus's domain, with its tip cut off by an edge far below the tolerance. */
static ssi_model *tipped_triangle(void)
{
    ssi_definition torus = analytic(SSI_TORUS, 3, 1);
    torus.analytic.domain[0][1] = torus.analytic.domain[1][1] = 2 * PI;
    const double top = 2 * PI, low = top - 3e-8;
    ssi_builder *builder = NULL;
    size_t surface = 0;
    ck_assert_int_eq(
        ssi_builder_create(&(ssi_options){.size = sizeof(ssi_options), .tolerance = 1e-9}, &builder, NULL),
        SSI_OK);
    ck_assert_int_eq(ssi_builder_add_surface(builder, &torus, false, &surface, NULL), SSI_OK);
    add_face_with_sense(builder, surface, SSI_LOOPS_BY_SURFACE,
                        LOOPS(LOOP(drawn(builder, 6, top, 5, top), drawn(builder, 5, top, 5, 6),
                                   drawn(builder, 5, 6, 6, low), drawn(builder, 6, low, 6, top))));
    return finish(builder);
}

/* With 1, a p-curve is missing, and with 2 the loop runs backwards; the face is then built as any other. */
START_TEST(finished_loops_are_kept_or_else_built)
{
    ssi_model *model = tipped_triangle();
    const ssi_loop *loop = model->faces->loops;
    ck_assert_uint_eq(loop->count, 4);
    ssi_builder *builder = new_builder();
    size_t surface = 0;
    ck_assert_int_eq(ssi_builder_add_surface(builder, model->faces->definition, false, &surface, NULL),
                     SSI_OK);
    for (size_t i = 0; i < model->vertex_count; ++i)
        (void)vertex_at(builder, model->vertices[i].xyz[0], model->vertices[i].xyz[1],
                        model->vertices[i].xyz[2]);
    ssi_coedge_input coedges[4];
    for (size_t i = 0; i < 4; ++i) {
        const ssi_coedge *own = &loop->coedges[_i == 2 ? 3 - i : i];
        const ssi_edge *edge = &model->edges[own->edge];
        coedges[i] = (ssi_coedge_input){0, own->reversed != (_i == 2),
                                        _i == 1 && i == 1 ? (ssi_spline){0} : own->pcurve};
        ck_assert_int_eq(ssi_builder_add_edge(builder,
                                              &(ssi_edge_input){edge->start, edge->end, .curve = edge->curve},
                                              &coedges[i].edge, NULL),
                         SSI_OK);
    }
    add_face_with_sense(builder, surface, SSI_LOOPS_FINISHED, 1, &(ssi_loop_input){4, coedges, true});
    ssi_model *copy = finish(builder);
    ck_assert(_i > 0 || copy->faces->loops->count == 4);
    assert_near(ssi_model_area(copy), _i == 2 ? 12 * PI * PI - ssi_model_area(model) : ssi_model_area(model),
                1e-6);
    ssi_model_free(copy);
    ssi_model_free(model);
}
END_TEST

Suite *fine_detail_suite(void)
{
    const char *asked = getenv("SSI_SEEDS");
    Suite *suite = suite_create("fine detail");
    TCase *tests = tcase_create("fine detail");
    tcase_add_loop_test(tests, the_sides_of_a_slit_keep_their_own_partners, 0, 12);
    tcase_add_loop_test(tests, a_short_edge_collapses_whole, 0,
                        asked ? (int)strtol(asked, NULL, 10) : USUAL_SEEDS);
    tcase_add_loop_test(tests, an_edge_may_pass_its_pole_a_little, 0, 80);
    tcase_add_loop_test(tests, finished_loops_are_kept_or_else_built, 0, 3);
    suite_add_tcase(suite, tests);
    return suite;
}
