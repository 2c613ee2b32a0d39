/* Threads and coils, whose turns lie close beside each other, are built from edges in space alone, written
 * and read back. SSI_SEEDS in the environment asks for more seeds. */
#include "kernel/base/geometry_check.h"
#include "kernel/curve/curve.h"
#include "ssi/builder.h"
#include "ssi/exchange.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    CORNERS = 3,
    MOST_TURNS = 50,
    MOST_POINTS = 1024,
    USUAL_SEEDS = 10
};

/* The point (r, z) of the profile sweeps the curve (r x(t), r y(t), z + h(t)), for a spine (x, y, h). */
typedef struct sweep {
    size_t degree, count;
    double knots[MOST_POINTS + SSI_MAX_DEGREE + 1];
    double spine[3 * MOST_POINTS];
    double profile[CORNERS][2];
} sweep;

static double draw(uint64_t *state, double low, double high)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (double)(*state >> 11U) / 0x1p53;
}

/* A spline of high degree with full knots has up to two turns in one Bezier patch. */
static void draw_sweep(int seed, sweep *made)
{
    static const size_t degrees[] = {3, 5, 14, 2, 9, 25, 7};
    uint64_t state = 0x9E3779B97F4A7C15U * (uint64_t)(seed + 1);
    const double turns = seed == 0 ? MOST_TURNS : seed == 1 ? 1 : exp(draw(&state, 0, log(MOST_TURNS)));
    const size_t degree = degrees[seed % COUNT_OF(degrees)];
    const size_t repeat = degree > 5 ? degree : 1;
    const size_t spans = (size_t)ceil(turns * draw(&state, 12, 18) / (double)repeat);
    const double pitch = draw(&state, 0.2, 2);
    const double hand = draw(&state, -1, 1) < 0 ? -1 : 1;
    *made = (sweep){.degree = degree};
    made->count = degree + 1 + (spans - 1) * repeat;
    for (size_t i = 0; i <= made->count + degree; ++i) {
        const size_t knot = i <= degree ? 0 : 1 + (i - degree - 1) / repeat;
        made->knots[i] = (double)(knot < spans ? knot : spans);
    }
    for (size_t i = 0; i < made->count; ++i) {
        double along = 0;
        for (size_t k = 1; k <= degree; ++k)
            along += turns * made->knots[i + k] / (double)(degree * spans);
        const double angle = hand * FULL_TURN * along;
        vec3_store((vec3){cos(angle), sin(angle), pitch * along}, made->spine + 3 * i);
    }
    const double radius = pitch * draw(&state, 2, 12);
    const double width = pitch * draw(&state, 0.3, 0.95);
    const double profile[CORNERS][2] = {
        {radius, 0},
        {radius + draw(&state, -1, 1) * width / 2 + copysign(width, hand), width / 2},
        {radius, width}};
    memcpy(made->profile, profile, sizeof profile);
}

static vec3 swept_point(const sweep *shape, size_t corner, size_t index)
{
    const double *at = shape->profile[corner % CORNERS];
    const vec3 spine = vec3_load(shape->spine + 3 * index);
    return (vec3){at[0] * spine.x, at[0] * spine.y, at[1] + spine.z};
}

/* The profile's first moment times the integral of x y' - y x', by Gauss's rule of two points. */
static double true_volume(const sweep *shape)
{
    const ssi_spline spine = {3, shape->degree, shape->count, shape->knots, shape->spine, NULL};
    const int per_span = 16 * (int)shape->degree;
    double swept = 0;
    for (int i = 0; i < 2 * per_span * (int)curve_high(&spine); ++i) {
        const int step = i / 2;
        const double t = (step + 0.5 + (i % 2 ? 0.5 : -0.5) / sqrt(3)) / per_span;
        double point[3], tangent[3];
        ssi_spline_evaluate(&spine, t, point, tangent);
        swept += (point[0] * tangent[1] - point[1] * tangent[0]) / (2 * per_span);
    }
    const double(*at)[2] = shape->profile;
    return fabs(swept * (at[1][0] - at[0][0])) * at[2][1] / 2 * (at[0][0] + at[1][0] + at[2][0]) / 3;
}

static size_t add_edge(ssi_builder *builder, size_t start, size_t end, ssi_spline curve)
{
    size_t edge = 0;
    ck_assert_int_eq(
        ssi_builder_add_edge(builder, &(ssi_edge_input){start, end, .curve = curve}, &edge, NULL), SSI_OK);
    return edge;
}

