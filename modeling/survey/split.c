/* Curves of two pairs that have a face in common meet where three surfaces do, and both are split there. */
#include "modeling/survey/marks.h"
#include "modeling/survey/plan.h"
#include "modeling/survey/subcurve.h"

enum {
    PART_SAMPLES = 8,
    SPLIT_GRAIN = 16 /* A curve takes some microseconds. */
};

typedef struct listed_curve {
    pair_draft *draft;
    size_t index;
    boxed_curve boxed;
    ARRAY_OF(size_t) rivals; /* The listed curves that may meet it. */
    marked_curve marked;
    bool unsure; /* A contact may be missing. */
} listed_curve;

typedef struct curve_splitter {
    survey_plan *plan;
    listed_curve *curves;
    size_t count;
    size_t group;            /* The first curve of the group that is being searched. */
    ARRAY_OF(size_t) active; /* The curves that have rivals. */
} curve_splitter;

static draft_curve *curve_of(const listed_curve *listed)
{
    return &listed->draft->curves.items[listed->index];
}

/* Whether ties on these sides of two pairs are to the same model. */
static bool same_operand(const survey_plan *plan, int first, int second)
{
    return plan_operand(plan, first) == plan_operand(plan, second);
}

static size_t face_on(const listed_curve *listed, int side)
{
    return side == 0 ? listed->draft->a : listed->draft->b;
}

/* Whether the two curves end on the same edge of the faces on these sides, which are so neighbours. */
static bool end_on_one_edge(const listed_curve *p, int p_side, const listed_curve *q, int q_side)
{
    const ssi_graph_curve *curves[2] = {&curve_of(p)->curve, &curve_of(q)->curve};
    for (int i = 0; i < 4; ++i) {
        const size_t edge =
            p->draft->vertices.items[i / 2 ? curves[0]->end : curves[0]->start].ties.on[p_side].edge;
        if (edge != SSI_NO_INDEX &&
            edge == q->draft->vertices.items[i % 2 ? curves[1]->end : curves[1]->start].ties.on[q_side].edge)
            return true;
    }
    return false;
}

static bool may_meet(const survey_plan *plan, const listed_curve *p, const listed_curve *q)
{
    if (p->draft == q->draft)
        return curve_of(p)->laid != curve_of(q)->laid;
    for (int i = 0; i < 4; ++i) {
        const int p_side = i / 2;
        const int q_side = i % 2;
        if (!same_operand(plan, p_side, q_side))
            continue;
        const size_t edge = curve_of(p)->ties.along[p_side].edge;
        if (edge != SSI_NO_INDEX && edge == curve_of(q)->ties.along[q_side].edge)
            return true;
        /* Neighbours meet in their edges, where the curves that cross them end anyway. */
        if (plan->kind != SURVEY_SELF && face_on(p, p_side) == face_on(q, q_side))
            return curve_is_tied(curve_of(p)) || curve_is_tied(curve_of(q)) ||
                   !end_on_one_edge(p, 1 - p_side, q, 1 - q_side);
    }
    return false;
}

static bool add_rivals(void *user, size_t first, size_t second)
{
    curve_splitter *splitter = user;
    listed_curve *p = &splitter->curves[splitter->group + first];
    listed_curve *q = &splitter->curves[splitter->group + second];
    arena *memory = &splitter->plan->memory;
    if (!plan_goes_on(splitter->plan))
        return false;
    return !may_meet(splitter->plan, p, q) || (ARRAY_PUSH(memory, p->rivals, splitter->group + second) &&
                                               ARRAY_PUSH(memory, q->rivals, splitter->group + first));
}

typedef struct touch_search {
    const curve_splitter *splitter;
    vec3 point;
    double radius;
} touch_search;

static bool misses_touch(void *user, size_t item)
{
    const touch_search *search = user;
    const draft_curve *curve = curve_of(&search->splitter->curves[search->splitter->group + item]);
    return !ssi_draft_curve_near(curve, search->point, search->radius + curve->reach);
}

