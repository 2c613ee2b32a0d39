/* What a host needs to map a result, or a failure, back onto its own model. */
#include "ssi/exchange.h"
#include "ssi/trim.h"
#include "tests/modeling/boolean/solids.h"
#include "tests/support/suites.h"

/* The unit cube at `low`, whose vertices, edges and faces are numbered from `first`. Bit k of a vertex's
 * number is its coordinate k, and edge 3 v + k leaves vertex v along k. */
static ssi_model *numbered_cube(vec3 low, size_t first)
{
    ssi_builder *builder = NULL;
    size_t vertices[8], edges[24] = {0};
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    double corners[8][3];
    for (size_t v = 0; v < 8; ++v) {
        vec3_store(add(low, (vec3){(double)(v & 1), (double)(v >> 1 & 1), (double)(v >> 2)}), corners[v]);
        ck_assert_int_eq(ssi_builder_add_vertex(builder, corners[v], first + v, &vertices[v], NULL), SSI_OK);
    }
    for (size_t i = 0; i < 24; ++i) {
        const size_t v = i / 3, w = v | 1U << i % 3;
        ssi_edge_input edge = {vertices[v], vertices[w], .shape = {SSI_SHAPE_LINE, .range = {0, 1}},
                               .source = first + i};
        vec3_store(vec3_load(corners[v]), edge.shape.origin);
        edge.shape.axis[i % 3] = edge.shape.ref[(i + 1) % 3] = 1;
        ck_assert(v == w || ssi_builder_add_edge(builder, &edge, &edges[i], NULL) == SSI_OK);
    }
    ck_assert_int_eq(ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, NULL, 0, NULL), SSI_OK);
    for (size_t f = 0; f < 6; ++f) {
        const size_t k = f / 2, x = (k + 1) % 3, y = (k + 2) % 3, v = f % 2 << k;
        ssi_definition plane = {SSI_DEFINITION_ANALYTIC, .analytic = {.type = SSI_PLANE}};
        vec3_store(vec3_load(corners[v]), plane.analytic.origin);
        plane.analytic.axis[k] = plane.analytic.ref[x] = 1;
        const ssi_coedge_input sides[4] = {{.edge = edges[3 * v + x]},
                                           {.edge = edges[3 * (v | 1U << x) + y]},
                                           {edges[3 * (v | 1U << y) + x], .reversed = true},
                                           {edges[3 * v + y], .reversed = true}};
        ssi_face_input face = {.reversed = f % 2 == 0,
                               .source = first + f,
                               .loop_count = 1,
                               .loops = &(ssi_loop_input){4, sides, true},
                               .sense = SSI_LOOPS_BY_SURFACE};
        ck_assert_int_eq(ssi_builder_add_surface(builder, &plane, true, &face.surface, NULL), SSI_OK);
        ck_assert_int_eq(ssi_builder_add_face(builder, &face, NULL), SSI_OK);
    }
    ssi_model *cube = NULL;
    ck_assert_int_eq(ssi_builder_finish(builder, &cube, NULL), SSI_OK);
    ssi_builder_free(builder);
    return cube;
}

/* Cube i is numbered from 100 i, and lies at i (0.5, 0.4, 0.3). */
static vec3 cube_place(size_t index)
{
    return scale((vec3){0.5, 0.4, 0.3}, (double)index);
}

static ssi_model *cube(size_t index)
{
    return numbered_cube(cube_place(index), 100 * index);
}

static vec3 corner_of(size_t cube_index, size_t v)
{
    return add(cube_place(cube_index), (vec3){(double)(v & 1), (double)(v >> 1 & 1), (double)(v >> 2)});
}

/* Each part lies on the one that it names. Returns how many edges are new. Cubes from `first_of_b` on are B.
 */