static void add_face(ssi_builder *builder, const ssi_definition *definition, bool reversed,
                     ssi_loop_input loop)
{
    ssi_face_input face = {
        .reversed = reversed, .loop_count = 1, .loops = &loop, .sense = SSI_LOOPS_UNORIENTED};
    ck_assert_int_eq(ssi_builder_add_surface(builder, definition, true, &face.surface, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_add_face(builder, &face, NULL), SSI_OK);
}

/* For each corner: its helix, and the side of each end cap that starts there. */
static void add_edges(ssi_builder *builder, const sweep *shape, size_t helices[CORNERS],
                      size_t sides[2][CORNERS])
{
    size_t vertices[2][CORNERS];
    double points[3 * MOST_POINTS];
    for (size_t k = 0; k < CORNERS; ++k) {
        for (size_t i = 0; i < shape->count; ++i)
            vec3_store(swept_point(shape, k, i), points + 3 * i);
        for (size_t end = 0; end < 2; ++end)
            ck_assert_int_eq(ssi_builder_add_vertex(builder, points + 3 * end * (shape->count - 1), 0,
                                                    &vertices[end][k], NULL),
                             SSI_OK);
        helices[k] = add_edge(builder, vertices[0][k], vertices[1][k],
                              (ssi_spline){3, shape->degree, shape->count, shape->knots, points, NULL});
    }
    for (size_t end = 0; end < 2; ++end)
        for (size_t k = 0; k < CORNERS; ++k) {
            vec3_store(swept_point(shape, k, end * (shape->count - 1)), points);
            vec3_store(swept_point(shape, k + 1, end * (shape->count - 1)), points + 3);
            sides[end][k] = add_edge(builder, vertices[end][k], vertices[end][(k + 1) % CORNERS],
                                     (ssi_spline){3, 1, 2, (const double[]){0, 0, 1, 1}, points, NULL});
        }
}

static void add_faces(ssi_builder *builder, const sweep *shape)
{
    size_t helices[CORNERS], sides[2][CORNERS];
    add_edges(builder, shape, helices, sides);
    for (size_t k = 0; k < CORNERS; ++k) {
        double points[6 * MOST_POINTS];
        for (size_t i = 0; i < 2 * shape->count; ++i)
            vec3_store(swept_point(shape, k + i % 2, i / 2), points + 3 * i);
        const ssi_definition flank = {.type = SSI_DEFINITION_NURBS,
                                      .nurbs = {{shape->degree, 1},
                                                {shape->count, 2},
                                                {shape->knots, (const double[]){0, 0, 1, 1}},
                                                points,
                                                NULL}};
        const ssi_coedge_input coedges[] = {{.edge = helices[k]},
                                            {.edge = sides[1][k]},
                                            {.edge = helices[(k + 1) % CORNERS], .reversed = true},
                                            {.edge = sides[0][k], .reversed = true}};
        add_face(builder, &flank, false, (ssi_loop_input){4, coedges, true});
    }
    for (size_t end = 0; end < 2; ++end) {
        const vec3 corner = swept_point(shape, 0, end * (shape->count - 1));
        const vec3 first = sub(swept_point(shape, 1, end * (shape->count - 1)), corner);
        ssi_definition cap = {.type = SSI_DEFINITION_ANALYTIC, .analytic = {SSI_PLANE, .ref = {0, 0, 1}}};
        vec3_store(corner, cap.analytic.origin);
        vec3_store(cross(first, (vec3){0, 0, 1}), cap.analytic.axis);
        const ssi_coedge_input coedges[] = {
            {.edge = sides[end][0]}, {.edge = sides[end][1]}, {.edge = sides[end][2]}};
        add_face(builder, &cap, end == 1, (ssi_loop_input){CORNERS, coedges, true});
    }
}

static void check_model(const ssi_model *model, double volume)
{
    ck_assert_uint_eq(ssi_model_face_count(model), CORNERS + 2);
    ck_assert(ssi_model_shell(model, 0)->closed);
    ck_assert_double_eq_tol(ssi_model_volume(model), volume, 1e-6 * volume);
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i)
        ck_assert_double_le(ssi_model_edge(model, i)->tolerance, 1e-6);
}

START_TEST(a_helical_sweep_is_read_back)
{
    sweep shape;
    draw_sweep(_i, &shape);
    ssi_builder *builder = NULL;
    ssi_model *model = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, NULL, 0, NULL), SSI_OK);
    add_faces(builder, &shape);
    ck_assert_msg(ssi_builder_finish(builder, &model, &error) == SSI_OK, "%s", error.message);
    const double volume = true_volume(&shape);
    check_model(model, volume);
    const char *path = _i % 4 == 3 ? "sweep.json" : "sweep.step";
    ssi_document *document = NULL;
    ck_assert_int_eq(ssi_write_model(path, model, NULL, NULL, NULL), SSI_OK);
    ck_assert_msg(ssi_document_read(path, NULL, &document, &error) == SSI_OK, "%s", error.message);
    check_model(ssi_document_model(document), volume);
    ssi_document_free(document);
    ssi_model_free(model);
    ssi_builder_free(builder);
}
END_TEST

Suite *helical_sweeps_suite(void)
{
    const char *asked = getenv("SSI_SEEDS");
    Suite *suite = suite_create("helical sweeps");
    TCase *tests = ssi_scratch_case(suite, "helical sweeps");
    tcase_add_loop_test(tests, a_helical_sweep_is_read_back, 0,
                        asked ? (int)strtol(asked, NULL, 10) : USUAL_SEEDS);
    return suite;
}
