/* Circular arcs (100) and conic arcs (104). Both lie in a plane z = constant, and closed ones run
 * counter-clockwise from their start. */
#include "exchange/iges/curves.h"
#include "kernel/base/error.h"

/* Ends this near, as a share of the coordinates, are one point: ten digits are written, a few of them noise.
 */
static const double closing_share = 1e-8;

/* Without a form number, an eigenvalue this much below the other marks a parabola. */
static const double parabola_share = 1e-10;

enum {
    FORM_PARABOLA = 3
};

/* The conic square[0] x^2 + square[1] y^2 + linear[0] x + linear[1] y + constant = 0, along `axes`. */
typedef struct principal_conic {
    vec3 axes[2];
    double square[2], linear[2], constant;
    vec3 ends[2];
} principal_conic;

static ssi_status make_closed_conic(const iges_file *file, vec3 centre, vec3 ref, const double radii[2],
                                    const vec3 ends[2], arena *memory, iges_piece *piece)
{
    ssi_shape *shape = &piece->shape;
    *shape = (ssi_shape){.type = radii[0] == radii[1] ? SSI_SHAPE_CIRCLE : SSI_SHAPE_ELLIPSE,
                         .axis = {0, 0, 1},
                         .radius = radii[0],
                         .minor_radius = radii[1]};
    vec3_store(centre, shape->origin);
    vec3_store(ref, shape->ref);
    for (size_t i = 0; i < 2; ++i) {
        const vec3 arm = sub(ends[i], centre);
        shape->range[i] = atan2(cross(ref, arm).z / radii[1], dot(ref, arm) / radii[0]);
    }
    const bool closed = distance(ends[0], ends[1]) <= closing_share * (radii[0] + hypot(centre.x, centre.y));
    const double sweep = shape->range[1] - shape->range[0];
    if (shape->range[0] < -closing_share)
        shape->range[0] += 2 * SSI_PI;
    shape->range[1] = shape->range[0] + (closed ? 2 * SSI_PI : sweep > 0 ? sweep : sweep + 2 * SSI_PI);
    curve_draft draft;
    if (!ssi_spline_from_shape(memory, shape, 3, &draft))
        return ssi_report(file->error, SSI_NO_MEMORY);
    piece->spline = draft.spline;
    piece->pace = IGES_PACE_ANGLE;
    return SSI_OK;
}

/* The point whose x and y are the parameters from `index` on. */
static vec3 point_at_height(const iges_entity *entity, size_t index, double z)
{
    return (vec3){entity->values[index], entity->values[index + 1], z};
}

ssi_status ssi_iges_read_arc(const iges_file *file, const iges_entity *entity, arena *memory,
                             iges_piece *piece)
{
    TRY(ssi_iges_require(file, entity, 1, 7));
    const double z = entity->values[1];
    const vec3 centre = point_at_height(entity, 2, z);
    const vec3 ends[2] = {point_at_height(entity, 4, z), point_at_height(entity, 6, z)};
    const double radius = distance(ends[0], centre);
    if (!isfinite(radius))
        return ssi_iges_fail(file, entity, "its radius is too large");
    if (radius > 0)
        return make_closed_conic(file, centre, (vec3){1, 0, 0}, (double[]){radius, radius}, ends, memory,
                                 piece);
    curve_draft point;
    double xyz[3];
    vec3_store(centre, xyz);
    if (!ssi_spline_segment(memory, 3, xyz, xyz, 0, 1, &point))
        return ssi_report(file->error, SSI_NO_MEMORY);
    piece->spline = point.spline;
    return SSI_OK;
}

/* Turns A x^2 + B x y + C y^2 + D x + E y + F by the least angle that removes B. */
static principal_conic to_principal_axes(const iges_entity *entity)
{
    const double a = entity->values[1], b = entity->values[2], c = entity->values[3], z = entity->values[7];
    const double angle = b == 0 ? 0 : a == c ? SSI_PI / 4 : atan(b / (a - c)) / 2;
    principal_conic conic = {.axes = {{cos(angle), sin(angle), 0}, {-sin(angle), cos(angle), 0}},
                             .constant = entity->values[6],
                             .ends = {point_at_height(entity, 8, z), point_at_height(entity, 10, z)}};
    for (size_t i = 0; i < 2; ++i) {
        const vec3 axis = conic.axes[i];
        conic.square[i] = a * axis.x * axis.x + b * axis.x * axis.y + c * axis.y * axis.y;
        conic.linear[i] = entity->values[4] * axis.x + entity->values[5] * axis.y;
    }
    return conic;
}

