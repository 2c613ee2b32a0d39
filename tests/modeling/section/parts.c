#include "tests/modeling/section/parts.h"

#include <check.h>

enum {
    MOST_COEDGES = 8
};

#define REQUIRE(call)                                                                                        \
    do {                                                                                                     \
        ssi_error error;                                                                                     \
        const ssi_status status = (call);                                                                    \
        ck_assert_msg(status == SSI_OK, "%s", error.message);                                                \
    } while (0)

static const double CUBIC_KNOTS[] = {0, 0, 0, 0, 1, 1, 1, 1};
static const double LINEAR_KNOTS[] = {0, 0, 1, 1};

ssi_builder *begin_part(void)
{
    ssi_builder *builder = NULL;
    REQUIRE(ssi_builder_create(NULL, &builder, &error));
    return builder;
}

ssi_model *finish_part(ssi_builder *builder)
{
    ssi_model *model = NULL;
    REQUIRE(ssi_builder_finish(builder, &model, &error));
    ssi_builder_free(builder);
    return model;
}

static ssi_definition analytic_at(ssi_analytic_type type, vec3 origin, vec3 axis, double radius)
{
    ssi_definition surface = {.type = SSI_DEFINITION_ANALYTIC, .analytic = {.type = type, .radius = radius}};
    vec3_store(origin, surface.analytic.origin);
    vec3_store(axis, surface.analytic.axis);
    vec3_store(fabs(unit(axis).x) < 0.9 ? (vec3){1, 0, 0} : (vec3){0, 1, 0}, surface.analytic.ref);
    return surface;
}

ssi_definition plane_at(vec3 origin, vec3 normal)
{
    ssi_definition surface = analytic_at(SSI_PLANE, origin, normal, 0);
    for (int k = 0; k < 2; ++k) {
        surface.analytic.domain[k][0] = -10;
        surface.analytic.domain[k][1] = 10;
    }
    return surface;
}

ssi_definition paraboloid(void)
{
    static const double KNOTS[] = {-2, -2, -2, 2, 2, 2};
    static const double POINTS[] = {-2, -2, 8, -2, 0, 0,  -2, 2, 8, 0, -2, 0, 0, 0,
                                    -8, 0,  2, 0,  2, -2, 8,  2, 0, 0, 2,  2, 8};
    return (ssi_definition){.type = SSI_DEFINITION_NURBS,
                            .nurbs = {{2, 2}, {3, 3}, {KNOTS, KNOTS}, POINTS, NULL}};
}

static void add_face(ssi_builder *builder, const ssi_definition *surface, bool unbounded, ssi_face_input face)
{
    REQUIRE(ssi_builder_add_surface(builder, surface, unbounded, &face.surface, &error));
    REQUIRE(ssi_builder_add_face(builder, &face, &error));
}

static size_t add_vertex(ssi_builder *builder, vec3 at)
{
    size_t index = 0;
    REQUIRE(ssi_builder_add_vertex(builder, (const double[]){at.x, at.y, at.z}, 0, &index, &error));
    return index;
}

static size_t add_edge(ssi_builder *builder, const size_t vertices[2], vec3 from, vec3 to, vec3 bow)
{
    double points[12];
    const bool straight = norm(bow) == 0;
    const size_t count = straight ? 2 : 4;
    for (size_t i = 0; i < count; ++i)
        vec3_store(add_scaled(lerp(from, to, (double)i / (double)(count - 1)), i % 3 ? 1 : 0, bow),
                   points + 3 * i);
    const ssi_edge_input edge = {
        .start = vertices[0],
        .end = vertices[1],
        .curve = {3, count - 1, count, straight ? LINEAR_KNOTS : CUBIC_KNOTS, points, NULL}};
    size_t index = 0;
    REQUIRE(ssi_builder_add_edge(builder, &edge, &index, &error));
    return index;
}

static vec3 direction(int axis)
{
    return (vec3){axis == 0, axis == 1, axis == 2};
}

