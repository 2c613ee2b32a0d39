/* Curves and surfaces, each as the entity of its own type. */
#include "exchange/step/writer.h"
#include "kernel/curve/curve.h"

size_t ssi_step_put_point(step_writer *writer, vec3 point)
{
    return ssi_step_put(writer, "CARTESIAN_POINT('',%v)", point);
}

static size_t put_direction(step_writer *writer, vec3 direction)
{
    return ssi_step_put(writer, "DIRECTION('',%v)", unit(direction));
}

static size_t put_unit_vector(step_writer *writer, vec3 direction)
{
    return ssi_step_put(writer, "VECTOR('',%#,1.)", put_direction(writer, direction));
}

size_t ssi_step_put_frame(step_writer *writer, vec3 origin, vec3 axis, vec3 ref)
{
    const size_t point = ssi_step_put_point(writer, origin);
    const size_t z = put_direction(writer, axis);
    const size_t x = put_direction(writer, cross(cross(axis, ref), axis));
    return ssi_step_put(writer, "AXIS2_PLACEMENT_3D('',%#,%#,%#)", point, z, x);
}

size_t ssi_step_put_shape(step_writer *writer, const ssi_shape *shape)
{
    const vec3 origin = vec3_load(shape->origin), axis = vec3_load(shape->axis);
    if (shape->type == SSI_SHAPE_LINE) {
        const size_t point = ssi_step_put_point(writer, origin);
        return ssi_step_put(writer, "LINE('',%#,%#)", point, put_unit_vector(writer, axis));
    }
    const size_t frame = ssi_step_put_frame(writer, origin, axis, vec3_load(shape->ref));
    if (shape->type == SSI_SHAPE_CIRCLE)
        return ssi_step_put(writer, "CIRCLE('',%#,%r)", frame, shape->radius);
    return ssi_step_put(writer, "ELLIPSE('',%#,%r,%r)", frame, shape->radius, shape->minor_radius);
}

size_t ssi_step_put_trimmed_shape(step_writer *writer, const char *name, const ssi_shape *shape)
{
    return ssi_step_put(writer,
                        "TRIMMED_CURVE(%s,%#,(PARAMETER_VALUE(%r)),(PARAMETER_VALUE(%r)),.T.,.PARAMETER.)",
                        name, ssi_step_put_shape(writer, shape), shape->range[0], shape->range[1]);
}

/* Control points are written one after another, so their numbers are consecutive. */
static void print_id_range(step_writer *writer, size_t first, size_t count)
{
    for (size_t i = 0; i < count; ++i)
        ssi_step_print(writer, i > 0 ? ",%#" : "(%#", first + i);
    ssi_step_print(writer, ")");
}

static void print_reals(step_writer *writer, const double *values, size_t count)
{
    for (size_t i = 0; i < count; ++i)
        ssi_step_print(writer, i > 0 ? ",%r" : "(%r", values[i]);
    ssi_step_print(writer, ")");
}

/* The list of distinct knots, or of how often each occurs, and a comma. */
static void print_knots(step_writer *writer, const double *knots, size_t size, bool multiplicities)
{
    for (size_t first = 0, end = 0; first < size; first = end) {
        while (end < size && knots[end] == knots[first])
            ++end;
        ssi_step_print(writer, first > 0 ? "," : "(");
        if (multiplicities)
            ssi_step_print(writer, "%n", end - first);
        else
            ssi_step_print(writer, "%r", knots[first]);
    }
    ssi_step_print(writer, "),");
}