/* The conic's range holds s at the start and at the end, in either order. */
static ssi_status make_open_conic(const iges_file *file, const iges_entity *entity, vec3 origin, vec3 x,
                                  vec3 y, ssi_open_conic conic, arena *memory, iges_piece *piece)
{
    if (!isnormal(conic.range[1] - conic.range[0]))
        return ssi_iges_fail(file, entity, "its ends coincide, but it is not closed");
    const double sense = conic.range[0] < conic.range[1] ? 1 : -1;
    conic.range[0] *= sense;
    conic.range[1] *= sense;
    vec3_store(origin, conic.origin);
    vec3_store(x, conic.x);
    vec3_store(scale(y, sense), conic.y);
    curve_draft draft;
    if (!ssi_spline_from_open_conic(memory, &conic, 3, &draft))
        return ssi_report(file->error, SSI_NO_MEMORY);
    piece->spline = draft.spline;
    piece->pace = IGES_PACE_UNKNOWN;
    return SSI_OK;
}

/* Its s is the coordinate that is squared, counted from the start. */
static ssi_status make_parabola(const iges_file *file, const iges_entity *entity,
                                const principal_conic *conic, arena *memory, iges_piece *piece)
{
    const size_t x = fabs(conic->square[1]) > fabs(conic->square[0]), y = 1 - x;
    if (conic->square[x] == 0 || conic->linear[y] == 0)
        return ssi_iges_fail(file, entity, "its coefficients describe no parabola");
    const double from = dot(conic->ends[0], conic->axes[x]), to = dot(conic->ends[1], conic->axes[x]);
    const double slope = -(2 * conic->square[x] * from + conic->linear[x]) / conic->linear[y];
    return make_open_conic(file, entity, conic->ends[0],
                           scale(conic->axes[y], -conic->square[x] / conic->linear[y]),
                           add_scaled(conic->axes[x], slope, conic->axes[y]),
                           (ssi_open_conic){.range = {0, to - from}}, memory, piece);
}

/* centre +- arms[0] cosh s + arms[1] sinh s */
static ssi_status make_hyperbola(const iges_file *file, const iges_entity *entity, const vec3 ends[2],
                                 vec3 centre, const vec3 arms[2], arena *memory, iges_piece *piece)
{
    ssi_open_conic conic = {.hyperbola = true};
    double side[2];
    for (size_t i = 0; i < 2; ++i) {
        conic.range[i] = asinh(dot(sub(ends[i], centre), arms[1]) / dot(arms[1], arms[1]));
        side[i] = copysign(1, dot(sub(ends[i], centre), arms[0]));
    }
    if (side[0] != side[1])
        return ssi_iges_fail(file, entity, "its ends lie on different branches of the hyperbola");
    return make_open_conic(file, entity, centre, scale(arms[0], side[0]), arms[1], conic, memory, piece);
}

ssi_status ssi_iges_read_conic(const iges_file *file, const iges_entity *entity, arena *memory,
                               iges_piece *piece)
{
    TRY(ssi_iges_require(file, entity, 1, 11));
    const principal_conic conic = to_principal_axes(entity);
    const double least = lesser(fabs(conic.square[0]), fabs(conic.square[1]));
    const double most = greater(fabs(conic.square[0]), fabs(conic.square[1]));
    if (entity->form == FORM_PARABOLA || least <= (entity->form == 0 ? parabola_share * most : 0))
        return make_parabola(file, entity, &conic, memory, piece);
    vec3 centre = {0, 0, conic.ends[0].z};
    double level = -conic.constant;
    for (size_t i = 0; i < 2; ++i) {
        const double along = -conic.linear[i] / (2 * conic.square[i]);
        centre = add_scaled(centre, along, conic.axes[i]);
        level += conic.square[i] * square(along);
    }
    const double squares[2] = {level / conic.square[0], level / conic.square[1]};
    const double radii[2] = {sqrt(fabs(squares[0])), sqrt(fabs(squares[1]))};
    if (!(squares[0] > 0 || squares[1] > 0) || !isnormal(radii[0] * radii[1]))
        return ssi_iges_fail(file, entity, "its coefficients describe no ellipse or hyperbola");
    if (squares[0] > 0 && squares[1] > 0)
        return make_closed_conic(file, centre, conic.axes[0], radii, conic.ends, memory, piece);
    const size_t x = squares[1] > 0, y = 1 - x;
    const vec3 arms[2] = {scale(conic.axes[x], radii[x]), scale(conic.axes[y], radii[y])};
    return make_hyperbola(file, entity, conic.ends, centre, arms, memory, piece);
}
