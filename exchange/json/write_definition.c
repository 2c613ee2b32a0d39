/* A surface as JSON, in the form that read_document.c reads. */
#include "exchange/json/values.h"

static json_t *with_nurbs(json_t *object, const ssi_nurbs *nurbs)
{
    json_t *degrees = json_array(), *knots = json_array(), *points = json_array();
    for (size_t i = 0; i < 2; ++i) {
        degrees = ssi_json_and(degrees, ssi_json_whole(nurbs->degree[i]));
        knots =
            ssi_json_and(knots, ssi_json_numbers(nurbs->knots[i], nurbs->count[i] + nurbs->degree[i] + 1));
    }
    for (size_t i = 0; i < nurbs->count[0]; ++i)
        points =
            ssi_json_and(points, ssi_json_rows(nurbs->points + 3 * i * nurbs->count[1], nurbs->count[1], 3));
    object = ssi_json_with(ssi_json_with(object, "degree", degrees), "knots", knots);
    object = ssi_json_with(object, "points", points);
    if (!nurbs->weights)
        return object;
    return ssi_json_with(object, "weights", ssi_json_rows(nurbs->weights, nurbs->count[0], nurbs->count[1]));
}

static json_t *with_analytic(json_t *object, const ssi_analytic *analytic)
{
    object = ssi_json_with(object, "origin", ssi_json_numbers(analytic->origin, 3));
    object = ssi_json_with(object, "axis", ssi_json_numbers(analytic->axis, 3));
    object = ssi_json_with(object, "ref", ssi_json_numbers(analytic->ref, 3));
    if (analytic->type != SSI_PLANE)
        object = ssi_json_with(object, "radius", ssi_json_number(analytic->radius));
    if (analytic->type == SSI_CONE)
        object = ssi_json_with(object, "half_angle", ssi_json_number(analytic->half_angle));
    if (analytic->type == SSI_TORUS)
        object = ssi_json_with(object, "minor_radius", ssi_json_number(analytic->minor_radius));
    return ssi_json_with(object, "domain", ssi_json_box(analytic->domain));
}

static json_t *with_revolved(json_t *object, const ssi_revolved *revolved)
{
    object = ssi_json_with(object, "curve", ssi_json_from_spline(&revolved->curve));
    object = ssi_json_with(object, "origin", ssi_json_numbers(revolved->origin, 3));
    object = ssi_json_with(object, "axis", ssi_json_numbers(revolved->axis, 3));
    return ssi_json_with(object, "angle", ssi_json_numbers(revolved->range, 2));
}

static json_t *with_extruded(json_t *object, const ssi_extruded *extruded)
{
    object = ssi_json_with(object, "curve", ssi_json_from_spline(&extruded->curve));
    object = ssi_json_with(object, "direction", ssi_json_numbers(extruded->direction, 3));
    return ssi_json_with(object, "range", ssi_json_numbers(extruded->range, 2));
}

json_t *ssi_json_from_definition(const ssi_definition *definition)
{
    json_t *object = ssi_json_with(json_object(), "type", json_string(ssi_surface_type_name(definition)));
    switch (definition->type) {
    case SSI_DEFINITION_NURBS:
        return with_nurbs(object, &definition->nurbs);
    case SSI_DEFINITION_ANALYTIC:
        return with_analytic(object, &definition->analytic);
    case SSI_DEFINITION_REVOLVED:
        return with_revolved(object, &definition->revolved);
    case SSI_DEFINITION_EXTRUDED:
        return with_extruded(object, &definition->extruded);
    case SSI_DEFINITION_OFFSET:
        break;
    }
    object = ssi_json_with(object, "distance", ssi_json_number(definition->distance));
    return ssi_json_with(object, "base", ssi_json_from_definition(definition->base));
}