static size_t check_history(const ssi_model *model, size_t first_of_b)
{
    size_t fresh = 0;
    for (size_t i = 0; i < ssi_model_vertex_count(model); ++i) {
        const ssi_vertex *vertex = ssi_model_vertex(model, i);
        ck_assert((vertex->source == SSI_NO_INDEX) == (vertex->operand == SSI_NO_INDEX));
        if (vertex->source == SSI_NO_INDEX)
            continue;
        ck_assert_uint_eq(vertex->operand, vertex->source / 100 >= first_of_b);
        ck_assert_double_le(
            distance(vec3_load(vertex->xyz), corner_of(vertex->source / 100, vertex->source % 100)), 1e-12);
    }
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i) {
        const ssi_edge *edge = ssi_model_edge(model, i);
        ck_assert((edge->source == SSI_NO_INDEX) == (edge->operand == SSI_NO_INDEX));
        fresh += edge->source == SSI_NO_INDEX;
        if (edge->source == SSI_NO_INDEX)
            continue;
        ck_assert_uint_eq(edge->operand, edge->source / 100 >= first_of_b);
        double start[3];
        vec3_store(corner_of(edge->source / 100, edge->source % 100 / 3), start);
        for (size_t k = 0; k < 3; ++k)
            ck_assert(k == edge->source % 100 % 3 ||
                      fabs(ssi_model_vertex(model, edge->end)->xyz[k] - start[k]) < 1e-9);
    }
    for (size_t i = 0; i < ssi_model_face_count(model); ++i)
        ck_assert_uint_eq(ssi_model_face(model, i)->operand,
                          ssi_model_face(model, i)->source / 100 >= first_of_b);
    return fresh;
}

/* A corner of each cube is inside the other, so they meet in a hexagon. */
START_TEST(parts_of_a_result_name_what_they_came_from)
{
    ssi_model *a = cube(0), *b = cube(1), *result = NULL;
    ck_assert_int_eq(ssi_boolean(a, b, (ssi_boolean_operation)_i, NULL, &result, NULL), SSI_OK);
    ck_assert_uint_eq(check_history(result, 1), 6);
    ssi_model_free(result);
    ssi_model_free(b);
    ssi_model_free(a);
}
END_TEST

/* The solids of one operand overlap here, so the union takes two steps. */
START_TEST(history_outlasts_the_steps_of_a_boolean)
{
    const size_t first_of_b = (size_t)_i;
    ssi_model *a = _i == 1 ? cube(0) : side_by_side(cube(0), cube(1));
    ssi_model *b = _i == 1 ? side_by_side(cube(1), cube(2)) : cube(2);
    ssi_model *result = NULL;
    ck_assert_int_eq(ssi_boolean(a, b, SSI_BOOLEAN_UNION, NULL, &result, NULL), SSI_OK);
    ck_assert_uint_ge(check_history(result, first_of_b), 12);
    ssi_model_free(result);
    ssi_model_free(b);
    ssi_model_free(a);
}
END_TEST

static void check_parents(const ssi_model *model, const ssi_model *const operands[2])
{
    for (size_t i = 0; i < ssi_model_face_count(model); ++i) {
        const ssi_face *face = ssi_model_face(model, i);
        ck_assert_uint_eq(ssi_model_face(operands[face->operand], face->parent)->source, face->source);
    }
    for (size_t i = 0; i < ssi_model_vertex_count(model); ++i) {
        const ssi_vertex *vertex = ssi_model_vertex(model, i);
        if (vertex->parent != SSI_NO_INDEX)
            ck_assert_mem_eq(ssi_model_vertex(operands[vertex->operand], vertex->parent)->xyz, vertex->xyz,
                             sizeof vertex->xyz);
    }
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i) {
        const ssi_edge *edge = ssi_model_edge(model, i);
        ck_assert((edge->parent == SSI_NO_INDEX) != (edge->between[0].index == SSI_NO_INDEX));
        size_t matches = 0;
        for (size_t k = 0; k < 4; ++k) {
            const ssi_face *face = ssi_model_face(model, edge->uses[k / 2].face);
            matches +=
                face->operand == edge->between[k % 2].operand && face->parent == edge->between[k % 2].index;
            if (edge->parent != SSI_NO_INDEX)
                matches +=
                    ssi_model_edge(operands[edge->operand], edge->parent)->uses[k % 2].face == face->parent;
        }
        ck_assert_uint_eq(matches, 2);
    }
}

