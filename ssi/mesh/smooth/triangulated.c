/* Two smooth surfaces by way of their triangulations. Each line that the facets give is parted into runs at
 * seams, creases and singular points, and each part between them is refined into one curve. */
#include "kernel/curve/curve.h"
#include "ssi/mesh/outcome.h"
#include "ssi/mesh/smooth/borders.h"
#include "ssi/mesh/smooth/guide.h"
#include "ssi/result_record.h"

#include <string.h>

/* Of the smaller surface's size: the chord, unless the caller sets one. It gives a circle as large as the
 * surface about 300 segments. */
static const double DEFAULT_CHORD = 2e-5;

typedef struct curve_maker {
    smooth_band band;
    size_t degree;
    singular_list singular; /* Point i is vertex i. */
    ssi_result *result;
    guide way;
    trace_list guide;
    ARRAY_OF(ssi_graph_vertex) vertices;
    ARRAY_OF(ssi_graph_curve) curves;
} curve_maker;

static ssi_vertex_kind kind_of_joint(joint_kind kind)
{
    if (kind == JOINT_BORDER)
        return SSI_VERTEX_BORDER;
    return kind == JOINT_SEAM ? SSI_VERTEX_SEAM : SSI_VERTEX_CREASE;
}

/* A region has eight bounds: the low and the high end of each parameter in turn. */
static const joint *bound_joint(const smooth_band *band, const smooth_region *region, int bound)
{
    const int k = bound / 2;
    return &band_axis(band, k)->joints[bound % 2 ? region->last[k] + 1 : region->first[k]];
}

static bool is_on_bound(const smooth_band *band, const smooth_region *region, const trace_point *point,
                        int bound)
{
    return fabs(point->at[TRACE_UV + bound / 2] - bound_joint(band, region, bound)->at) <=
           ON_BOUND * axis_width(band_axis(band, bound / 2));
}

static bool refine_on_bound(smooth_band *band, const smooth_region *region, const trace_point *guess,
                            int bound, refined_point *point)
{
    const double reach = sqrt(band->chord * surface_size(band->operand[0].skin.surface));
    trace_point pinned = *guess;
    pinned.at[TRACE_UV + bound / 2] = bound_joint(band, region, bound)->at;
    return ssi_refine_point(band, region, &pinned, bound / 2, point) &&
           distance(position_of(&point->value), position_of(guess)) <= reach;
}

/* Refines the end of a part, on a bound of its region if it lies on one that the curve crosses. */
static bool refine_end(curve_maker *maker, const smooth_region *region, const trace_point *guess,
                       refined_point *point, ssi_vertex_kind *kind)
{
    smooth_band *band = &maker->band;
    bool on_bound = false, refined = false;
    for (int bound = 0; bound < 8; ++bound) {
        if (!is_on_bound(band, region, guess, bound))
            continue;
        on_bound = true;
        refined = refined || refine_on_bound(band, region, guess, bound, point);
    }
    /* Near a corner the true curve may leave by the other side. */
    for (int bound = 0; bound < 8 && on_bound && !refined; ++bound)
        refined = refine_on_bound(band, region, guess, bound, point);
    if (!refined && !ssi_refine_point(band, region, guess, -1, point))
        return false;
    *kind = SSI_VERTEX_LOOP;
    for (int bound = 0; bound < 8; ++bound) {
        const ssi_vertex_kind there = kind_of_joint(bound_joint(band, region, bound)->kind);
        if (is_on_bound(band, region, &point->value, bound) && there < *kind)
            *kind = there;
    }
    return true;
}

/* One place in space is one vertex. */
static size_t vertex_at(curve_maker *maker, const trace_point *point, ssi_vertex_kind kind)
{
    for (size_t i = 0; i < maker->vertices.count; ++i) {
        if (distance(vec3_load(maker->vertices.items[i].xyz), position_of(point)) <=
            maker->band.options.tolerance)
            return i;
    }
    const double *at = point->at;
    (void)WORK_PUSH(&maker->band.work, maker->vertices,
                    (ssi_graph_vertex){{at[0], at[1], at[2]}, {at[3], at[4]}, {at[5], at[6]}, kind});
    return maker->vertices.count - 1;
}

