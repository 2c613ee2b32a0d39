#include "exchange/iges/curves.h"

#include "kernel/base/error.h"
#include "kernel/curve/spline.h"

#include <string.h>

/* A curve that is being expanded, and the one that it is a part of. */
typedef struct open_curve {
    const iges_entity *entity;
    const struct open_curve *outer;
} open_curve;

typedef struct path_reader {
    iges_file *file;
    arena *memory;
    iges_path *path;
    const open_curve *open;
    size_t depth;
} path_reader;

static ssi_status read_line(const iges_file *file, const iges_entity *entity, arena *memory,
                            iges_piece *piece)
{
    TRY(ssi_iges_require(file, entity, 1, 6));
    curve_draft segment;
    if (!ssi_spline_segment(memory, 3, entity->values + 1, entity->values + 4, 0, 1, &segment))
        return ssi_report(file->error, SSI_NO_MEMORY);
    piece->spline = segment.spline;
    return SSI_OK;
}

/* Tuples are (x, y) at a common z, (x, y, z), or those and a vector. */
static ssi_status read_polyline(const iges_file *file, const iges_entity *entity, arena *memory,
                                iges_piece *piece)
{
    const double layout = iges_real(entity, 1);
    if (layout != 1 && layout != 2 && layout != 3)
        return ssi_iges_fail(file, entity, "its interpretation flag is %g, not 1, 2 or 3", layout);
    const size_t width = layout == 1 ? 2 : layout == 2 ? 3 : 6, first = layout == 1 ? 4 : 3;
    size_t count = 0;
    TRY(ssi_iges_count(file, entity, 2, width, &count));
    TRY(ssi_iges_require(file, entity, 3, first + width * count - 1));
    if (count < 2)
        return ssi_iges_fail(file, entity, "a path needs two points, but it has %zu", count);
    curve_draft draft;
    if (!ssi_spline_take(memory, 3, 1, count, false, &draft))
        return ssi_report(file->error, SSI_NO_MEMORY);
    for (size_t i = 0; i < count; ++i) {
        const size_t at = first + width * i;
        vec3_store(iges_vector(entity, at), draft.points + 3 * i);
        draft.points[3 * i + 2] = entity->values[layout == 1 ? 3 : at + 2];
        draft.knots[i + 1] = (double)i;
    }
    draft.knots[0] = 0;
    draft.knots[count + 1] = draft.knots[count];
    piece->spline = draft.spline;
    return SSI_OK;
}

void ssi_iges_cubic_to_bezier(double coefficients[4], double width)
{
    const double a = coefficients[0], b = coefficients[1] * width, c = coefficients[2] * square(width);
    coefficients[3] = a + b + c + coefficients[3] * width * square(width);
    coefficients[2] = a + (2 * b + c) / 3;
    coefficients[1] = a + b / 3;
}

void ssi_iges_cubic_knots(const double *breaks, size_t segments, double *knots)
{
    knots[0] = breaks[0];
    for (size_t i = 0; i < 3 * (segments + 1); ++i)
        knots[i + 1] = breaks[i / 3];
    knots[3 * segments + 4] = breaks[segments];
}

static ssi_status read_power_curve(const iges_file *file, const iges_entity *entity, arena *memory,
                                   iges_piece *piece)
{
    size_t segments = 0;
    TRY(ssi_iges_count(file, entity, 4, 13, &segments));
    TRY(ssi_iges_require(file, entity, 5, 5 + 13 * segments));
    curve_draft draft;
    if (!ssi_spline_take(memory, 3, 3, 3 * segments + 1, false, &draft))
        return ssi_report(file->error, SSI_NO_MEMORY);
    const double *breaks = entity->values + 5, *coefficients = breaks + segments + 1;
    ssi_iges_cubic_knots(breaks, segments, draft.knots);
    for (size_t i = 0; i < 3 * segments; ++i) {
        const size_t segment = i / 3, axis = i % 3;
        double bezier[4];
        memcpy(bezier, coefficients + 4 * i, sizeof bezier);
        ssi_iges_cubic_to_bezier(bezier, breaks[segment + 1] - breaks[segment]);
        for (size_t k = 0; k < 4; ++k)
            draft.points[3 * (3 * segment + k) + axis] = bezier[k];
    }
    piece->spline = draft.spline;
    return SSI_OK;
}

const double *ssi_iges_weights_if_rational(const double *weights, size_t count)
{
    for (size_t i = 1; i < count; ++i) {
        if (weights[i] != weights[0])
            return weights;
    }
    return NULL;
}