/* A face that reaches a curve of its neighbours only with an edge or a corner adds nothing to that curve. */
static void drop_touches_on_curves(const curve_splitter *splitter, const box_tree *tree, pair_draft *draft)
{
    for (size_t i = 0; i < draft->anchors.count; ++i) {
        const node_anchor *anchor = &draft->anchors.items[i];
        draft_vertex *vertex = &draft->vertices.items[anchor->vertex];
        touch_search search = {splitter, anchor->xyz, anchor->radius};
        vertex->alone =
            vertex->alone && ssi_box_tree_find(tree, box_grown(box_of_point(anchor->xyz), anchor->radius),
                                               misses_touch, &search);
    }
}

static bool list_group(curve_splitter *splitter, size_t first_draft, size_t end_draft, box3 *boxes)
{
    survey_plan *plan = splitter->plan;
    splitter->group = splitter->count;
    for (size_t d = first_draft; d < end_draft; ++d) {
        pair_draft *draft = &plan->drafts.items[d];
        for (size_t i = 0; i < draft->curves.count; ++i) {
            const draft_curve *curve = &draft->curves.items[i];
            if (!plan_goes_on(plan))
                return false;
            const boxed_curve boxed = ssi_boxed_curve(&curve->curve.curve, plan->options.tolerance);
            boxes[splitter->count] = box_grown(boxed.box, curve->reach);
            splitter->curves[splitter->count++] = (listed_curve){.draft = draft, .index = i, .boxed = boxed};
        }
    }
    box_tree tree;
    if (!ssi_box_tree_build_watched(&plan->hook, &plan->memory, boxes + splitter->group,
                                    splitter->count - splitter->group, &tree))
        return false;
    for (size_t d = first_draft; d < end_draft && plan_goes_on(plan); ++d)
        drop_touches_on_curves(splitter, &tree, &plan->drafts.items[d]);
    return ssi_box_tree_own_pairs(&tree, add_rivals, splitter);
}

static bool at_either_end(const ssi_spline *spline, const curve_mark *mark)
{
    return mark->t == curve_low(spline) || mark->t == curve_high(spline) ||
           distance(mark->xyz, curve_control(spline, 0)) <= mark->reach ||
           distance(mark->xyz, curve_control(spline, spline->count - 1)) <= mark->reach;
}

/* A rival's end that lies in the zone of a tangency is where they meet: it is a vertex already. */
static void prefer_rival_end(const listed_curve *own, const listed_curve *rival, curve_mark *mark)
{
    const ssi_spline *spline = rival->boxed.spline;
    for (int end = 0; end < 2 && mark->kind == MARK_TANGENT; ++end) {
        const vec3 point = curve_control(spline, end ? spline->count - 1 : 0);
        if (distance(point, mark->xyz) > 2 * (mark->zone[1] - mark->zone[0]))
            continue;
        const double t = ssi_spline_nearest(own->boxed.spline, point);
        const vec3 foot = curve_point(own->boxed.spline, t);
        if (t >= mark->zone[0] && t <= mark->zone[1] && distance(foot, point) <= mark->reach)
            *mark =
                (curve_mark){.kind = MARK_RUN_END, .t = t, .zone = {t, t}, .xyz = foot, .reach = mark->reach};
    }
}

static bool add_contact(arena *memory, listed_curve *own, const listed_curve *rival,
                        const curve_contact *contact, double reach)
{
    const bool run = contact->kind == SSI_HIT_OVERLAP;
    for (int end = 0; end < (run ? 2 : 1); ++end) {
        const double t = contact->t[end];
        curve_mark mark = {.kind = contact->kind == SSI_HIT_TANGENT ? MARK_TANGENT : MARK_NEAR,
                           .t = t,
                           .zone = {run ? t - reach : contact->zone[0], run ? t + reach : contact->zone[1]},
                           .xyz = curve_point(own->boxed.spline, t),
                           .reach = reach};
        prefer_rival_end(own, rival, &mark);
        if (!at_either_end(own->boxed.spline, &mark) && !ARRAY_PUSH(memory, own->marked.marks, mark))
            return false;
    }
    return true;
}

