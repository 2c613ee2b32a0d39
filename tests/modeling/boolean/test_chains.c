/* Parts built as a designer does: each operation works on the last result, read back from a file, with tools
 * that line up on a lattice. SSI_SEEDS in the environment asks for more chains. */
#include "ssi/blend.h"
#include "ssi/exchange.h"
#include "ssi/inspect.h"
#include "ssi/primitives.h"
#include "tests/modeling/boolean/audit.h"
#include "tests/support/rounds.h"
#include "tests/support/suites.h"

#include <stdlib.h>

typedef enum chain_family {
    FAMILY_GRID,
    FAMILY_TURNED,  /* The whole scene is turned, and far from the origin. */
    FAMILY_ROUNDED, /* The edges of boxes and cylinders are filleted. */
    FAMILY_LOOSE,   /* Each tool is out of line by 1e-8 to 1e-4. */
    FAMILY_COUNT
} chain_family;

typedef enum tool_kind {
    TOOL_BOX,
    TOOL_CYLINDER,
    TOOL_CONE,
    TOOL_BALL,
    TOOL_RING
} tool_kind;

enum {
    DEFAULT_CHAINS = 2, /* Of each family. */
    STEPS = 8,
    POINTS = 40,
    MOST_EDGES = 12
};

/* About the origin and along z. */
typedef struct tool {
    tool_kind kind;
    vec3 half; /* Of a box. */
    double radius;
    double tube; /* Of a ring, or of a fillet. */
    int turns;   /* Of a third of a turn about (1, 1, 1), each of which takes x to y. */
    vec3 place;
} tool;

static double halves(uint64_t *seed, int least, int most)
{
    return (least + floor(next_random(seed) * (most - least + 1))) / 2;
}

static tool random_tool(uint64_t *seed, chain_family family)
{
    static const tool_kind KINDS[8] = {TOOL_BOX,      TOOL_BOX,  TOOL_CYLINDER, TOOL_CYLINDER,
                                       TOOL_CYLINDER, TOOL_CONE, TOOL_BALL,     TOOL_RING};
    tool made = {.kind = KINDS[(int)(8 * next_random(seed))]};
    double values[6];
    for (int i = 0; i < 6; ++i)
        values[i] = i < 3 ? halves(seed, 1, 5) : halves(seed, -4, 4);
    made.half = vec3_load(values);
    made.place = vec3_load(values + 3);
    made.radius = halves(seed, 2, 4);
    made.tube = made.kind == TOOL_RING                                   ? 0.5
                : family == FAMILY_ROUNDED && made.kind <= TOOL_CYLINDER ? 0.25
                                                                         : 0;
    made.turns = (int)(3 * next_random(seed));
    return made;
}

static bool tool_holds(const tool *shape, vec3 point)
{
    vec3 p = sub(point, shape->place);
    for (int i = 0; i < shape->turns; ++i)
        p = (vec3){p.y, p.z, p.x};
    const double ring = hypot(p.x, p.y);
    if (shape->kind == TOOL_CONE)
        return p.z > 0 && ring < shape->radius * (1 - p.z / shape->half.z);
    if (shape->kind == TOOL_BALL || shape->kind == TOOL_RING)
        return shape->kind == TOOL_BALL ? norm(p) < shape->radius
                                        : hypot(ring - shape->radius, p.z) < shape->tube;
    const vec3 beyond = shape->kind == TOOL_BOX ? sub((vec3){fabs(p.x), fabs(p.y), fabs(p.z)}, shape->half)
                                                : (vec3){ring - shape->radius, -1, fabs(p.z) - shape->half.z};
    return norm((vec3){greater(beyond.x + shape->tube, 0), greater(beyond.y + shape->tube, 0),
                       greater(beyond.z + shape->tube, 0)}) <= shape->tube;
}

static ssi_model *filleted(ssi_model *model, double radius)
{
    ssi_blend_edge edges[MOST_EDGES];
    size_t count = 0;
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i)
        if (ssi_edge_convexity(model, i) == SSI_EDGE_CONVEX)
            edges[count++] = (ssi_blend_edge){i, radius};
    ssi_model *result = NULL;
    ck_assert_int_eq(ssi_fillet_edges(model, edges, count, NULL, &result, NULL), SSI_OK);
    ssi_model_free(model);
    return result;
}

static ssi_model *make_tool(const tool *shape)
{
    const vec3 origin = {0, 0, 0};
    ssi_model *model = shape->kind == TOOL_BOX ? make_box(scale(shape->half, -1), shape->half)
                       : shape->kind == TOOL_CYLINDER
                           ? make_cylinder((vec3){0, 0, -shape->half.z}, shape->radius, 2 * shape->half.z)
                       : shape->kind == TOOL_CONE ? make_frustum(origin, shape->radius, 0, shape->half.z)
                       : shape->kind == TOOL_BALL ? make_sphere(origin, shape->radius)
                                                  : make_torus(origin, shape->radius, shape->tube);
    if (shape->kind <= TOOL_CYLINDER && shape->tube > 0)
        model = filleted(model, shape->tube);
    return moved(turned(model, (vec3){1, 1, 1}, shape->turns * 2 * SSI_PI / 3), shape->place);
}