/* Corner i of a block is high along axis k where bit k of i is set. */
static void add_block_face(ssi_builder *builder, const vec3 corners[8], size_t edges[8][3], int axis,
                           int high)
{
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    const int first = high << axis;
    const ssi_coedge_input coedges[4] = {{.edge = edges[first][u]},
                                         {.edge = edges[first | 1 << u][v]},
                                         {.edge = edges[first | 1 << v][u], .reversed = true},
                                         {.edge = edges[first][v], .reversed = true}};
    const ssi_definition plane = plane_at(corners[first], direction(axis));
    add_face(builder, &plane, true,
             (ssi_face_input){.reversed = !high,
                              .loop_count = 1,
                              .loops = &(ssi_loop_input){4, coedges, true},
                              .sense = SSI_LOOPS_BY_SURFACE});
}

void add_block(ssi_builder *builder, vec3 low, vec3 high, double bow)
{
    vec3 corners[8];
    size_t vertices[8];
    size_t edges[8][3] = {{0}};
    REQUIRE(ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, NULL, 0, &error));
    for (int i = 0; i < 8; ++i) {
        corners[i] = (vec3){i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z};
        vertices[i] = add_vertex(builder, corners[i]);
    }
    for (int i = 0; i < 8; ++i)
        for (int k = 0; k < 3; ++k) {
            const int j = i | 1 << k;
            const vec3 out = unit(sub(lerp(corners[i], corners[j], 0.5), lerp(low, high, 0.5)));
            if (j != i)
                edges[i][k] = add_edge(builder, (const size_t[]){vertices[i], vertices[j]}, corners[i],
                                       corners[j], scale(out, bow));
        }
    for (int face = 0; face < 6; ++face)
        add_block_face(builder, corners, edges, face / 2, face % 2);
}

ssi_model *make_block(vec3 low, vec3 high)
{
    ssi_builder *builder = begin_part();
    add_block(builder, low, high, 0);
    return finish_part(builder);
}

ssi_model *make_can(vec3 base, vec3 axis, double radius, double height)
{
    ssi_builder *builder = begin_part();
    REQUIRE(ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, NULL, 0, &error));
    const ssi_definition side = analytic_at(SSI_CYLINDER, base, axis, radius);
    ssi_coedge_input rims[2] = {{.reversed = false}, {.reversed = true}};
    for (int end = 0; end < 2; ++end) {
        ssi_edge_input edge = {.start = SSI_NO_INDEX,
                               .end = SSI_NO_INDEX,
                               .shape = {.type = SSI_SHAPE_CIRCLE,
                                         .radius = radius,
                                         .minor_radius = radius,
                                         .range = {0, 2 * SSI_PI}}};
        const vec3 ref = vec3_load(side.analytic.ref);
        vec3_store(add_scaled(base, end * height, unit(axis)), edge.shape.origin);
        vec3_store(unit(axis), edge.shape.axis);
        vec3_store(unit(add_scaled(ref, -dot(ref, unit(axis)), unit(axis))), edge.shape.ref);
        REQUIRE(ssi_builder_add_edge(builder, &edge, &rims[end].edge, &error));
    }
    add_face(builder, &side, true,
             (ssi_face_input){.loop_count = 2,
                              .loops = (const ssi_loop_input[]){{1, rims, false}, {1, rims + 1, false}}});
    for (int end = 0; end < 2; ++end) {
        const ssi_definition lid = plane_at(add_scaled(base, end * height, unit(axis)), axis);
        const ssi_coedge_input rim = {.edge = rims[end].edge};
        add_face(builder, &lid, true,
                 (ssi_face_input){.reversed = !end,
                                  .loop_count = 1,
                                  .loops = &(ssi_loop_input){1, &rim, true},
                                  .sense = SSI_LOOPS_BY_SURFACE});
    }
    return finish_part(builder);
}

void add_whole(ssi_builder *builder, const ssi_definition *surface)
{
    add_face(builder, surface, false, (ssi_face_input){0});
}

ssi_model *make_ball(vec3 centre, double radius)
{
    ssi_builder *builder = begin_part();
    ssi_definition sphere = analytic_at(SSI_SPHERE, centre, (vec3){0, 0, 1}, radius);
    sphere.analytic.domain[0][1] = 2 * SSI_PI;
    sphere.analytic.domain[1][0] = -SSI_PI / 2;
    sphere.analytic.domain[1][1] = SSI_PI / 2;
    add_whole(builder, &sphere);
    return finish_part(builder);
}

