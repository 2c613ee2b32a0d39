/* The points at which edges meet the other operand.
 *
 * Vertices come first, then crossings of edges, then faces: the order of how well each fixes a place. A
 * contact that has a point already gets no second one. */
#include "modeling/arrange/meet.h"
#include "modeling/arrange/spot.h"

/* Of the fuzz. Whatever comes this near to a face's boundary has been found against its edges. */
static const double BOUNDARY_SHARE = 0.25;

static bool passes(const imprint_edge *edge, size_t point)
{
    for (size_t i = 0; i < edge->stops.count; ++i)
        if (edge->stops.items[i].point == point)
            return true;
    return false;
}

static bool add_stop(imprint *work, imprint_edge *edge, double t, size_t point)
{
    edge->met = true;
    if (passes(edge, point))
        return true;
    if (!ssi_stops_insert(&work->memory, &edge->stops, (imprint_stop){t, point}))
        return false;
    for (size_t i = 0; i < edge->source->use_count; ++i)
        if (!ssi_imprint_mark(work, point, work->first_face[edge->operand] + edge->source->uses[i].face))
            return false;
    return true;
}

static size_t stop_near(const imprint *work, const imprint_edge *edge, vec3 xyz, double reach)
{
    for (size_t i = 0; i < edge->stops.count; ++i) {
        const imprint_point *point = &work->points.items[edge->stops.items[i].point];
        if (distance(point->xyz, xyz) <= point->tolerance + reach)
            return edge->stops.items[i].point;
    }
    return SSI_NO_INDEX;
}

static bool in_zone(const double zone[2], double t)
{
    return t >= zone[0] && t <= zone[1];
}

static size_t first_face_of(const imprint *work, const imprint_edge *edge)
{
    return edge->source->use_count ? work->first_face[edge->operand] + edge->source->uses[0].face
                                   : SSI_NO_INDEX;
}

static bool give_up(imprint *work, const imprint_edge *edge, size_t face)
{
    const size_t own = first_face_of(work, edge);
    const size_t named = own == SSI_NO_INDEX ? face : own;
    return ssi_imprint_fail(work, named == SSI_NO_INDEX ? 0 : named, named == face ? SSI_NO_INDEX : face,
                            curve_middle(&edge->source->curve), "an edge could not be intersected");
}

/* Vertices against edges */

static bool put_on_edge(imprint *work, size_t index, imprint_edge *edge)
{
    const imprint_point *point = &work->points.items[index];
    if (!boxes_within(box_of_point(point->xyz), edge->box, point->tolerance) || passes(edge, index))
        return true;
    const ssi_spline *curve = &edge->source->curve;
    const double t = ssi_spline_nearest(curve, point->xyz);
    const double reach = point->tolerance + edge->tolerance + work->fuzz;
    return distance(curve_point(curve, t), point->xyz) > reach || add_stop(work, edge, t, index);
}

static bool put_ends_on_edges(imprint *work, imprint_edge *a, imprint_edge *b)
{
    imprint_edge *const edges[2] = {a, b};
    for (int i = 0; i < 2; ++i) {
        const stop_list *stops = &edges[i]->stops;
        if (!put_on_edge(work, stops->items[0].point, edges[1 - i]) ||
            !put_on_edge(work, stops->items[stops->count - 1].point, edges[1 - i]))
            return false;
    }
    return true;
}

/* A cut along an edge needs the stops that the cuts of the neighbouring face gave that edge. */
static bool put_stops_on_cut(imprint *work, imprint_edge *edge, imprint_edge *cut)
{
    for (size_t i = 0; i < edge->stops.count; ++i)
        if (!put_on_edge(work, edge->stops.items[i].point, cut))
            return false;
    return true;
}

/* Edges against edges */

static bool join_edges_at(imprint *work, imprint_edge *a, imprint_edge *b, double t, double s)
{
    const vec3 places[2] = {curve_point(&a->source->curve, t), curve_point(&b->source->curve, s)};
    const vec3 xyz = places[b->tolerance < a->tolerance];
    const double tolerance = greater(a->tolerance, b->tolerance) + distance(places[0], places[1]);
    size_t point = stop_near(work, a, xyz, tolerance + work->fuzz);
    if (point == SSI_NO_INDEX)
        point = stop_near(work, b, xyz, tolerance + work->fuzz);
    if (point == SSI_NO_INDEX)
        point = ssi_imprint_add_point(work, xyz, tolerance);
    return point != SSI_NO_INDEX && add_stop(work, a, t, point) && add_stop(work, b, s, point);
}