static ssi_status read_nurbs(const iges_file *file, const iges_entity *entity, arena *memory,
                             iges_piece *piece)
{
    size_t last = 0, degree = 0;
    TRY(ssi_iges_count(file, entity, 1, 5, &last));
    TRY(ssi_iges_count(file, entity, 2, 1, &degree));
    const size_t count = last + 1, weights = 7 + count + degree + 1, points = weights + count;
    const size_t range = points + 3 * count;
    TRY(ssi_iges_require(file, entity, 7, range - 1));
    const ssi_spline whole = {.dimension = 3,
                              .degree = degree,
                              .count = count,
                              .knots = entity->values + 7,
                              .points = entity->values + points,
                              .weights = ssi_iges_weights_if_rational(entity->values + weights, count)};
    TRY(ssi_iges_within(file, entity, ssi_spline_check(&whole, "curve", file->error)));
    const double low = curve_low(&whole), high = curve_high(&whole),
                 slack = iges_range_round_off * (high - low);
    const double from = iges_real(entity, range), to = iges_real(entity, range + 1);
    const bool ranged = lesser(to, high) - greater(from, low) > 2 * slack;
    curve_draft part;
    if (!ssi_spline_part(memory, &whole, ranged && from > low + slack ? from : low,
                         ranged && to < high - slack ? to : high, &part))
        return ssi_report(file->error, SSI_NO_MEMORY);
    piece->spline = part.spline;
    return SSI_OK;
}

static ssi_status read_piece(const iges_file *file, const iges_entity *entity, arena *memory,
                             iges_piece *piece)
{
    switch (entity->type) {
    case IGES_ARC:
        return ssi_iges_read_arc(file, entity, memory, piece);
    case IGES_CONIC:
        return ssi_iges_read_conic(file, entity, memory, piece);
    case IGES_COPIOUS_DATA:
        return read_polyline(file, entity, memory, piece);
    case IGES_LINE:
        return read_line(file, entity, memory, piece);
    case IGES_POWER_CURVE:
        return read_power_curve(file, entity, memory, piece);
    case IGES_NURBS_CURVE:
        return read_nurbs(file, entity, memory, piece);
    default:
        return ssi_iges_fail(file, entity, "it is used as a curve, but this type of curve is not supported");
    }
}

static ssi_shape shape_of_segment(const ssi_spline *segment)
{
    const vec3 start = curve_control(segment, 0), chord = sub(curve_control(segment, 1), start);
    ssi_shape shape = {.type = norm(chord) > 0 ? SSI_SHAPE_LINE : SSI_SHAPE_NONE, .range = {0, norm(chord)}};
    vec3_store(start, shape.origin);
    vec3_store(unit(chord), shape.axis);
    return shape;
}

/* A conic's matrix is rounded, so its shape is squared up and its spline made again from that. */
static bool place_piece(const ssi_placement *placement, arena *memory, iges_piece *piece)
{
    const double factor = fabs(ssi_iges_uniform_scale(placement));
    ssi_shape *shape = &piece->shape;
    curve_draft image;
    if (piece->pace == IGES_PACE_ANGLE && factor > 0) {
        const vec3 ref = vec3_load(shape->ref), x = place_vector(placement, ref);
        const vec3 y = place_vector(placement, cross(vec3_load(shape->axis), ref));
        vec3_store(place_point(placement, vec3_load(shape->origin)), shape->origin);
        vec3_store(unit(cross(x, y)), shape->axis);
        vec3_store(unit(x), shape->ref);
        shape->radius *= factor;
        shape->minor_radius *= factor;
        if (!ssi_spline_from_shape(memory, shape, 3, &image))
            return false;
    } else {
        if (!ssi_spline_transform(memory, &piece->spline, placement, 3, &image))
            return false;
        *shape = image.spline.count == 2 && !image.spline.weights ? shape_of_segment(&image.spline)
                                                                  : (ssi_shape){.type = SSI_SHAPE_NONE};
    }
    piece->spline = image.spline;
    return true;
}

static ssi_status add_piece(path_reader *reader, const iges_entity *entity, const ssi_placement *placement)
{
    const iges_file *file = reader->file;
    iges_piece piece = {0};
    TRY(read_piece(file, entity, reader->memory, &piece));
    TRY(ssi_iges_within(file, entity, ssi_spline_check(&piece.spline, "curve", file->error)));
    if (!place_piece(placement, reader->memory, &piece) || !ARRAY_PUSH(reader->memory, *reader->path, piece))
        return ssi_report(file->error, SSI_NO_MEMORY);
    return ssi_iges_within(file, entity, ssi_spline_check(&piece.spline, "placed curve", file->error));
}

static ssi_status add_curve(path_reader *reader, const iges_entity *entity, const ssi_placement *outer);