static ssi_spline take_spline(curve_maker *maker, const span_chain *spans, const double *knots, size_t first,
                              size_t dimension)
{
    const size_t count = spans->controls.count;
    double *points = ssi_outcome_take(&maker->band.work, maker->result, count, dimension * sizeof *points);
    for (size_t i = 0; points && i < count; ++i)
        memcpy(points + i * dimension, spans->controls.items[i].at + first, dimension * sizeof *points);
    return (ssi_spline){dimension, spans->degree, count, knots, points, NULL};
}

static void add_curve(curve_maker *maker, const span_chain *spans, const size_t ends[2])
{
    const size_t count = spans->controls.count;
    double *knots =
        ssi_outcome_take(&maker->band.work, maker->result, count + spans->degree + 1, sizeof *knots);
    if (!knots)
        return;
    /* Each joint has the multiplicity of the degree, and each end one more. */
    double along = 0, *next = knots;
    *next++ = along;
    for (size_t span = 0; span <= spans->lengths.count; ++span) {
        along += span > 0 ? spans->lengths.items[span - 1] : 0;
        for (size_t k = 0; k < spans->degree; ++k)
            *next++ = along;
    }
    *next = along;
    const ssi_graph_curve curve = {.start = ends[0],
                                   .end = ends[1],
                                   .contact = SSI_CONTACT_TRANSVERSAL,
                                   .deviation = spans->deviation,
                                   .curve = take_spline(maker, spans, knots, 0, 3),
                                   .on_a = take_spline(maker, spans, knots, TRACE_UV, 2),
                                   .on_b = take_spline(maker, spans, knots, TRACE_UV + 2, 2)};
    maker->result->statistics.spans += spans->lengths.count;
    (void)WORK_PUSH(&maker->band.work, maker->curves, curve);
}

static void give_up_guide(curve_maker *maker)
{
    for (size_t i = 0; i < maker->guide.count; ++i)
        ssi_band_give_up(&maker->band, maker->guide.items[i].at + TRACE_UV,
                         "a line of the triangulations could not be refined onto the surfaces");
}

/* Whether the guide is so short that its ends, if they refine to one point, leave no curve between them. */
static bool is_speck(const curve_maker *maker)
{
    box3 box = box_of_point(position_of(maker->guide.items));
    for (size_t i = 1; i < maker->guide.count; ++i)
        box = box_with_point(box, position_of(&maker->guide.items[i]));
    return box_diagonal(box) <= 8 * BAND_MARGIN * maker->band.chord;
}

/* Makes a curve of the guide, which `first` and `last` begin and end. False if it cannot. */
static bool refine_part(curve_maker *maker, const guide_step *first, const guide_step *last)
{
    const int singular[2] = {first->singular[0], last->singular[1]};
    const trace_point *guesses[2] = {&first->end[0], &last->end[1]};
    refined_point points[2];
    size_t ends[2];
    for (int k = 0; k < 2; ++k) {
        ssi_vertex_kind kind = SSI_VERTEX_LOOP;
        if (singular[k] >= 0) {
            points[k] = ssi_guide_approach(&maker->way, singular[k], guesses[k]);
            ssi_region_hold(&maker->band, &first->region, &points[k].value);
        } else if (!refine_end(maker, &first->region, guesses[k], &points[k], &kind)) {
            return false;
        }
        ends[k] = singular[k] >= 0 ? (size_t)singular[k] : vertex_at(maker, &points[k].value, kind);
    }
    if (ends[0] == ends[1] && is_speck(maker))
        return maker->band.unresolved.count == 0; /* Near what is unresolved, specks are noise. */
    span_chain spans = {.degree = maker->degree};
    const bool refined = ssi_refine_spans(&maker->band, &first->region, maker->guide.items,
                                          maker->guide.count, &points[0], &points[1], &spans);
    if (refined)
        add_curve(maker, &spans, ends);
    ssi_work_give(&maker->band.work, spans.controls.items);
    ssi_work_give(&maker->band.work, spans.lengths.items);
    return refined;
}