static bool join_edges(imprint *work, imprint_edge *a, imprint_edge *b, const curve_contact *contact)
{
    a->met = b->met = true;
    if (contact->kind == SSI_HIT_OVERLAP)
        return join_edges_at(work, a, b, contact->t[0], contact->s[0]) &&
               join_edges_at(work, a, b, contact->t[1], contact->s[1]);
    for (size_t i = 0; i < a->stops.count; ++i)
        if (in_zone(contact->zone, a->stops.items[i].t) && passes(b, a->stops.items[i].point))
            return true;
    return join_edges_at(work, a, b, contact->t[0], contact->s[0]);
}

/* An edge lies in its faces, so the plane of one of them may keep another edge away. */
static bool kept_apart(const imprint *work, const imprint_edge *edge, const imprint_edge *other, double gap)
{
    for (size_t i = 0; i < edge->source->use_count; ++i) {
        const ssi_face *face =
            work->faces[work->first_face[edge->operand] + edge->source->uses[i].face].source;
        if (ssi_meet_clears_plane(&other->source->curve, face->surface, gap + edge->tolerance))
            return true;
    }
    return false;
}

static bool cross_edges(imprint *work, imprint_edge *a, imprint_edge *b)
{
    const double tolerance = a->tolerance + b->tolerance + work->fuzz;
    if (kept_apart(work, a, b, tolerance) || kept_apart(work, b, a, tolerance))
        return true;
    contact_list contacts = {0};
    if (ssi_meet_curves(work, &a->source->curve, &b->source->curve, tolerance, &contacts) == SSI_INCOMPLETE)
        return give_up(work, a, first_face_of(work, b));
    for (size_t i = 0; i < contacts.count; ++i)
        if (!join_edges(work, a, b, &contacts.items[i]))
            return false;
    return ssi_imprint_proceed(work);
}

/* Edges against faces */

typedef struct edge_and_face {
    imprint *work;
    size_t edge, face;
} edge_and_face;

static bool stop_on_face(imprint *work, imprint_edge *edge, double t, size_t face, double gap)
{
    const vec3 xyz = curve_point(&edge->source->curve, t);
    const double tolerance = edge->tolerance + gap;
    size_t point = stop_near(work, edge, xyz, tolerance + work->fuzz);
    if (point == SSI_NO_INDEX)
        point = ssi_imprint_nearest_point(work, &work->faces[face].points, xyz, tolerance + work->fuzz);
    if (point == SSI_NO_INDEX)
        point = ssi_imprint_add_point(work, xyz, tolerance);
    return point != SSI_NO_INDEX && add_stop(work, edge, t, point) && ssi_imprint_mark(work, point, face);
}

bool ssi_imprint_stop_stretch(imprint *work, const imprint_stretch *stretch, vec3 xyz)
{
    imprint_edge *edge = &work->edges[stretch->edge];
    const double t = ssi_spline_nearest(&edge->source->curve, xyz);
    const double gap = distance(curve_point(&edge->source->curve, t), xyz);
    return !in_zone(stretch->range, t) || gap > CONTACT_GAP * (edge->tolerance + work->fuzz) ||
           stop_on_face(work, edge, t, stretch->face, gap);
}

static bool pierce_face_at(const edge_and_face *pair, const ssi_hit *hit, int end)
{
    imprint *work = pair->work;
    return ssi_spot_locate(work->faces[pair->face].source, hit->on_b[end], BOUNDARY_SHARE * work->fuzz) !=
               SSI_INSIDE ||
           stop_on_face(work, &work->edges[pair->edge], hit->on_a[end], pair->face, hit->gap);
}

/* Marks the stops in a hit's zone that lie on the face, and says whether there are any. */
static bool adopt_stops(const edge_and_face *pair, const ssi_hit *hit, bool *any)
{
    imprint *work = pair->work;
    const imprint_edge *edge = &work->edges[pair->edge];
    for (size_t i = 0; i < edge->stops.count; ++i) {
        const imprint_stop stop = edge->stops.items[i];
        if (!in_zone(hit->zone, stop.t))
            continue;
        const imprint_point *point = &work->points.items[stop.point];
        if (!list_holds(&point->faces, pair->face)) {
            double uv[2];
            if (ssi_spot_point(work, pair->face, point->xyz, BOUNDARY_SHARE * work->fuzz, uv) != SSI_INSIDE)
                continue;
            if (!ssi_imprint_mark(work, stop.point, pair->face))
                return false;
        }
        *any = true;
    }
    return true;
}