void add_ringed(ssi_builder *builder, const ssi_definition *surface, const ring *rings, size_t count)
{
    ssi_coedge_input coedges[MOST_COEDGES];
    ssi_loop_input loops[MOST_COEDGES];
    for (size_t i = 0; i < count; ++i) {
        const ssi_shape circle = {SSI_SHAPE_CIRCLE, {rings[i].u, rings[i].v, 0},
                                  {0, 0, 1},        {1, 0, 0},
                                  rings[i].radius,  rings[i].radius,
                                  {0, 2 * SSI_PI}};
        coedges[i] = (ssi_coedge_input){.edge = SSI_NO_INDEX};
        REQUIRE(ssi_builder_curve_from_shape(builder, &circle, 2, &coedges[i].pcurve, &error));
        loops[i] = (ssi_loop_input){1, &coedges[i], i == 0};
    }
    add_face(builder, surface, false,
             (ssi_face_input){.loop_count = count, .loops = loops, .sense = SSI_LOOPS_UNORIENTED});
}

ssi_model *make_ringed(const ssi_definition *surface, const ring *rings, size_t count)
{
    ssi_builder *builder = begin_part();
    add_ringed(builder, surface, rings, count);
    return finish_part(builder);
}

ssi_model *make_polygon(const ssi_definition *surface, const double (*corners)[2], size_t count)
{
    ssi_builder *builder = begin_part();
    ssi_coedge_input coedges[MOST_COEDGES];
    double points[MOST_COEDGES][4];
    for (size_t i = 0; i < count; ++i) {
        for (size_t k = 0; k < 4; ++k)
            points[i][k] = corners[(i + k / 2) % count][k % 2];
        coedges[i] = (ssi_coedge_input){SSI_NO_INDEX, false, {2, 1, 2, LINEAR_KNOTS, points[i], NULL}};
    }
    add_face(builder, surface, false,
             (ssi_face_input){.loop_count = 1,
                              .loops = &(ssi_loop_input){count, coedges, true},
                              .sense = SSI_LOOPS_UNORIENTED});
    return finish_part(builder);
}

ssi_model *make_roof(double stray, bool wavy)
{
    ssi_builder *builder = begin_part();
    const vec3 top[2] = {{0, 0, 0}, {3, 0, 0}};
    const vec3 no_bow = {0, 0, 0};
    const size_t ends[2] = {add_vertex(builder, top[0]), add_vertex(builder, top[1])};
    const size_t ridge = add_edge(builder, ends, top[0], top[1], no_bow);
    for (int sign = -1; sign <= 1; sign += 2) {
        const vec3 down = {0, sign, -1};
        const vec3 eaves[2] = {add(top[0], down), add(top[1], down)};
        const size_t feet[2] = {add_vertex(builder, eaves[0]), add_vertex(builder, eaves[1])};
        double points[24];
        for (int i = 0; i < 4; ++i) {
            const double wave = i == 1 || (i == 2 && sign > 0) ? -2 : 3;
            vec3_store((vec3){i, sign * stray * (wavy ? wave * (i % 3 > 0) + 0.2 : 1), 0}, points + 6 * i);
            vec3_store((vec3){i, sign, -1}, points + 6 * i + 3);
        }
        const ssi_definition sheet = {.type = SSI_DEFINITION_NURBS,
                                      .nurbs = {{3, 1}, {4, 2}, {CUBIC_KNOTS, LINEAR_KNOTS}, points, NULL}};
        const ssi_coedge_input coedges[4] = {
            {.edge = ridge},
            {.edge = add_edge(builder, (const size_t[]){ends[1], feet[1]}, top[1], eaves[1], no_bow)},
            {.edge = add_edge(builder, (const size_t[]){feet[1], feet[0]}, eaves[1], eaves[0], no_bow)},
            {.edge = add_edge(builder, (const size_t[]){feet[0], ends[0]}, eaves[0], top[0], no_bow)}};
        add_face(builder, &sheet, false,
                 (ssi_face_input){.reversed = sign > 0,
                                  .loop_count = 1,
                                  .loops = &(ssi_loop_input){4, coedges, true},
                                  .sense = SSI_LOOPS_BY_SURFACE});
    }
    return finish_part(builder);
}
