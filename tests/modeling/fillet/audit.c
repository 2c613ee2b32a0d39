#include "tests/modeling/fillet/audit.h"

#include "kernel/brep/model.h"
#include "ssi/query.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

enum {
    SECTIONS = 23
};

/* What the queries and round-off add to a length, and to an angle, that is measured here. */
static const double LENGTH_NOISE = 2e-9;
static const double ANGLE_NOISE = 5e-8;

typedef struct rolling {
    const ssi_model *supports;
    double radius;
    ssi_ball_side sides[2];
} rolling;

static rolling rolling_of(const ssi_model *supports, double radius, const char *signs)
{
    return (rolling){supports,
                     radius,
                     {signs[0] == '+' ? SSI_BALL_IN_FRONT : SSI_BALL_BEHIND,
                      signs[1] == '+' ? SSI_BALL_IN_FRONT : SSI_BALL_BEHIND}};
}

static ssi_closest closest_to(const ssi_surface *surface, vec3 point)
{
    ssi_closest closest;
    ck_assert_int_eq(
        ssi_closest_on_surface(surface, (const double[]){point.x, point.y, point.z}, NULL, &closest, NULL),
        SSI_OK);
    return closest;
}

static vec3 normal_at(const ssi_surface *surface, const double uv[2], bool reversed, vec3 *point)
{
    double xyz[3], du[3], dv[3];
    ssi_surface_evaluate(surface, uv[0], uv[1], xyz, du, dv);
    *point = vec3_load(xyz);
    return scale(unit(cross(vec3_load(du), vec3_load(dv))), reversed ? -1 : 1);
}

/* Returns the angle between the blend and one support at the contact. */
static double audit_contact(const rolling *roll, const ssi_blend *blend, const ssi_surface *surface, int side,
                            double t)
{
    const ssi_face *face = ssi_model_face(roll->supports, (size_t)side);
    const vec3 contact = curve_point(&blend->contacts[side], t);
    const vec3 centre = curve_point(&blend->spine, t);
    const double allowed = blend->deviation + LENGTH_NOISE;
    double uv[2];
    ssi_spline_evaluate(&blend->pcurves[side], t, uv, NULL);
    vec3 on_support, on_blend;
    const vec3 to_ball =
        normal_at(face->surface, uv, face->reversed != (roll->sides[side] == SSI_BALL_BEHIND), &on_support);
    ck_assert_double_le(distance(on_support, contact), allowed);
    if (blend->pivots[side]) {
        ck_assert_double_eq_tol(distance(contact, centre), roll->radius, TOLERANCE);
        ck_assert_double_eq_tol(closest_to(face->surface, centre).distance, roll->radius, TOLERANCE);
        return 0;
    }
    ck_assert_double_le(distance(add_scaled(on_support, roll->radius, to_ball), centre), TOLERANCE);

    const ssi_closest foot = blend->surface.type == SSI_DEFINITION_NURBS
                                 ? (ssi_closest){.parameter = {t, side}}
                                 : closest_to(surface, contact);
    const vec3 normal =
        normal_at(surface, foot.parameter, blend->reversed != (roll->sides[0] == SSI_BALL_BEHIND), &on_blend);
    ck_assert_double_le(distance(on_blend, contact), allowed);
    ck_assert_double_le(distance(normal, to_ball), blend->angle + ANGLE_NOISE);
    return distance(normal, to_ball);
}

static void audit_blend(const rolling *roll, const ssi_blend *blend, fillet_facts *facts)
{
    ssi_surface *surface = NULL;
    ck_assert_int_eq(ssi_surface_create(&blend->surface, NULL, &surface, NULL), SSI_OK);
    ck_assert_double_le(blend->deviation, TOLERANCE);
    double domain[2][2];
    ssi_surface_domain(surface, domain);
    for (int i = 0; i < SECTIONS; ++i) {
        const double share = (i + 0.41) / SECTIONS;
        for (int side = 0; side < 2; ++side)
            facts->angle = greater(facts->angle, audit_contact(roll, blend, surface, side,
                                                               curve_parameter(&blend->spine, share)));
        double inside[3];
        ssi_surface_evaluate(surface, domain[0][0] + share * (domain[0][1] - domain[0][0]),
                             domain[1][0] + seeded(0, i, 0, 1) * (domain[1][1] - domain[1][0]), inside, NULL,
                             NULL);
        ssi_closest centre;
        ck_assert_int_eq(ssi_closest_on_curve(&blend->spine, inside, NULL, &centre, NULL), SSI_OK);
        if (!blend->pivots[0] && !blend->pivots[1]) {
            ck_assert_double_eq_tol(centre.distance, roll->radius, TOLERANCE);
            continue;
        }
        /* Beside an edge that leans, the point is on its own ball but may be a little inside others. */
        const vec3 own = curve_point(&blend->spine, curve_parameter(&blend->spine, share));
        ck_assert_double_eq_tol(distance(own, vec3_load(inside)), roll->radius, TOLERANCE);
        ck_assert_double_ge(centre.distance, 0.99 * roll->radius);
    }
    const bool analytic = blend->surface.type == SSI_DEFINITION_ANALYTIC;
    facts->tori += analytic && blend->surface.analytic.type == SSI_TORUS;
    facts->cylinders += analytic && blend->surface.analytic.type == SSI_CYLINDER;
    ssi_surface_free(surface);
}