static bool pierce_face(void *user, const ssi_hit *hit)
{
    const edge_and_face *pair = user;
    imprint *work = pair->work;
    const imprint_stretch stretch = {
        pair->edge, pair->face, {hit->zone[0], hit->zone[1]}, hit->kind == SSI_HIT_OVERLAP};
    bool known = false;
    work->edges[pair->edge].met = true;
    if (!ARRAY_PUSH(&work->memory, work->stretches, stretch) || !adopt_stops(pair, hit, &known))
        return false;
    if (hit->kind == SSI_HIT_OVERLAP)
        return pierce_face_at(pair, hit, 0) && pierce_face_at(pair, hit, 1);
    return known || pierce_face_at(pair, hit, 0);
}

static bool cross_face(void *user, size_t item)
{
    edge_and_face *pair = user;
    imprint *work = pair->work;
    const imprint_edge *edge = &work->edges[pair->edge];
    pair->face = work->first_face[1 - edge->operand] + item;
    const imprint_face *face = &work->faces[pair->face];
    if (!face->source || face->twin != SSI_NO_INDEX)
        return true;
    if (ssi_meet_surface(work, &edge->source->curve, face->source->surface, edge->tolerance + work->fuzz,
                         pierce_face, pair) == SSI_INCOMPLETE)
        return give_up(work, edge, pair->face);
    return ssi_imprint_proceed(work);
}

/* The edges that may meet the other operand */

typedef struct edge_search {
    imprint *work;
    index_list edges[2];
    box_tree trees[2];
    int operands[2]; /* Of the two trees that are being paired. */
    bool (*step)(imprint *work, imprint_edge *a, imprint_edge *b);
} edge_search;

static bool stop_at_once(void *user, size_t item)
{
    (void)user;
    (void)item;
    return false;
}

static bool gather_edges(edge_search *search, int operand)
{
    imprint *work = search->work;
    ARRAY_OF(box3) boxes = {0};
    for (size_t i = 0; i < work->task->operands[operand].model->edge_count; ++i) {
        const size_t index = work->first_edge[operand] + i;
        const imprint_edge *edge = &work->edges[index];
        if (!edge->source || edge->settled ||
            (work->task->purpose != FOR_CUTS &&
             ssi_box_tree_find(&work->face_trees[1 - operand], edge->box, stop_at_once, NULL)))
            continue;
        const double slack = greater(work->points.items[edge->stops.items[0].point].tolerance,
                                     work->points.items[edge->stops.items[1].point].tolerance);
        if (!ARRAY_PUSH(&work->memory, search->edges[operand], index) ||
            !ARRAY_PUSH(&work->memory, boxes, box_grown(edge->box, slack)))
            return false;
    }
    return ssi_box_tree_build_watched(&work->hook, &work->memory, boxes.items, boxes.count,
                                      &search->trees[operand]);
}

/* A cut has to do only with the edges and the other cuts of its own face. */
static bool share_host(const imprint *work, size_t edge, size_t cut)
{
    const size_t *hosts = work->task->hosts;
    const size_t face = hosts[cut - work->first_edge[1]];
    return edge < work->first_edge[1] ? imprint_edge_bounds(work, &work->edges[edge], face)
                                      : hosts[edge - work->first_edge[1]] == face;
}

static bool visit_edges(void *user, size_t first, size_t second)
{
    const edge_search *search = user;
    imprint *work = search->work;
    const size_t a = search->edges[search->operands[0]].items[first];
    const size_t b = search->edges[search->operands[1]].items[second];
    return (work->task->purpose == FOR_CUTS && !share_host(work, a, b)) ||
           search->step(work, &work->edges[a], &work->edges[b]);
}

static bool pair_edges(edge_search *search, bool (*step)(imprint *, imprint_edge *, imprint_edge *))
{
    search->step = step;
    search->operands[0] = 0;
    search->operands[1] = 1;
    if (!ssi_box_tree_pairs(&search->trees[0], &search->trees[1], visit_edges, search))
        return false;
    search->operands[0] = 1;
    return search->work->task->purpose != FOR_CUTS ||
           ssi_box_tree_own_pairs(&search->trees[1], visit_edges, search);
}

bool ssi_imprint_find_stops(imprint *work)
{
    edge_search search = {.work = work};
    if (!gather_edges(&search, 0) || !gather_edges(&search, 1) || !pair_edges(&search, put_ends_on_edges) ||
        !pair_edges(&search, cross_edges))
        return false;
    if (work->task->purpose == FOR_CUTS)
        return pair_edges(&search, put_stops_on_cut);
    for (int operand = 0; operand < 2; ++operand)
        for (size_t i = 0; i < search.edges[operand].count; ++i) {
            edge_and_face pair = {work, search.edges[operand].items[i], 0};
            if (!ssi_box_tree_find(&work->face_trees[1 - operand], work->edges[pair.edge].box, cross_face,
                                   &pair))
                return false;
        }
    return true;
}