static void follow_line(curve_maker *maker, const ssi_graph_curve *line)
{
    workspace *work = &maker->band.work;
    ssi_guide_along(&maker->way, line);
    const guide_step *steps = maker->way.steps.items;
    const size_t count = maker->way.steps.count;
    size_t offset = 0; /* A loop starts where it has to be parted, if it has to be. */
    while (offset < count &&
           ssi_guide_continues(&maker->way, &steps[(offset + count - 1) % count], &steps[offset]))
        ++offset;
    for (size_t first = 0, end = 0; first < count && work_goes_on(work); first = end) {
        const guide_step *head = &steps[(offset + first) % count], *tail = head;
        maker->guide.count = 0;
        (void)(WORK_PUSH(work, maker->guide, head->end[0]) && WORK_PUSH(work, maker->guide, head->end[1]));
        for (end = first + 1;
             end < count && ssi_guide_continues(&maker->way, tail, &steps[(offset + end) % count]); ++end) {
            tail = &steps[(offset + end) % count];
            (void)WORK_PUSH(work, maker->guide, tail->end[1]);
        }
        const size_t vertex_count = maker->vertices.count;
        if (work_is_sound(work) &&
            (line->contact != SSI_CONTACT_TRANSVERSAL || !refine_part(maker, head, tail))) {
            maker->vertices.count = vertex_count;
            give_up_guide(maker);
        }
    }
}

/* A point where only the facets touch counts if the surfaces do too, as at the corner of a border. */
static void follow_touch(curve_maker *maker, vec3 at)
{
    for (size_t i = 0; i < maker->singular.count; ++i) {
        if (distance(at, position_of(&maker->singular.items[i].point.value)) <=
            maker->singular.items[i].radius)
            return;
    }
    trace_point point;
    vec3_store(at, point.at);
    for (int side = 0; side < 2; ++side) {
        ssi_closest foot;
        if (!ssi_band_closest(&maker->band, side, at, &foot) ||
            foot.distance > maker->band.options.same_point_tolerance)
            return;
        memcpy(point.at + TRACE_UV + 2 * side, foot.parameter, sizeof foot.parameter);
    }
    (void)vertex_at(maker, &point, SSI_VERTEX_TOUCH);
}

static bool is_near_graph(const curve_maker *maker, vec3 at, double reach)
{
    for (size_t i = 0; i < maker->vertices.count; ++i)
        if (distance(at, vec3_load(maker->vertices.items[i].xyz)) <= reach)
            return true;
    for (size_t i = 0; i < maker->curves.count; ++i) {
        const ssi_spline *curve = &maker->curves.items[i].curve;
        if (distance(at, curve_point(curve, ssi_spline_nearest(curve, at))) <= reach)
            return true;
    }
    return false;
}

static void add_border_touches(curve_maker *maker)
{
    smooth_band *band = &maker->band;
    /* Borders that are tangent stay in contact this far. */
    const double reach = 4 * sqrt(band->options.tolerance * surface_size(band->operand[0].skin.surface));
    trace_list meetings = {0};
    ssi_find_border_meetings(band, &meetings);
    for (size_t i = 0; i < meetings.count && work_goes_on(&band->work); ++i)
        if (!is_near_graph(maker, position_of(&meetings.items[i]), reach))
            (void)vertex_at(maker, &meetings.items[i], SSI_VERTEX_TOUCH);
    ssi_work_give(&band->work, meetings.items);
}

