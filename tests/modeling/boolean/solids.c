#include "tests/modeling/boolean/solids.h"

#include <check.h>

enum {
    CIRCLE_POINTS = 9,
    ARC_POINTS = 5,
    WAVE_POINTS = 6,
    SOLID_KINDS = 10
};

static const double TURN = 2 * SSI_PI;
static const double SEWING_GAP = 1e-9;
static const double LINE_KNOTS[] = {0, 0, 1, 1};
static const double CIRCLE_KNOTS[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
static const double CIRCLE[CIRCLE_POINTS][2] = {{1, 0},   {1, 1},  {0, 1},  {-1, 1}, {-1, 0},
                                                {-1, -1}, {0, -1}, {1, -1}, {1, 0}};

#define MUST(call) ck_assert_msg((call) == SSI_OK, "%s", error.message)

static ssi_builder *begin(void)
{
    ssi_builder *builder = NULL;
    ssi_error error;
    MUST(ssi_builder_create(NULL, &builder, &error));
    return builder;
}

static ssi_model *finish(ssi_builder *builder)
{
    ssi_model *model = NULL;
    ssi_error error;
    MUST(ssi_builder_finish(builder, &model, &error));
    ssi_builder_free(builder);
    return model;
}

static ssi_model *finish_solid(ssi_builder *builder)
{
    ssi_model *sheets = finish(builder), *solid = NULL;
    ssi_error error;
    MUST(ssi_model_sew(sheets, SEWING_GAP, NULL, &solid, &error));
    ssi_model_free(sheets);
    ck_assert_uint_eq(ssi_model_solid_count(solid), 1);
    return solid;
}

static void add_face(ssi_builder *builder, ssi_definition definition, const ssi_loop_input *loop)
{
    ssi_face_input face = {.loop_count = loop ? 1 : 0, .loops = loop, .sense = SSI_LOOPS_UNORIENTED};
    ssi_error error;
    MUST(ssi_builder_add_surface(builder, &definition, loop != NULL, &face.surface, &error));
    face.source = face.surface;
    MUST(ssi_builder_add_face(builder, &face, &error));
}

static ssi_definition upright(ssi_analytic_type type, vec3 origin, double radius, double low, double high)
{
    return (ssi_definition){.type = SSI_DEFINITION_ANALYTIC,
                            .analytic = {.type = type,
                                         .origin = {origin.x, origin.y, origin.z},
                                         .axis = {0, 0, 1},
                                         .ref = {1, 0, 0},
                                         .radius = radius,
                                         .domain = {{0, TURN}, {low, high}}}};
}

ssi_model *make_box(vec3 low, vec3 high)
{
    ssi_builder *builder = begin();
    double corners[2][3];
    vec3_store(low, corners[0]);
    vec3_store(high, corners[1]);
    for (int face = 0; face < 6; ++face) {
        const int normal = face / 2;
        ssi_analytic plane = {.type = SSI_PLANE};
        plane.origin[normal] = corners[face % 2][normal];
        plane.axis[normal] = plane.ref[(normal + 1) % 3] = 1;
        for (int i = 0; i < 4; ++i)
            plane.domain[i / 2][i % 2] = corners[i % 2][(normal + 1 + i / 2) % 3];
        add_face(builder, (ssi_definition){.type = SSI_DEFINITION_ANALYTIC, .analytic = plane}, NULL);
    }
    return finish_solid(builder);
}

static void add_disc(ssi_builder *builder, vec3 centre, double radius)
{
    const ssi_edge_input rim = {.start = SSI_NO_INDEX,
                                .end = SSI_NO_INDEX,
                                .shape = {.type = SSI_SHAPE_CIRCLE,
                                          .origin = {centre.x, centre.y, centre.z},
                                          .axis = {0, 0, 1},
                                          .ref = {1, 0, 0},
                                          .radius = radius,
                                          .minor_radius = radius,
                                          .range = {0, TURN}}};
    ssi_coedge_input coedge = {0};
    ssi_error error;
    MUST(ssi_builder_add_edge(builder, &rim, &coedge.edge, &error));
    add_face(builder, upright(SSI_PLANE, centre, 0, 0, 1), &(ssi_loop_input){1, &coedge, true});
}

ssi_model *make_frustum(vec3 base, double bottom, double top, double height)
{
    ssi_builder *builder = begin();
    ssi_definition side = upright(bottom == top ? SSI_CYLINDER : SSI_CONE, base, bottom, 0, height);
    side.analytic.half_angle = atan((top - bottom) / height);
    add_face(builder, side, NULL);
    add_disc(builder, base, bottom);
    if (top > 0)
        add_disc(builder, add(base, (vec3){0, 0, height}), top);
    return finish_solid(builder);
}

ssi_model *make_cylinder(vec3 base, double radius, double height)
{
    return make_frustum(base, radius, radius, height);
}

ssi_model *make_sphere(vec3 centre, double radius)
{
    ssi_builder *builder = begin();
    add_face(builder, upright(SSI_SPHERE, centre, radius, -SSI_PI / 2, SSI_PI / 2), NULL);
    return finish_solid(builder);
}

ssi_model *make_torus(vec3 centre, double radius, double tube)
{
    ssi_builder *builder = begin();
    ssi_definition torus = upright(SSI_TORUS, centre, radius, 0, TURN);
    torus.analytic.minor_radius = tube;
    add_face(builder, torus, NULL);
    return finish_solid(builder);
}

static double circle_weight(int index)
{
    return index % 2 ? sqrt(0.5) : 1;
}

static void add_nurbs(ssi_builder *builder, ssi_nurbs nurbs)
{
    add_face(builder, (ssi_definition){.type = SSI_DEFINITION_NURBS, .nurbs = nurbs}, NULL);
}

/* The line from (radius, z) to (radius, z), turned about z. */
static void add_ring(ssi_builder *builder, const double ends[2][2])
{
    double points[CIRCLE_POINTS][2][3], weights[CIRCLE_POINTS][2];
    for (int i = 0; i < CIRCLE_POINTS; ++i)
        for (int k = 0; k < 2; ++k) {
            vec3_store((vec3){ends[k][0] * CIRCLE[i][0], ends[k][0] * CIRCLE[i][1], ends[k][1]},
                       points[i][k]);
            weights[i][k] = circle_weight(i);
        }
    add_nurbs(builder,
              (ssi_nurbs){
                  {2, 1}, {CIRCLE_POINTS, 2}, {CIRCLE_KNOTS, LINE_KNOTS}, &points[0][0][0], &weights[0][0]});
}

ssi_model *make_nurbs_cylinder(double radius, double height)
{
    ssi_builder *builder = begin();
    const double profile[4][2] = {
        {0, -height / 2}, {radius, -height / 2}, {radius, height / 2}, {0, height / 2}};
    for (int i = 0; i < 3; ++i)
        add_ring(builder, profile + i);
    return finish_solid(builder);
}

double next_random(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    const uint64_t mixed = (*seed ^ *seed >> 31) * 0x9E3779B97F4A7C15U;
    return (double)(mixed >> 11) / 9007199254740992.0;
}

static double random_between(uint64_t *seed, double low, double high)
{
    return low + (high - low) * next_random(seed);
}

static vec3 random_vector(uint64_t *seed, double reach)
{
    double xyz[3];
    for (int i = 0; i < 3; ++i)
        xyz[i] = random_between(seed, -reach, reach);
    return vec3_load(xyz);
}

ssi_model *make_blob(double radius, double roughness, uint64_t *seed)
{
    static const double ARC_KNOTS[] = {0, 0, 0, 1, 1, 2, 2, 2};
    double points[CIRCLE_POINTS][ARC_POINTS][3], weights[CIRCLE_POINTS][ARC_POINTS];
    for (int i = 0; i < CIRCLE_POINTS; ++i)
        for (int k = 0; k < ARC_POINTS; ++k) {
            const vec3 round = {CIRCLE[k][1] * CIRCLE[i][0], CIRCLE[k][1] * CIRCLE[i][1], -CIRCLE[k][0]};
            const vec3 point = scale(add(round, random_vector(seed, CIRCLE[k][1] * roughness)), radius);
            vec3_store(i == CIRCLE_POINTS - 1 ? vec3_load(points[0][k]) : point, points[i][k]);
            weights[i][k] = circle_weight(i) * circle_weight(k);
        }
    ssi_builder *builder = begin();
    add_nurbs(builder, (ssi_nurbs){{2, 2},
                                   {CIRCLE_POINTS, ARC_POINTS},
                                   {CIRCLE_KNOTS, ARC_KNOTS},
                                   &points[0][0][0],
                                   &weights[0][0]});
    return finish_solid(builder);
}

ssi_model *make_wavy_block(uint64_t *seed)
{
    static const double WAVE_KNOTS[] = {0, 0, 0, 0, 1, 2, 3, 3, 3, 3};
    ssi_builder *builder = begin();
    for (int face = 0; face < 5; ++face) {
        double corners[4][3];
        for (int i = 0; i < 4; ++i) {
            corners[i][face / 2] = face % 2 ? 1 : -1;
            corners[i][(face / 2 + 1) % 3] = i / 2 ? 1 : -1;
            corners[i][(face / 2 + 2) % 3] = i % 2 ? 1 : -1;
        }
        add_nurbs(builder, (ssi_nurbs){{1, 1}, {2, 2}, {LINE_KNOTS, LINE_KNOTS}, &corners[0][0], NULL});
    }
    double top[WAVE_POINTS][WAVE_POINTS][3];
    for (int i = 0; i < WAVE_POINTS; ++i)
        for (int k = 0; k < WAVE_POINTS; ++k) {
            const bool inner = i % (WAVE_POINTS - 1) && k % (WAVE_POINTS - 1);
            vec3_store((vec3){0.4 * i - 1, 0.4 * k - 1, inner ? random_between(seed, 0.4, 1.6) : 1},
                       top[i][k]);
        }
    add_nurbs(builder,
              (ssi_nurbs){{3, 3}, {WAVE_POINTS, WAVE_POINTS}, {WAVE_KNOTS, WAVE_KNOTS}, &top[0][0][0], NULL});
    return finish_solid(builder);
}

static void append(ssi_builder *builder, ssi_model *model, const ssi_placement *placement)
{
    ssi_error error;
    MUST(ssi_builder_append(builder, model, placement, NULL, &error));
    ssi_model_free(model);
}

ssi_model *turned(ssi_model *model, vec3 axis, double angle)
{
    const vec3 n = unit(axis);
    ssi_placement placement = {{{0}}};
    for (int i = 0; i < 3; ++i) {
        const vec3 e = {i == 0, i == 1, i == 2};
        const vec3 row = add_scaled(add_scaled(scale(e, cos(angle)), -sin(angle), cross(n, e)),
                                    (1 - cos(angle)) * dot(n, e), n);
        vec3_store(row, placement.matrix[i]);
    }
    ssi_builder *builder = begin();
    append(builder, model, &placement);
    return finish(builder);
}

ssi_model *moved(ssi_model *model, vec3 by)
{
    ssi_builder *builder = begin();
    append(builder, model, &(ssi_placement){{{1, 0, 0, by.x}, {0, 1, 0, by.y}, {0, 0, 1, by.z}}});
    return finish(builder);
}

ssi_model *side_by_side(ssi_model *a, ssi_model *b)
{
    ssi_builder *builder = begin();
    append(builder, a, NULL);
    append(builder, b, NULL);
    return finish(builder);
}

static double random_size(uint64_t *seed, bool aligned)
{
    return aligned ? 0.5 + 0.5 * floor(2 * next_random(seed)) : random_between(seed, 0.4, 1.2);
}

static ssi_model *random_shape(uint64_t *seed, bool aligned)
{
    const int kind = (int)(SOLID_KINDS * next_random(seed));
    double size[3];
    for (int i = 0; i < 3; ++i)
        size[i] = random_size(seed, aligned);
    const vec3 origin = {0, 0, 0}, base = {0, 0, -size[1]};
    switch (kind) {
    case 0:
    case 1:
        return make_box(scale(vec3_load(size), -1), vec3_load(size));
    case 2:
    case 3:
        return make_cylinder(base, size[0], 2 * size[1]);
    case 4:
        return make_frustum(base, size[0], size[2] < size[0] ? size[2] : 0, 2 * size[1]);
    case 5:
        return make_sphere(origin, size[0]);
    case 6:
        return make_torus(origin, size[0] + size[1] / 2, size[1] / 2);
    case 7:
        return make_nurbs_cylinder(size[0], 2 * size[1]);
    case 8:
        return make_blob(size[0], aligned ? 0 : 0.15, seed);
    default:
        return make_wavy_block(seed);
    }
}

ssi_model *random_solid(uint64_t *seed, bool aligned)
{
    ssi_model *model = random_shape(seed, aligned);
    if (!aligned) {
        const vec3 axis = random_vector(seed, 1);
        model = turned(model, axis, random_between(seed, 0, TURN));
        return moved(model, random_vector(seed, 0.6));
    }
    for (int i = 0; i < 2; ++i) {
        const int axis = (int)(3 * next_random(seed));
        model =
            turned(model, (vec3){axis == 0, axis == 1, axis == 2}, TURN / 4 * floor(4 * next_random(seed)));
    }
    const vec3 by = random_vector(seed, 1);
    return moved(model, (vec3){round(by.x) / 2, round(by.y) / 2, round(by.z) / 2});
}
