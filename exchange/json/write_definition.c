/* A surface as JSON, in the form that read_document.c reads. */
#include "exchange/json/writer.h"

static void put_nurbs(byte_buffer *out, const ssi_nurbs *nurbs)
{
    ssi_json_put_wholes(out, "degree", nurbs->degree, 2);
    ssi_json_open_list(out, "knots");
    for (size_t i = 0; i < 2; ++i)
        ssi_json_put_numbers(out, NULL, nurbs->knots[i], nurbs->count[i] + nurbs->degree[i] + 1);
    ssi_json_close_list(out);
    ssi_json_open_list(out, "points");
    for (size_t i = 0; i < nurbs->count[0]; ++i)
        ssi_json_put_rows(out, NULL, nurbs->points + 3 * i * nurbs->count[1], nurbs->count[1], 3);
    ssi_json_close_list(out);
    if (nurbs->weights)
        ssi_json_put_rows(out, "weights", nurbs->weights, nurbs->count[0], nurbs->count[1]);
}

static void put_analytic(byte_buffer *out, const ssi_analytic *analytic)
{
    ssi_json_put_numbers(out, "origin", analytic->origin, 3);
    ssi_json_put_numbers(out, "axis", analytic->axis, 3);
    ssi_json_put_numbers(out, "ref", analytic->ref, 3);
    if (analytic->type != SSI_PLANE)
        ssi_json_put_number(out, "radius", analytic->radius);
    if (analytic->type == SSI_CONE)
        ssi_json_put_number(out, "half_angle", analytic->half_angle);
    if (analytic->type == SSI_TORUS)
        ssi_json_put_number(out, "minor_radius", analytic->minor_radius);
    ssi_json_put_box(out, "domain", analytic->domain);
}

void ssi_json_put_definition(byte_buffer *out, const ssi_definition *definition)
{
    ssi_json_put_text(out, "type", ssi_surface_type_name(definition));
    switch (definition->type) {
    case SSI_DEFINITION_NURBS:
        put_nurbs(out, &definition->nurbs);
        break;
    case SSI_DEFINITION_ANALYTIC:
        put_analytic(out, &definition->analytic);
        break;
    case SSI_DEFINITION_REVOLVED:
        ssi_json_put_spline(out, "curve", &definition->revolved.curve);
        ssi_json_put_numbers(out, "origin", definition->revolved.origin, 3);
        ssi_json_put_numbers(out, "axis", definition->revolved.axis, 3);
        ssi_json_put_numbers(out, "angle", definition->revolved.range, 2);
        break;
    case SSI_DEFINITION_EXTRUDED:
        ssi_json_put_spline(out, "curve", &definition->extruded.curve);
        ssi_json_put_numbers(out, "direction", definition->extruded.direction, 3);
        ssi_json_put_numbers(out, "range", definition->extruded.range, 2);
        break;
    case SSI_DEFINITION_OFFSET:
        ssi_json_put_number(out, "distance", definition->distance);
        ssi_json_open_object(out, "base");
        ssi_json_put_definition(out, definition->base);
        ssi_json_close_object(out);
        break;
    }
}
