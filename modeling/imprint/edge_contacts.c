/* Edges against edges and against faces. A contact that has a point already gets no second one. */
#include "kernel/base/error.h"
#include "kernel/base/thread_pool.h"
#include "modeling/imprint/curve_contacts.h"
#include "modeling/imprint/curve_surface.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"

enum {
    EDGES_PER_THREAD = 16 /* The fewest that repay waking it. */
};

/* The share of a survey that is done when its edges have met the faces. */
static const double EDGES_DONE = 0.3;

static bool give_up(imprint *work, const imprint_edge *edge, const index_list *faces)
{
    for (size_t i = 0; i < edge->faces.count; ++i)
        for (size_t k = 0; k < faces->count; ++k)
            if (!ssi_imprint_give_up(work, edge->faces.items[i], faces->items[k], curve_middle(&edge->curve),
                                     "an edge could not be intersected"))
                return false;
    return true;
}

/* Edges against edges */

static bool share_point_in(const imprint *work, size_t first, size_t second, const double range[2])
{
    const split_list *splits = &work->edges.items[first].splits;
    for (size_t i = 0; i < splits->count; ++i)
        if (in_range(range, splits->items[i].t) &&
            list_holds(&work->points.items[splits->items[i].point].edges, second))
            return true;
    return false;
}

/* The point lies on the tighter edge. */
static bool join_edges_at(imprint *work, const size_t edges[2], const double t[2])
{
    const int tight = work->edges.items[edges[1]].tolerance < work->edges.items[edges[0]].tolerance;
    const size_t point = ssi_imprint_point_on_edge(work, edges[tight], t[tight]);
    return point != SSI_NO_INDEX && ssi_imprint_split_edge(work, edges[1 - tight], t[1 - tight], point);
}

/* An overlap needs a point at each end, and there too one in the rest of its zone will do. */
static bool join_edges(imprint *work, const size_t edges[2], const curve_contact *contact)
{
    const bool overlap = contact->kind == SSI_HIT_OVERLAP;
    for (int end = 0; end <= (int)overlap; ++end) {
        double range[2] = {contact->zone[0], contact->zone[1]};
        if (overlap)
            range[1 - end] = contact->t[end];
        if (!share_point_in(work, edges[0], edges[1], range) &&
            !join_edges_at(work, edges, (const double[2]){contact->t[end], contact->s[end]}))
            return false;
    }
    return true;
}

/* An edge lies in its faces, so the plane of one of them may keep another edge away. */
static bool kept_apart(const imprint *work, const imprint_edge *edge, const imprint_edge *other, double gap)
{
    for (size_t i = 0; i < edge->faces.count; ++i)
        if (ssi_meet_clears_plane(&other->curve, work->faces[edge->faces.items[i]].source->surface,
                                  gap + edge->tolerance))
            return true;
    return false;
}

bool ssi_imprint_cross_edges(imprint *work, size_t first, size_t second)
{
    const imprint_edge *a = &work->edges.items[first], *b = &work->edges.items[second];
    const double reach = a->tolerance + edge_reach(work, b);
    if (a->settled || b->settled || kept_apart(work, a, b, reach) || kept_apart(work, b, a, reach))
        return true;
    const ssi_options options = ssi_imprint_options(work, &work->task->options, reach);
    contact_list contacts = {0};
    const ssi_status status = ssi_find_contacts(&a->curve, &b->curve, &options, &work->memory, &contacts);
    if (status == SSI_INCOMPLETE ? !give_up(work, a, &b->faces) : !ssi_imprint_note(work, status))
        return false;
    for (size_t i = 0; i < contacts.count; ++i)
        if (!join_edges(work, (const size_t[2]){first, second}, &contacts.items[i]))
            return false;
    return ssi_imprint_proceed(work);
}