static ssi_model *checked_model(const ssi_fillet *fillet, bool join)
{
    ssi_model *model = NULL;
    ssi_error error;
    ck_assert_msg(ssi_fillet_create_model(fillet, join, NULL, &model, &error) == SSI_OK, "%s", error.message);
    ck_assert_msg(ssi_model_check(model, &error) == SSI_OK, "%s", error.message);
    for (size_t i = 0; i < model->edge_count; ++i) {
        const ssi_edge *edge = &model->edges[i];
        ck_assert_double_le(edge->tolerance, TOLERANCE);
        ck_assert(edge->use_count == 1 ||
                  model_use_is_forward(model, edge->uses[0]) != model_use_is_forward(model, edge->uses[1]));
    }
    return model;
}

static void audit_models(const ssi_fillet *fillet, fillet_facts *facts)
{
    ssi_model *model = checked_model(fillet, false);
    ck_assert_uint_eq(model->face_count, facts->blends);
    facts->shells = model->shell_count;
    facts->area = ssi_model_area(model);
    ssi_model_free(model);

    model = checked_model(fillet, true);
    facts->joined_faces = model->face_count;
    facts->joined_area = ssi_model_area(model);
    size_t shared = 0;
    for (const ssi_edge *edge = model->edges; edge < model->edges + model->edge_count; ++edge) {
        facts->free_edges += edge->use_count == 1;
        shared += edge->use_count == 2 &&
                  strcmp(model->faces[edge->uses[0].face].name, model->faces[edge->uses[1].face].name) != 0;
    }
    /* Along a sharp edge, a blend may have a point for its contact, or meet the next blend. */
    size_t contacts = 0;
    for (size_t i = 0; i < facts->blends; ++i)
        contacts += !ssi_fillet_blend(fillet, i)->pivots[0] + !ssi_fillet_blend(fillet, i)->pivots[1];
    ck_assert_uint_ge(shared, contacts);
    ssi_model_free(model);
}

fillet_facts audit_fillet(ssi_model *supports, double radius, const char *signs)
{
    const rolling roll = rolling_of(supports, radius, signs);
    ssi_fillet *fillet = NULL;
    ssi_error error;
    ck_assert_msg(ssi_fillet_create(supports, radius, roll.sides, NULL, &fillet, &error) == SSI_OK, "%s",
                  error.message);
    fillet_facts facts = {.blends = ssi_fillet_blend_count(fillet)};
    for (size_t i = 0; i < facts.blends; ++i)
        audit_blend(&roll, ssi_fillet_blend(fillet, i), &facts);
    ck_assert_ptr_null(ssi_fillet_blend(fillet, facts.blends));
    audit_models(fillet, &facts);
    ssi_fillet_free(fillet);
    ssi_model_free(supports);
    return facts;
}

vec3 expect_refusal(ssi_model *supports, double radius, const char *signs, const char *words)
{
    const rolling roll = rolling_of(supports, radius, signs);
    ssi_fillet *fillet = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_fillet_create(supports, radius, roll.sides, NULL, &fillet, &error), SSI_BAD_INPUT);
    ck_assert_ptr_null(fillet);
    ck_assert_msg(strstr(error.message, words) != NULL, "%s", error.message);
    char *next = strchr(error.message, '(');
    ck_assert_ptr_nonnull(next);
    double place[3];
    for (int i = 0; i < 3; ++i)
        place[i] = strtod(next + 1, &next);
    ssi_model_free(supports);
    return vec3_load(place);
}