/* Adds the curves that `count` parameters point to. Points among them only label a joint. */
static ssi_status add_constituents(path_reader *reader, const iges_entity *entity, size_t first, size_t count,
                                   const ssi_placement *placement)
{
    for (const open_curve *open = reader->open; open; open = open->outer) {
        if (open->entity == entity)
            return ssi_iges_fail(reader->file, entity, "circular reference: the curve is part of itself");
    }
    if (reader->depth == DEEPEST_NESTING)
        return ssi_iges_fail(reader->file, entity, "curves are nested more than %d deep", DEEPEST_NESTING);
    const open_curve own = {entity, reader->open};
    path_reader inner = *reader;
    inner.open = &own;
    ++inner.depth;
    for (size_t i = 0; i < count; ++i) {
        iges_entity *constituent = NULL;
        TRY(ssi_iges_follow(reader->file, entity, first + i, 0, &constituent));
        if (constituent->type != IGES_POINT && constituent->type != IGES_CONNECT_POINT)
            TRY(add_curve(&inner, constituent, placement));
    }

    return SSI_OK;
}

static ssi_status add_curve(path_reader *reader, const iges_entity *entity, const ssi_placement *outer)
{
    TRY(ssi_iges_spend(reader->file, entity));
    ssi_placement placement;
    TRY(iges_placement_of(reader->file, entity, outer, &placement));
    if (entity->type == IGES_CURVE_ON_SURFACE)
        return add_constituents(reader, entity, 4, 1, &placement);
    if (entity->type != IGES_COMPOSITE_CURVE)
        return add_piece(reader, entity, &placement);
    size_t count = 0;
    TRY(ssi_iges_count(reader->file, entity, 1, 1, &count));
    return add_constituents(reader, entity, 2, count, &placement);
}

ssi_status ssi_iges_follow_path(iges_file *file, const iges_entity *holder, size_t index,
                                const ssi_placement *outer, arena *memory, iges_path *path)
{
    iges_entity *entity = NULL;
    TRY(ssi_iges_follow(file, holder, index, 0, &entity));
    path_reader reader = {.file = file, .memory = memory, .path = path};
    return add_curve(&reader, entity, outer);
}

ssi_status ssi_iges_follow_curve(iges_file *file, const iges_entity *holder, size_t index,
                                 const ssi_placement *outer, arena *memory, iges_curve *curve)
{
    *curve = (iges_curve){0};
    TRY(ssi_iges_follow_path(file, holder, index, outer, memory, &curve->path));
    const iges_entity *entity = ssi_iges_find(file, iges_real(holder, index));
    if (curve->path.count == 0)
        return ssi_iges_fail(file, entity, "the composite holds no curves");
    curve->spline = curve->path.items[0].spline;
    curve->start = entity->type == IGES_COMPOSITE_CURVE ? 0 : curve_low(&curve->spline);
    double start = curve_low(&curve->spline);
    for (iges_piece *piece = curve->path.items; piece < curve->path.items + curve->path.count; ++piece) {
        piece->start = start;
        start = curve_high(&piece->spline) - (curve_low(&piece->spline) - start);
        curve->pace = piece->pace > curve->pace ? piece->pace : curve->pace;
    }
    if (curve->path.count == 1) {
        curve->shape = curve->path.items[0].shape;
        return SSI_OK;
    }
    ssi_spline *parts = ssi_arena_take(memory, curve->path.count, sizeof *parts);
    for (size_t i = 0; parts && i < curve->path.count; ++i)
        parts[i] = curve->path.items[i].spline;
    curve_draft joined;
    if (!parts || !ssi_spline_join(memory, parts, curve->path.count, &joined))
        return ssi_report(file->error, SSI_NO_MEMORY);
    curve->spline = joined.spline;
    return SSI_OK;
}

/* On a rational quadratic arc over the angles m - h .. m + h, the angle m + a lies at the parameter
 * m + h tan(a / 2) / tan(h / 2). */
static double arc_parameter(const ssi_spline *arc, double angle, double *rate)
{
    size_t span = arc->degree;
    while (span + 1 < arc->count && arc->knots[span + 1] <= angle)
        ++span;
    const double half = (arc->knots[span + 1] - arc->knots[span]) / 2, middle = arc->knots[span] + half;
    const double stretch = half / tan(half / 2), tangent = tan((angle - middle) / 2);
    *rate = stretch * (1 + square(tangent)) / 2;
    return middle + stretch * tangent;
}

double ssi_iges_spline_parameter(const iges_curve *curve, double t, double *rate)
{
    *rate = 1;
    size_t first = 0;
    for (size_t end = curve->path.count; end - first > 1;) {
        const size_t middle = (first + end) / 2;
        *(curve->path.items[middle].start <= t ? &first : &end) = middle;
    }
    const iges_piece *piece = &curve->path.items[first];
    const double shift = curve_low(&piece->spline) - piece->start;
    if (piece->pace == IGES_PACE_ANGLE && t >= piece->start && t < curve_high(&piece->spline) - shift)
        return arc_parameter(&piece->spline, t + shift, rate) - shift;
    return t;
}