static bool visit_edges(void *user, size_t first, size_t second)
{
    imprint *work = user;
    const size_t a = work->edge_sets[0].edges.items[first];
    const size_t b = work->edge_sets[imprint_opposite(work, 0)].edges.items[second];
    return !ssi_imprint_are_foreign(work, &work->edges.items[a], &work->edges.items[b]) ||
           (ssi_imprint_cross_edges(work, a, b) && ssi_imprint_cluster(work));
}

bool ssi_imprint_meet_edges(imprint *work)
{
    const edge_set *sets = work->edge_sets;
    return work->task->purpose == FOR_WITHIN
               ? ssi_box_tree_own_pairs(&sets[0].tree, visit_edges, work)
               : ssi_box_tree_pairs(&sets[0].tree, &sets[1].tree, visit_edges, work);
}

/* Edges against faces */

typedef struct face_hit {
    size_t face;
    ssi_hit hit;
} face_hit;

/* What one edge meets. The threads find it, and change nothing else. */
typedef struct edge_hits {
    size_t edge;
    ARRAY_OF(face_hit) hits;
    index_list unresolved; /* Faces. */
} edge_hits;

typedef struct hit_search {
    const imprint *work;
    ARRAY_OF(edge_hits) edges;
    arena *scratch; /* One for each thread. */
} hit_search;

typedef struct edge_query {
    const imprint *work;
    edge_hits *found;
    arena *memory;
    ssi_options options;
    size_t face;
    ssi_status status;
} edge_query;

static bool keep_hit(void *user, const ssi_hit *hit)
{
    edge_query *query = user;
    return ARRAY_PUSH(query->memory, query->found->hits, (face_hit){query->face, *hit});
}

/* A loose edge is somewhere on its faces, however far its tolerance reaches beyond them. */
static bool faces_clear_plane(const imprint *work, const imprint_edge *edge, const ssi_surface *surface)
{
    plane_frame plane;
    double heights[2] = {HUGE_VAL, -HUGE_VAL};
    if (edge->source->tolerance <= work->tolerance || !ssi_plane_of_surface(surface, &plane))
        return false;
    for (size_t i = 0; i < edge->faces.count; ++i) {
        const ssi_surface *own = imprint_surface(work, edge->faces.items[i]);
        ssi_surface_heights(own ? own : work->faces[edge->faces.items[i]].source->surface, &plane, heights);
    }
    return heights[0] > work->tolerance || heights[1] < -work->tolerance;
}

static bool query_face(void *user, size_t item)
{
    edge_query *query = user;
    const imprint *work = query->work;
    const imprint_edge *edge = &work->edges.items[query->found->edge];
    query->face = work->first_face[imprint_opposite(work, edge->operand)] + item;
    const imprint_face *face = &work->faces[query->face];
    const ssi_surface *surface = imprint_surface(work, query->face);
    if (!face->source || !surface || face->copy != SSI_NO_INDEX || list_holds(&edge->faces, query->face) ||
        faces_clear_plane(work, edge, surface))
        return true;
    query->status = ssi_meet_surface(&edge->curve, surface, &query->options, keep_hit, query);
    if (query->status == SSI_INCOMPLETE && ARRAY_PUSH(query->memory, query->found->unresolved, query->face))
        query->status = SSI_OK;
    return query->status == SSI_OK;
}

static ssi_status query_edge(void *user, size_t index, const pool_worker *worker)
{
    const hit_search *search = user;
    const imprint *work = search->work;
    edge_hits *found = &search->edges.items[index];
    const imprint_edge *edge = &work->edges.items[found->edge];
    edge_query query = {.work = work,
                        .found = found,
                        .memory = &search->scratch[worker->thread],
                        .options = ssi_imprint_options(work, worker->options, edge_reach(work, edge))};
    (void)ssi_box_tree_find(&work->face_trees[imprint_opposite(work, edge->operand)], edge->box, query_face,
                            &query);
    return query.memory->failed ? SSI_NO_MEMORY : query.status;
}