size_t ssi_step_put_spline(step_writer *writer, const char *name, const ssi_spline *spline,
                           const step_parameter_map *map)
{
    const size_t first = writer->last_id + 1, size = spline->count + spline->degree + 1;
    for (size_t i = 0; i < spline->count; ++i) {
        const vec3 point = curve_control(spline, i);
        if (map)
            (void)ssi_step_put(writer, "CARTESIAN_POINT('',(%r,%r))", map->rate[0] * point.x + map->phase[0],
                               map->rate[1] * point.y + map->phase[1]);
        else
            (void)ssi_step_put_point(writer, point);
    }
    const size_t id = ssi_step_begin(writer);
    if (spline->weights)
        ssi_step_print(writer, "(BOUNDED_CURVE() B_SPLINE_CURVE(%n,", spline->degree);
    else
        ssi_step_print(writer, "B_SPLINE_CURVE_WITH_KNOTS(%s,%n,", name, spline->degree);
    print_id_range(writer, first, spline->count);
    ssi_step_print(writer, ",.UNSPECIFIED.,.F.,.U.%t",
                   spline->weights ? ") B_SPLINE_CURVE_WITH_KNOTS(" : ",");
    print_knots(writer, spline->knots, size, true);
    print_knots(writer, spline->knots, size, false);
    ssi_step_print(writer, ".UNSPECIFIED.)");
    if (spline->weights) {
        ssi_step_print(writer, " CURVE()\n  GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_CURVE(");
        print_reals(writer, spline->weights, spline->count);
        ssi_step_print(writer, ") REPRESENTATION_ITEM(%s))", name);
    }
    ssi_step_print(writer, ";\n");
    return id;
}

static size_t put_nurbs(step_writer *writer, const ssi_nurbs *nurbs)
{
    const size_t first = writer->last_id + 1, rows = nurbs->count[0], columns = nurbs->count[1];
    for (size_t i = 0; i < rows * columns; ++i)
        (void)ssi_step_put_point(writer, vec3_load(nurbs->points + 3 * i));
    const size_t id = ssi_step_begin(writer);
    ssi_step_print(writer, "%t%n,%n,",
                   nurbs->weights ? "(BOUNDED_SURFACE() B_SPLINE_SURFACE("
                                  : "B_SPLINE_SURFACE_WITH_KNOTS('',",
                   nurbs->degree[0], nurbs->degree[1]);
    for (size_t i = 0; i < rows; ++i) {
        ssi_step_print(writer, i > 0 ? "," : "(");
        print_id_range(writer, first + i * columns, columns);
    }
    ssi_step_print(writer, "),.UNSPECIFIED.,.F.,.F.,.U.%t",
                   nurbs->weights ? ") B_SPLINE_SURFACE_WITH_KNOTS(" : ",");
    for (size_t list = 0; list < 4; ++list)
        print_knots(writer, nurbs->knots[list % 2], nurbs->count[list % 2] + nurbs->degree[list % 2] + 1,
                    list < 2);
    ssi_step_print(writer, ".UNSPECIFIED.)");
    if (nurbs->weights) {
        ssi_step_print(writer, "\n  GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_SURFACE(");
        for (size_t i = 0; i < rows; ++i) {
            ssi_step_print(writer, i > 0 ? "," : "(");
            print_reals(writer, nurbs->weights + i * columns, columns);
        }
        ssi_step_print(writer, ")) REPRESENTATION_ITEM('') SURFACE())");
    }
    ssi_step_print(writer, ";\n");
    return id;
}

/* STEP's cones widen along their axis, and have faces only before the apex. The nappe beyond it is a cone
 * of its own, with the opposite ref and slope; turning the axis then reverses both parameters. */
static size_t put_cone(step_writer *writer, const ssi_analytic *cone, double middle, step_parameter_map *map)
{
    const vec3 axis = unit(vec3_load(cone->axis));
    const double middle_radius = cone->radius + middle * tan(cone->half_angle);
    const bool beyond = middle_radius < 0;
    const double shift = beyond ? middle : 0, turn = beyond == (cone->half_angle < 0) ? 1 : -1;
    *map = (step_parameter_map){{turn, turn}, {turn < 0 ? 2 * SSI_PI : 0, -turn * shift}};
    const size_t frame = ssi_step_put_frame(writer, add_scaled(vec3_load(cone->origin), shift, axis),
                                            scale(axis, turn), scale(vec3_load(cone->ref), beyond ? -1 : 1));
    return ssi_step_put(writer, "CONICAL_SURFACE('',%#,%r,%r)", frame, beyond ? -middle_radius : cone->radius,
                        fabs(cone->half_angle));
}