static bool are_one_conic(const ssi_shape *p, const ssi_shape *q, double reach)
{
    if (p->type != q->type || (p->type != SSI_SHAPE_CIRCLE && p->type != SSI_SHAPE_ELLIPSE))
        return false;
    const double turned =
        p->type == SSI_SHAPE_ELLIPSE ? norm(cross(vec3_load(p->ref), vec3_load(q->ref))) : 0;
    const double tilted = norm(cross(vec3_load(p->axis), vec3_load(q->axis)));
    return distance(vec3_load(p->origin), vec3_load(q->origin)) +
               greater(fabs(p->radius - q->radius), fabs(p->minor_radius - q->minor_radius)) +
               (turned + tilted) * p->radius <=
           reach;
}

static bool is_part_of(const listed_curve *part, const listed_curve *whole, double reach)
{
    const ssi_spline *spline = part->boxed.spline;
    for (int i = 0; i <= PART_SAMPLES; ++i)
        if (!ssi_draft_curve_near(curve_of(whole),
                                  curve_point(spline, share_of(spline, (double)i / PART_SAMPLES)), reach))
            return false;
    return true;
}

/* Solids that touch give the same curve twice. Following such an overlap is slow, and only its ends matter.
 */
static ssi_status find_rival_contacts(const listed_curve *own, const listed_curve *rival,
                                      const ssi_options *options, arena *memory, contact_list *found)
{
    const double reach = curve_of(own)->reach + curve_of(rival)->reach;
    const bool straight = own->boxed.straight || rival->boxed.straight;
    if (straight || !(are_one_conic(&curve_of(own)->curve.shape, &curve_of(rival)->curve.shape, reach) ||
                      is_part_of(own, rival, reach) || is_part_of(rival, own, reach)))
        return ssi_find_contacts(&own->boxed, &rival->boxed, reach, options, memory, found);
    found->count = 0;
    for (int end = 0; end < 2; ++end) {
        const vec3 point = curve_control(rival->boxed.spline, end ? rival->boxed.spline->count - 1 : 0);
        const double t = ssi_spline_nearest(own->boxed.spline, point);
        const curve_contact contact = {.kind = SSI_HIT_CROSSING, .t = {t, t}, .zone = {t - reach, t + reach}};
        if (distance(curve_point(own->boxed.spline, t), point) <= ZONE_GAP * reach &&
            !ARRAY_PUSH(memory, *found, contact))
            return SSI_NO_MEMORY;
    }
    return SSI_OK;
}

static ssi_status mark_curve(void *user, size_t task, const pool_worker *worker)
{
    curve_splitter *splitter = user;
    listed_curve *own = &splitter->curves[splitter->active.items[task]];
    arena *memory = &splitter->plan->scratch[worker->thread];
    curve_contact room[4];
    contact_list contacts = {room, 0, sizeof room / sizeof *room};
    own->marked.curve = own->boxed;
    for (size_t i = 0; i < own->rivals.count; ++i) {
        const listed_curve *rival = &splitter->curves[own->rivals.items[i]];
        const double reach = curve_of(own)->reach + curve_of(rival)->reach;
        const ssi_status status = find_rival_contacts(own, rival, worker->options, memory, &contacts);
        if (status != SSI_OK && status != SSI_INCOMPLETE)
            return status;
        own->unsure |= status == SSI_INCOMPLETE;
        for (size_t k = 0; k < contacts.count; ++k)
            if (!add_contact(memory, own, rival, &contacts.items[k], reach))
                return SSI_NO_MEMORY;
    }
    if (own->marked.marks.count > 0 && !ssi_gather_stops(memory, worker->options->tolerance, &own->marked))
        return SSI_NO_MEMORY;
    return SSI_OK;
}

/* A new vertex inside a curve, tied to the edges that the curve runs along. */
static size_t add_inner_vertex(survey_plan *plan, pair_draft *draft, const draft_curve *whole, double t)
{
    const ssi_graph_vertex point = ssi_subcurve_vertex_at(&whole->curve, t, SSI_VERTEX_BRANCH);
    for (size_t i = 0; whole->laid && i < draft->vertices.count; ++i)
        if (distance(vec3_load(draft->vertices.items[i].point.xyz), vec3_load(point.xyz)) <= 2 * whole->reach)
            return i;
    const size_t index = ssi_draft_add_vertex(&plan->memory, draft, &point);
    for (int side = 0; side < 2 && index != SSI_NO_INDEX; ++side) {
        const face_run *run = &whole->ties.along[side];
        if (run->edge == SSI_NO_INDEX)
            continue;
        const ssi_spline *edge = &plan_operand(plan, side)->model->edges[run->edge].curve;
        draft->vertices.items[index].ties.on[side] =
            (face_spot){run->edge, run->use, SSI_NO_INDEX, ssi_spline_nearest(edge, vec3_load(point.xyz))};
    }
    return index;
}