static bool find_hits(imprint *work, hit_search *search)
{
    for (int operand = 0; operand < 2; ++operand)
        for (size_t i = 0; i < work->edge_sets[operand].edges.count; ++i) {
            const size_t edge = work->edge_sets[operand].edges.items[i];
            if (!work->edges.items[edge].settled &&
                !ARRAY_PUSH(&work->memory, search->edges, (edge_hits){.edge = edge}))
                return false;
        }
    const ssi_options options = ssi_watch_stage_options(&work->hook);
    search->scratch = ssi_arena_take(&work->memory, options.threads, sizeof *search->scratch);
    if (!search->scratch)
        return false;
    for (size_t i = 0; i < options.threads; ++i)
        search->scratch[i] = ssi_arena_create(options.allocator);
    const ssi_status status = ssi_thread_pool_run(
        &options, (pool_stage){query_edge, search, search->edges.count, EDGES_PER_THREAD, {0, EDGES_DONE}});
    for (size_t i = 0; i < options.threads; ++i)
        ssi_arena_adopt(&work->memory, &search->scratch[i]);
    return ssi_imprint_note(work, status);
}

static bool add_zones(imprint *work, const edge_hits *found)
{
    const imprint_edge *edge = &work->edges.items[found->edge];
    for (size_t i = 0; i < found->hits.count; ++i) {
        const ssi_hit *hit = &found->hits.items[i].hit;
        const double length =
            distance(curve_point(&edge->curve, greater(hit->zone[0], curve_low(&edge->curve))),
                     curve_point(&edge->curve, lesser(hit->zone[1], curve_high(&edge->curve))));
        const contact_zone zone = {found->edge,
                                   found->hits.items[i].face,
                                   {hit->zone[0], hit->zone[1]},
                                   hit->kind != SSI_HIT_CROSSING ||
                                       length > SNAP_REACH * edge_reach(work, edge)};
        if (!ssi_imprint_add_zone(work, zone))
            return false;
    }
    return give_up(work, edge, &found->unresolved);
}

static bool has_point_on(const imprint *work, const imprint_edge *edge, size_t face, const double range[2])
{
    for (size_t i = 0; i < edge->splits.count; ++i)
        if (in_range(range, edge->splits.items[i].t) &&
            list_holds(&work->points.items[edge->splits.items[i].point].faces, face))
            return true;
    return false;
}

/* Whatever is on the face's boundary has been found against its edges. */
static bool pierce_face(imprint *work, size_t edge, const face_hit *found)
{
    const ssi_hit *hit = &found->hit;
    const bool overlap = hit->kind == SSI_HIT_OVERLAP;
    for (int end = 0; end <= (int)overlap; ++end) {
        double range[2] = {hit->zone[0], hit->zone[1]};
        if (overlap)
            range[1 - end] = hit->on_a[end];
        if (has_point_on(work, &work->edges.items[edge], found->face, range) ||
            ssi_face_locate_within(work->faces[found->face].source, hit->on_b[end], work->accuracy) !=
                SSI_INSIDE)
            continue;
        const size_t point = ssi_imprint_point_on_edge(work, edge, hit->on_a[end]);
        if (point == SSI_NO_INDEX || !ssi_imprint_put_on_face(work, point, found->face, hit->gap) ||
            !ssi_imprint_cluster(work))
            return false;
    }
    return true;
}

bool ssi_imprint_pierce_faces(imprint *work)
{
    hit_search search = {.work = work};
    if (!find_hits(work, &search))
        return false;
    for (size_t i = 0; i < search.edges.count; ++i)
        if (!ssi_imprint_proceed(work) || !add_zones(work, &search.edges.items[i]))
            return false;
    if (!ssi_imprint_cluster(work))
        return false;
    for (size_t i = 0; i < search.edges.count; ++i) {
        const edge_hits *found = &search.edges.items[i];
        for (size_t k = 0; k < found->hits.count; ++k)
            if (!ssi_imprint_proceed(work) || !pierce_face(work, found->edge, &found->hits.items[k]))
                return false;
    }
    return true;
}
