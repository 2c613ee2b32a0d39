#include "tests/modeling/tessellate/shapes.h"

#include <check.h>

enum {
    AUDIT_STEPS = 6,
    MOST_LOOPS = 8
};

#define REQUIRE(call) ck_assert_msg((call) == SSI_OK, "%s", error.message)

ssi_definition upright(ssi_analytic_type type, double radius, double second, double low, double high)
{
    const bool flat = type == SSI_PLANE;
    return (ssi_definition){.type = SSI_DEFINITION_ANALYTIC,
                            .analytic = {type,
                                         {0, 0, 0},
                                         {0, 0, 1},
                                         {1, 0, 0},
                                         radius,
                                         second,
                                         second,
                                         {{flat ? low : 0, flat ? high : 2 * SSI_PI}, {low, high}}}};
}

static ssi_model *finish(ssi_builder *builder)
{
    ssi_model *model = NULL;
    ssi_error error;
    REQUIRE(ssi_builder_finish(builder, &model, &error));
    ssi_builder_free(builder);
    return model;
}

ssi_model *sheet_of(const ssi_definition *surface, const ssi_spline *loops, size_t count)
{
    ssi_builder *builder = NULL;
    ssi_error error;
    ssi_coedge_input coedges[MOST_LOOPS];
    ssi_loop_input inputs[MOST_LOOPS];
    for (size_t i = 0; i < count; ++i) {
        coedges[i] = (ssi_coedge_input){SSI_NO_INDEX, false, loops[i]};
        inputs[i] = (ssi_loop_input){1, &coedges[i], i == 0};
    }
    ssi_face_input face = {.loop_count = count, .loops = inputs, .sense = SSI_LOOPS_UNORIENTED};
    REQUIRE(ssi_builder_create(NULL, &builder, &error));
    REQUIRE(ssi_builder_add_surface(builder, surface, false, &face.surface, &error));
    REQUIRE(ssi_builder_add_face(builder, &face, &error));
    return finish(builder);
}

static void add_rimmed_face(ssi_builder *builder, ssi_definition surface, vec3 origin, bool reversed,
                            const ssi_coedge_input *rims, size_t count)
{
    ssi_error error;
    const ssi_loop_input loops[2] = {{1, rims, false}, {1, rims + 1, false}};
    ssi_face_input face = {.reversed = reversed, .loop_count = count, .loops = loops};
    vec3_store(origin, surface.analytic.origin);
    REQUIRE(ssi_builder_add_surface(builder, &surface, true, &face.surface, &error));
    REQUIRE(ssi_builder_add_face(builder, &face, &error));
}

ssi_model *can_of(vec3 at, double looseness)
{
    ssi_builder *builder = NULL;
    ssi_error error;
    size_t rims[2];
    REQUIRE(ssi_builder_create(NULL, &builder, &error));
    REQUIRE(ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, NULL, 0, &error));
    for (int k = 0; k < 2; ++k) {
        const double radius = 1 + k * looseness;
        const ssi_edge_input edge = {SSI_NO_INDEX, SSI_NO_INDEX,
                                     .shape = {.type = SSI_SHAPE_CIRCLE,
                                               .origin = {at.x, at.y, at.z + k * (2 + looseness)},
                                               .axis = {0, 0, 1},
                                               .ref = {1, 0, 0},
                                               .radius = radius,
                                               .minor_radius = radius,
                                               .range = {k, k + 2 * SSI_PI}}};
        REQUIRE(ssi_builder_add_edge(builder, &edge, &rims[k], &error));
    }
    const ssi_definition plane = upright(SSI_PLANE, 0, 0, -1, 1);
    add_rimmed_face(builder, plane, at, true, &(ssi_coedge_input){.edge = rims[0], .reversed = true}, 1);
    add_rimmed_face(builder, plane, add(at, (vec3){0, 0, 2}), false, &(ssi_coedge_input){.edge = rims[1]}, 1);
    add_rimmed_face(builder, upright(SSI_CYLINDER, 1, 0, 0, 2), at, false,
                    (const ssi_coedge_input[]){{.edge = rims[0]}, {.edge = rims[1], .reversed = true}}, 2);
    return finish(builder);
}

ssi_spline ring_curve(ring *room, double u, double v, double radius, double start)
{
    static const double knots[12] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    static const double weights[9] = {1, M_SQRT1_2, 1, M_SQRT1_2, 1, M_SQRT1_2, 1, M_SQRT1_2, 1};
    for (int k = 0; k < 9; ++k) {
        room->points[2 * k] = u + radius / weights[k] * cos(start + (k % 8) * SSI_PI / 4);
        room->points[2 * k + 1] = v + radius / weights[k] * sin(start + (k % 8) * SSI_PI / 4);
    }
    return (ssi_spline){2, 2, 9, knots, room->points, weights};
}

static bool faces_make_the_whole(const ssi_tessellation *tessellation, size_t face_count)
{
    const ssi_triangles *whole = ssi_tessellation_triangles(tessellation);
    size_t corner = 0;
    bool same = true;
    for (size_t face = 0; face < face_count; ++face) {
        const ssi_triangles *own = &ssi_tessellation_face(tessellation, face)->triangles;
        for (size_t i = 0; i < 3 * own->triangle_count; ++i, ++corner)
            same &= whole->tags[corner / 3] == face &&
                    distance(vec3_load(own->points + 3 * (size_t)own->corners[i]),
                             vec3_load(whole->points + 3 * (size_t)whole->corners[corner])) == 0;
    }
    return same && corner == 3 * whole->triangle_count;
}

outcome tessellate_loosely(ssi_model *model, double chord)
{
    ssi_tessellation *tessellation = NULL;
    ssi_error error;
    REQUIRE(ssi_tessellate(model, chord, 0, NULL, &tessellation, &error));
    outcome found = {.triangles = ssi_tessellation_triangles(tessellation)->triangle_count,
                     .reported = ssi_tessellation_deviation(tessellation)};
    ck_assert(audit_tessellation(model, tessellation, AUDIT_STEPS, &found.audit));
    ck_assert(faces_make_the_whole(tessellation, ssi_model_face_count(model)));
    ck_assert_double_le(found.audit.excess, 1e-3 * chord);
    ck_assert_uint_eq(found.audit.collapsed, 0);
    ssi_tessellation_free(tessellation);
    ssi_model_free(model);
    return found;
}

outcome tessellate_soundly(ssi_model *model, double chord)
{
    const outcome found = tessellate_loosely(model, chord);
    ck_assert_double_le(found.reported, chord);
    ck_assert_double_le(found.audit.deviation, chord);
    ck_assert_uint_eq(found.audit.against_normal, 0);
    ck_assert_uint_eq(found.audit.non_manifold_edges, 0);
    return found;
}