/* Names the vertices by the curves that came to them. A curve may end only at a border. */
static void count_arms(curve_maker *maker)
{
    size_t *arms = ssi_work_take_zeroed(&maker->band.work, maker->vertices.count, sizeof *arms);
    for (size_t i = 0; arms && i < maker->curves.count; ++i) {
        ++arms[maker->curves.items[i].start];
        ++arms[maker->curves.items[i].end];
    }
    for (size_t i = 0; arms && i < maker->vertices.count; ++i) {
        ssi_graph_vertex *point = &maker->vertices.items[i];
        /* A speck that is no touch and is not at a border is a loop smaller than the triangles. */
        if (arms[i] <= 1 && point->kind != SSI_VERTEX_BORDER && point->kind != SSI_VERTEX_TOUCH &&
            i >= maker->singular.count)
            ssi_band_give_up(&maker->band,
                             (const double[]){point->on_a[0], point->on_a[1], point->on_b[0], point->on_b[1]},
                             arms[i] == 0 ? "a loop is smaller than the triangles"
                                          : "a curve ends inside both surfaces");
        if (arms[i] == 0 || arms[i] > 2)
            point->kind = arms[i] == 0 ? SSI_VERTEX_TOUCH : SSI_VERTEX_BRANCH;
    }
}

static void make_curves(curve_maker *maker, const ssi_result *lines)
{
    workspace *work = &maker->band.work;
    for (size_t i = 0; i < maker->singular.count; ++i) {
        const refined_point *point = &maker->singular.items[i].point;
        (void)vertex_at(maker, &point->value, point->free >= 0 ? SSI_VERTEX_POLE : SSI_VERTEX_BRANCH);
    }
    for (size_t i = 0; i < lines->curve_count && work_is_sound(work); ++i)
        follow_line(maker, &lines->curves[i]);
    for (size_t i = 0; i < lines->vertex_count && work_is_sound(work); ++i) {
        if (lines->vertices[i].kind == SSI_VERTEX_TOUCH && maker->band.unresolved.count == 0)
            follow_touch(maker, vec3_load(lines->vertices[i].xyz));
    }
    if (maker->band.unresolved.count == 0 && work_is_sound(work))
        add_border_touches(maker);
    count_arms(maker);
    maker->result->statistics.cells = lines->statistics.cells;
    maker->result->statistics.critical_points = maker->singular.count;
    ssi_outcome_set_graph(work, maker->result, maker->vertices.items, maker->vertices.count,
                          maker->curves.items, maker->curves.count);
}

ssi_status ssi_intersect_triangulated(const ssi_surface *a, const ssi_surface *b, ssi_curve_form form,
                                      const ssi_options *options, ssi_result **result, ssi_error *error)
{
    if (check_operand(a, "a", result, error) != SSI_OK || check_operand(b, "b", result, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (form != SSI_CURVES_SPLINE && form != SSI_CURVES_LINEAR)
        return ssi_fail(error, SSI_BAD_INPUT, "form: %d is not an ssi_curve_form", (int)form);
    curve_maker maker = {.degree = form == SSI_CURVES_SPLINE ? 3 : 1};
    smooth_band *band = &maker.band;
    const ssi_status status =
        ssi_band_start(band, (const ssi_surface *[]){a, b}, (const ssi_mesh *[]){NULL, NULL}, options, error);
    if (status != SSI_OK)
        return status;
    /* Only where the surfaces run together over an area does a band need more facets than this. */
    band->most_facets = band->options.max_work / 32;
    const bool chosen =
        options && options->size > offsetof(ssi_options, search_tolerance) && options->search_tolerance > 0;
    const double chord =
        chosen ? options->search_tolerance : DEFAULT_CHORD * lesser(surface_size(a), surface_size(b));
    maker.way = (guide){.band = band, .singular = &maker.singular};
    ssi_narrow_to_singular_points(band, chord, &maker.singular);
    ssi_result *lines = ssi_band_intersect(band);
    maker.result = ssi_outcome_create(&band->work, &band->options);
    if (lines && maker.result)
        make_curves(&maker, lines);
    ssi_result_free(lines);
    return ssi_band_finish(band, maker.result, result, error);
}