static bool anchor_marks(arena *memory, const listed_curve *listed, size_t stop, size_t vertex)
{
    const marked_curve *marked = &listed->marked;
    for (size_t i = marked->stops.items[stop].first_mark; i < marked->stops.items[stop].end_mark; ++i) {
        const curve_mark *mark = &marked->marks.items[i];
        const node_anchor anchor = {vertex, mark->xyz, mark->reach, ANCHOR_FREE};
        if (mark->stop == stop && !ARRAY_PUSH(memory, listed->draft->anchors, anchor))
            return false;
    }
    return true;
}

static bool split_curve(survey_plan *plan, const listed_curve *listed)
{
    pair_draft *draft = listed->draft;
    const draft_curve whole = *curve_of(listed);
    const curve_stop *stops = listed->marked.stops.items;
    const size_t last = listed->marked.stops.count - 1;
    draft_curve part = whole;
    size_t start = whole.curve.start;
    if (!anchor_marks(&plan->memory, listed, 0, start))
        return false;
    for (size_t i = 1; i <= last; ++i) {
        const size_t end = i == last ? whole.curve.end : add_inner_vertex(plan, draft, &whole, stops[i].t);
        if (end == SSI_NO_INDEX || !anchor_marks(&plan->memory, listed, i, end) ||
            !ssi_subcurve_between(&plan->survey->memory, &whole.curve,
                                  (const double[]){stops[i - 1].t, stops[i].t},
                                  (const ssi_graph_vertex *[]){NULL, NULL}, &part.curve))
            return false;
        part.curve.start = start;
        part.curve.end = start = end;
        for (int side = 0; side < 2; ++side) {
            double *t = part.ties.along[side].t;
            t[0] = i == 1 ? t[0] : t[1];
            t[1] = i == last ? whole.ties.along[side].t[1] : draft->vertices.items[end].ties.on[side].t;
        }
        if (i == 1)
            *curve_of(listed) = part;
        else if (!ARRAY_PUSH(&plan->memory, draft->curves, part))
            return false;
    }
    return true;
}

static bool apply_marks(survey_plan *plan, listed_curve *listed)
{
    pair_draft *draft = listed->draft;
    if (listed->unsure)
        ssi_draft_give_up(&plan->memory, draft,
                          (const face_view *[]){plan_view(plan, 0, draft->a), plan_view(plan, 1, draft->b)},
                          "a curve could not be split where a third face meets it");
    return listed->marked.marks.count == 0 || split_curve(plan, listed);
}

ssi_status ssi_plan_split(survey_plan *plan)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->drafts.count; ++i)
        count += plan->drafts.items[i].curves.count;
    curve_splitter splitter = {.plan = plan,
                               .curves = ssi_arena_take(&plan->memory, count, sizeof(listed_curve))};
    box3 *boxes = ssi_arena_take(&plan->memory, count, sizeof *boxes);
    if (!splitter.curves || !boxes)
        return SSI_NO_MEMORY;
    for (size_t first = 0, end = 0; first < plan->drafts.count; first = end) {
        end = plan_group_end(plan, first);
        if (!list_group(&splitter, first, end, boxes))
            return SSI_NO_MEMORY;
    }
    for (size_t i = 0; i < count; ++i)
        if (splitter.curves[i].rivals.count > 0 && !ARRAY_PUSH(&plan->memory, splitter.active, i))
            return SSI_NO_MEMORY;
    const ssi_status status = ssi_thread_pool_run(
        &plan->options,
        (pool_stage){mark_curve, &splitter, splitter.active.count, SPLIT_GRAIN, {PAIRS_DONE, SPLITS_DONE}});
    for (size_t i = 0; i < splitter.active.count && status == SSI_OK; ++i)
        if (!plan_goes_on(plan) || !apply_marks(plan, &splitter.curves[splitter.active.items[i]]))
            return SSI_NO_MEMORY;
    return status;
}