/* The tools have the same sources, and overlap, so they are applied in two steps. */
START_TEST(parents_are_indices_in_the_operands_and_are_written)
{
    ssi_model *a = cube(0),
              *b = side_by_side(moved(cube(0), cube_place(1)), moved(cube(0), (vec3){0.8, -0.3, 0.6}));
    ssi_model *result = NULL;
    ck_assert_int_eq(ssi_boolean(a, b, _i ? SSI_BOOLEAN_CUT : SSI_BOOLEAN_UNION, NULL, &result, NULL),
                     SSI_OK);
    check_parents(result, (const ssi_model *[2]){a, b});
    ssi_bytes bytes;
    ssi_document *document = NULL;
    ck_assert_int_eq(ssi_write_model_to_memory("json", result, NULL, NULL, &bytes, NULL), SSI_OK);
    ck_assert_int_eq(ssi_document_read_memory(bytes.data, bytes.size, "json", NULL, &document, NULL), SSI_OK);
    const ssi_model *read = ssi_document_model(document);
    for (size_t i = 0; i < ssi_model_face_count(result); ++i)
        ck_assert_uint_eq(ssi_model_face(read, i)->parent, ssi_model_face(result, i)->parent);
    for (size_t i = 0; i < ssi_model_edge_count(result); ++i)
        ck_assert_mem_eq(&ssi_model_edge(read, i)->between, &ssi_model_edge(result, i)->between,
                         2 * sizeof(ssi_parent));
    check_parents(read, (const ssi_model *[2]){a, b});
    ssi_document_free(document);
    ssi_bytes_free(&bytes);
    ssi_model_free(result);
    ssi_model_free(b);
    ssi_model_free(a);
}
END_TEST

START_TEST(sewing_keeps_the_sources)
{
    ssi_model *a = cube(1), *sewn = NULL;
    ck_assert_int_eq(ssi_model_sew(a, 1e-6, NULL, &sewn, NULL), SSI_OK);
    ck_assert_uint_eq(check_history(sewn, 2), 0);
    ssi_model_free(sewn);
    ssi_model_free(a);
}
END_TEST

START_TEST(an_error_gives_its_face_and_its_place)
{
    ssi_model *a = cube(1), *b = cube(2), *open = NULL, *result = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_trim(a, b, SSI_KEEP_FRONT, NULL, &open, &error), SSI_OK);
    ck_assert(!error.has_place && error.faces[0] == SSI_NO_INDEX);
    ck_assert_uint_eq(check_history(open, 2), 6);
    ck_assert_int_eq(ssi_boolean(open, b, SSI_BOOLEAN_CUT, NULL, &result, &error), SSI_BAD_INPUT);
    ck_assert(error.has_place && error.faces[1] == SSI_NO_INDEX);
    /* The free edges lie in the faces of the first cube that look towards the second. */
    ck_assert(error.faces[0] == 101 || error.faces[0] == 103 || error.faces[0] == 105);
    double far[3];
    vec3_store(corner_of(1, 7), far);
    ck_assert_double_eq_tol(error.place[(error.faces[0] - 100) / 2], far[(error.faces[0] - 100) / 2], 1e-9);
    ssi_model_free(open);
    ssi_model_free(b);
    ssi_model_free(a);
}
END_TEST

Suite *history_suite(void)
{
    TCase *tests = tcase_create("history");
    tcase_add_loop_test(tests, parts_of_a_result_name_what_they_came_from, 0, 3);
    tcase_add_loop_test(tests, history_outlasts_the_steps_of_a_boolean, 1, 3);
    tcase_add_loop_test(tests, parents_are_indices_in_the_operands_and_are_written, 0, 2);
    tcase_add_test(tests, sewing_keeps_the_sources);
    tcase_add_test(tests, an_error_gives_its_face_and_its_place);
    Suite *suite = suite_create("history");
    suite_add_tcase(suite, tests);
    return suite;
}