static vec3 random_vector(uint64_t *seed, double size)
{
    double values[3];
    for (int i = 0; i < 3; ++i)
        values[i] = size * (2 * next_random(seed) - 1);
    return vec3_load(values);
}

/* The turned scene is a half turn about this axis, and then a move. */
static const vec3 SCENE_AXIS = {0.36, 0.48, 0.8};
static const vec3 SCENE_MOVE = {71, -38, 95};

static ssi_model *placed_tool(const tool *shape, chain_family family, uint64_t *seed)
{
    ssi_model *model = make_tool(shape);
    if (family == FAMILY_TURNED)
        return moved(turned(model, SCENE_AXIS, SSI_PI), SCENE_MOVE);
    if (family != FAMILY_LOOSE)
        return model;
    const double error = pow(10, -4 - 4 * next_random(seed));
    model = turned(model, random_vector(seed, 1), error / 3);
    return moved(model, random_vector(seed, error));
}

static ssi_model *read_back(const ssi_model *model, const char *format, double slack)
{
    ssi_bytes bytes;
    ssi_document *document = NULL;
    ssi_model *copy = NULL;
    ssi_error error;
    ck_assert_msg(ssi_write_model_to_memory(format, model, NULL, NULL, &bytes, &error) == SSI_OK, "%s",
                  error.message);
    ck_assert_msg(ssi_document_read_memory(bytes.data, bytes.size, format, NULL, &document, &error) == SSI_OK,
                  "%s", error.message);
    ck_assert_int_eq(ssi_document_create_model(document, NULL, &copy, NULL), SSI_OK);
    ck_assert_msg(ssi_model_check(copy, &error) == SSI_OK, "%s", error.message);
    ck_assert_double_eq_tol(ssi_model_volume(copy), ssi_model_volume(model), slack);
    ssi_document_free(document);
    ssi_bytes_free(&bytes);
    return copy;
}

typedef struct chain {
    chain_family family;
    tool tools[STEPS + 1];
    bool adds[STEPS + 1];
} chain;

/* The tools' own formulas say which points are in the part. */
static void check_points(const chain *design, const ssi_model *part, uint64_t *seed)
{
    for (int i = 0; i < POINTS && ssi_model_solid_count(part) > 0; ++i) {
        vec3 point = random_vector(seed, 3);
        bool inside = false;
        for (int step = 0; step <= STEPS; ++step)
            inside = tool_holds(&design->tools[step], point) ? design->adds[step] : inside;
        if (design->family == FAMILY_TURNED)
            point = add(sub(scale(SCENE_AXIS, 2 * dot(point, SCENE_AXIS)), point), SCENE_MOVE);
        ssi_location location = SSI_ON_BOUNDARY;
        ck_assert_int_eq(
            ssi_model_classify(part, (const double[3]){point.x, point.y, point.z}, NULL, &location, NULL),
            SSI_OK);
        ck_assert_int_eq(location, inside ? SSI_INSIDE : SSI_OUTSIDE);
    }
}

START_TEST(a_chain_of_operations_holds_up_and_reads_back)
{
    uint64_t seed = 7000 + (uint64_t)_i;
    chain design = {(chain_family)(_i % FAMILY_COUNT), {{TOOL_BOX, .half = {3, 2, 1}}}, {true}};
    const double slack = design.family == FAMILY_LOOSE ? 2e-3 : 5e-5;
    ssi_model *part = placed_tool(design.tools, design.family, &seed);
    for (int step = 1; step <= STEPS; ++step) {
        design.tools[step] = random_tool(&seed, design.family);
        design.adds[step] = next_random(&seed) < 0.5;
        ssi_model *cutter = placed_tool(&design.tools[step], design.family, &seed);
        ssi_model *next = combine(part, cutter, design.adds[step] ? SSI_BOOLEAN_UNION : SSI_BOOLEAN_CUT);
        ck_assert_double_eq_tol(ssi_model_volume(next) + combined_volume(part, cutter, SSI_BOOLEAN_COMMON),
                                ssi_model_volume(part) + (design.adds[step] ? ssi_model_volume(cutter) : 0),
                                slack);
        ssi_model_free(cutter);
        ssi_model_free(part);
        part = read_back(next, "json", 1e-9);
        ck_assert_uint_eq(ssi_model_face_count(part), ssi_model_face_count(next));
        ssi_model_free(next);
    }
    check_points(&design, part, &seed);
    if (ssi_model_face_count(part) > 0)
        ssi_model_free(read_back(part, "step", slack));
    ssi_model_free(part);
}
END_TEST

Suite *chains_suite(void)
{
    const char *asked = getenv("SSI_SEEDS");
    const int chains = asked ? (int)strtol(asked, NULL, 10) / 10 + 1 : rounds(DEFAULT_CHAINS);
    Suite *suite = suite_create("chains");
    TCase *tests = tcase_create("chains");
    tcase_add_loop_test(tests, a_chain_of_operations_holds_up_and_reads_back, 0, FAMILY_COUNT * chains);
    suite_add_tcase(suite, tests);
    return suite;
}