static size_t put_revolution(step_writer *writer, size_t profile, vec3 origin, vec3 axis)
{
    const size_t point = ssi_step_put_point(writer, origin);
    const size_t placement =
        ssi_step_put(writer, "AXIS1_PLACEMENT('',%#,%#)", point, put_direction(writer, axis));
    return ssi_step_put(writer, "SURFACE_OF_REVOLUTION('',%#,%#)", profile, placement);
}

/* Readers disagree on the normal of a torus's inner sheet, but not on that of a revolved arc. */
static size_t put_inner_sheet(step_writer *writer, const ssi_analytic *torus, double middle,
                              step_parameter_map *map)
{
    const vec3 origin = vec3_load(torus->origin), z = unit(vec3_load(torus->axis));
    const vec3 normal = unit(cross(vec3_load(torus->ref), z)), x = cross(z, normal);
    const double axis_angle = acos(-torus->radius / torus->minor_radius);
    ssi_shape arc = {.type = SSI_SHAPE_CIRCLE,
                     .radius = torus->minor_radius,
                     .range = {axis_angle, 2 * SSI_PI - axis_angle}};
    vec3_store(add_scaled(origin, torus->radius, x), arc.origin);
    vec3_store(normal, arc.axis);
    vec3_store(x, arc.ref);
    map->phase[1] = -2 * SSI_PI * floor(middle / (2 * SSI_PI));
    return put_revolution(writer, ssi_step_put_trimmed_shape(writer, NULL, &arc), origin, z);
}

static size_t put_analytic(step_writer *writer, const ssi_analytic *surface, double middle,
                           step_parameter_map *map)
{
    if (surface->type == SSI_CONE && surface->half_angle != 0)
        return put_cone(writer, surface, middle, map);
    if (surface->type == SSI_TORUS && surface->radius + surface->minor_radius * cos(middle) < 0)
        return put_inner_sheet(writer, surface, middle, map);
    const size_t frame = ssi_step_put_frame(writer, vec3_load(surface->origin), vec3_load(surface->axis),
                                            vec3_load(surface->ref));
    if (surface->type == SSI_PLANE)
        return ssi_step_put(writer, "PLANE('',%#)", frame);
    if (surface->type != SSI_TORUS)
        return ssi_step_put(writer, "%t_SURFACE('',%#,%r)",
                            surface->type == SSI_SPHERE ? "SPHERICAL" : "CYLINDRICAL", frame,
                            surface->radius);
    return ssi_step_put(writer,
                        surface->radius < surface->minor_radius
                            ? "DEGENERATE_TOROIDAL_SURFACE('',%#,%r,%r,.T.)"
                            : "TOROIDAL_SURFACE('',%#,%r,%r)",
                        frame, surface->radius, surface->minor_radius);
}

/* @param middle  The face's middle value of v. */
static size_t put_definition(step_writer *writer, const ssi_definition *definition, double middle,
                             step_parameter_map *map)
{
    if (definition->type == SSI_DEFINITION_NURBS)
        return put_nurbs(writer, &definition->nurbs);
    if (definition->type == SSI_DEFINITION_ANALYTIC)
        return put_analytic(writer, &definition->analytic, middle, map);
    if (definition->type == SSI_DEFINITION_OFFSET)
        return ssi_step_put(writer, "OFFSET_SURFACE('',%#,%r,.U.)",
                            put_definition(writer, definition->base, middle, map), definition->distance);
    if (definition->type == SSI_DEFINITION_REVOLVED)
        return put_revolution(writer, ssi_step_put_spline(writer, NULL, &definition->revolved.curve, NULL),
                              vec3_load(definition->revolved.origin), vec3_load(definition->revolved.axis));
    const vec3 direction = vec3_load(definition->extruded.direction);
    const size_t profile = ssi_step_put_spline(writer, NULL, &definition->extruded.curve, NULL);
    map->rate[1] = norm(direction);
    return ssi_step_put(writer, "SURFACE_OF_LINEAR_EXTRUSION('',%#,%#)", profile,
                        put_unit_vector(writer, direction));
}

size_t ssi_step_put_surface(step_writer *writer, const ssi_face *face, step_parameter_map *map)
{
    *map = (step_parameter_map){.rate = {1, 1}};
    return put_definition(writer, face->definition, (face->domain[1][0] + face->domain[1][1]) / 2, map);
}
