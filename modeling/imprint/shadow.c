#include "modeling/imprint/shadow.h"

#include "kernel/curve/spline.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"

/* Surfaces that are tangent, and curve apart with radius R, stay within a gap g for sqrt(2 g R). A wider band
 * is no shadow but an overlap, so R counts as no more than the size of the faces. */
static double widest_shadow(const contact_shadow *shadow, double gap)
{
    const imprint_face *faces = shadow->work->faces;
    const double size = lesser(box_diagonal(face_box(faces[shadow->pair->faces[0]].source)),
                               box_diagonal(face_box(faces[shadow->pair->faces[1]].source)));
    return gap + sqrt(2 * gap * size);
}

/* Between two places where the surfaces meet, their gap is widest about halfway. */
static bool stay_together(const contact_shadow *shadow, const ssi_graph_vertex *place, vec3 other, double gap)
{
    const vec3 xyz = vec3_load(place->xyz);
    if (distance(xyz, other) <= gap)
        return true;
    if (distance(xyz, other) > widest_shadow(shadow, gap))
        return false;
    double on_a[2] = {place->on_a[0], place->on_a[1]}, on_b[2] = {place->on_b[0], place->on_b[1]};
    const surface_chart *chart = ssi_imprint_chart(shadow->work, shadow->pair->faces[0]);
    const vec3 middle = lerp(xyz, other, 0.5);
    (void)ssi_chart_descend(chart, middle, on_a);
    const vec3 foot = ssi_chart_point(chart, on_a);
    return distance(foot, middle) <= gap + distance(xyz, other) / 4 &&
           ssi_chart_descend(ssi_imprint_chart(shadow->work, shadow->pair->faces[1]), foot, on_b) <= gap;
}

static bool add_range(contact_shadow *shadow, size_t edge, double from, double to)
{
    imprint *work = shadow->work;
    const ssi_spline *whole = &work->edges.items[edge].curve;
    lying_range range = {.edge = edge};
    if (!(greater(from, curve_low(whole)) < lesser(to, curve_high(whole))))
        return true;
    if (!ssi_curve_range(&work->memory, whole, from, to, &range.curve))
        return false;
    range.box = ssi_spline_box(&range.curve);
    return ARRAY_PUSH(&work->memory, shadow->ranges, range);
}

/* Any two points in a zone will have a segment between them that lies in the face. */
bool ssi_shadow_cast(contact_shadow *shadow, const face_pair *pair, const index_list *points)
{
    imprint *work = shadow->work;
    shadow->pair = pair;
    shadow->ranges.count = 0;
    shadow->points = points;
    shadow->chains = NULL;
    if (!ssi_imprint_common_segments(work, pair, points, &shadow->segments))
        return false;
    for (size_t i = 0; i < shadow->segments.count; ++i) {
        const imprint_segment *segment = &work->segments.items[shadow->segments.items[i]];
        if (!add_range(shadow, segment->edge, curve_low(&segment->curve), curve_high(&segment->curve)))
            return false;
    }
    for (size_t i = 0; i < pair->zones.count; ++i) {
        const contact_zone *zone = &work->zones.items[pair->zones.items[i]];
        if (zone->shallow && !add_range(shadow, zone->edge, zone->range[0], zone->range[1]))
            return false;
    }
    return true;
}

static bool is_beside(const contact_shadow *shadow, const lying_range *range, const ssi_graph_vertex *place,
                      shadow_foot *foot)
{
    const imprint *work = shadow->work;
    const imprint_edge *edge = &work->edges.items[range->edge];
    const double gap = CONTACT_GAP * edge_reach(work, edge);
    const vec3 xyz = vec3_load(place->xyz);
    if (!boxes_within(range->box, box_of_point(xyz), widest_shadow(shadow, gap)))
        return false;
    *foot = (shadow_foot){(size_t)(range - shadow->ranges.items), range->edge,
                          ssi_spline_nearest(&range->curve, xyz), SSI_NO_INDEX};
    const vec3 nearest = curve_point(&range->curve, foot->t);
    const double aside = distance(nearest, xyz);
    const double ahead = fabs(dot(sub(xyz, nearest), unit(curve_tangent(&range->curve, foot->t))));
    if (!(ahead <= aside / 2 + work->accuracy) || !stay_together(shadow, place, nearest, gap))
        return false;
    for (size_t i = 0; i < edge->splits.count; ++i)
        if (distance(work->points.items[edge->splits.items[i].point].xyz, nearest) <= aside)
            foot->point = edge->splits.items[i].point;
    return true;
}

bool ssi_shadow_holds(const contact_shadow *shadow, const ssi_graph_vertex *place, shadow_foot *foot)
{
    shadow_foot unused;
    for (size_t i = 0; i < shadow->ranges.count; ++i)
        if (is_beside(shadow, &shadow->ranges.items[i], place, foot ? foot : &unused))
            return true;
    return false;
}

static bool range_holds(const imprint *work, const lying_range *range, size_t point)
{
    const imprint_edge *edge = &work->edges.items[range->edge];
    point = imprint_cluster(work, point);
    for (size_t i = 0; list_holds(&work->points.items[point].edges, range->edge) && i < edge->splits.count;
         ++i)
        if (edge->splits.items[i].point == point && edge->splits.items[i].t >= curve_low(&range->curve) &&
            edge->splits.items[i].t <= curve_high(&range->curve))
            return true;
    return false;
}

size_t ssi_shadow_range_at(const contact_shadow *shadow, size_t point, size_t edge, double t)
{
    for (size_t i = 0; i < shadow->ranges.count; ++i) {
        const lying_range *range = &shadow->ranges.items[i];
        if (point != SSI_NO_INDEX
                ? range_holds(shadow->work, range, point)
                : range->edge == edge && t >= curve_low(&range->curve) && t <= curve_high(&range->curve))
            return i;
    }
    return SSI_NO_INDEX;
}

bool ssi_shadow_joins(contact_shadow *shadow, size_t first, size_t second)
{
    if (first == SSI_NO_INDEX || second == SSI_NO_INDEX || first == second)
        return first != SSI_NO_INDEX && first == second;
    if (!shadow->chains) {
        shadow->chains = make_sets(&shadow->work->memory, shadow->ranges.count);
        for (size_t i = 0; shadow->chains && i < shadow->points->count; ++i) {
            const size_t point = shadow->points->items[i],
                         earliest = ssi_shadow_range_at(shadow, point, SSI_NO_INDEX, 0);
            for (size_t k = earliest; k < shadow->ranges.count; ++k)
                if (range_holds(shadow->work, &shadow->ranges.items[k], point))
                    unite_sets(shadow->chains, earliest, k);
        }
    }
    return shadow->chains && set_of(shadow->chains, first) == set_of(shadow->chains, second);
}

bool ssi_shadow_reaches(const contact_shadow *shadow, const ssi_graph_vertex *place)
{
    const index_list *points = shadow->points;
    const imprint *work = shadow->work;
    for (size_t i = 0; i < points->count; ++i) {
        const imprint_point *point = &work->points.items[points->items[i]];
        if (stay_together(shadow, place, point->xyz, CONTACT_GAP * (point->tolerance + work->tolerance)))
            return true;
    }
    return ssi_shadow_holds(shadow, place, NULL);
}
