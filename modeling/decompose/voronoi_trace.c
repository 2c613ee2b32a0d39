/* The walls between tiles, from the circumcentres of triangles with more than one label. Every extremum of a
 * wall costs a piece, so walls are thinned out and their levels made to agree as far as their accuracy lets
 * them. The cover stays exact however they move, as the tiles on both sides share them. */
#include "kernel/base/sort.h"
#include "modeling/decompose/voronoi.h"

/* Shares of a point's distance from the holes: how far a wall may pass from it, and how far it may move to a
 * level that is there already. */
static const double THINNING_SHARE = 0.004;
static const double LEVELLING_SHARE = 0.003;

/* The circumcircle of a triangle. */
typedef struct centre {
    vec3 point; /* Scaled. */
    double radius;
    bool kept;
    double level; /* Its v in the end. */
} centre;

/* A sequence of triangles in `path`. */
typedef struct trail {
    size_t first, count;
    int tiles[2];
} trail;

typedef struct tracer {
    region *context;
    const labelled_plane *mesh;
    centre *centres;
    bool *crossed; /* Each half-edge. */
    ARRAY_OF(int) path;
    ARRAY_OF(trail) trails;
} tracer;

static bool is_mixed(const labelled_plane *mesh, int edge)
{
    return mesh->tiles.items[edge_from(&mesh->plane, edge)] != mesh->tiles.items[edge_to(&mesh->plane, edge)];
}

static bool is_junction(const labelled_plane *mesh, int triangle)
{
    return is_mixed(mesh, 3 * triangle) && is_mixed(mesh, 3 * triangle + 1) &&
           is_mixed(mesh, 3 * triangle + 2);
}

/* No empty circle is larger than the frame, so one that seems so comes from points that round-off has put in
 * line, and one of them serves as its centre. */
static centre circumscribe(const delaunay *plane, int triangle)
{
    vec3 corners[3];
    for (int k = 0; k < 3; ++k) {
        const double *at = node_at(plane, edge_from(plane, 3 * triangle + k));
        corners[k] = (vec3){at[0], at[1], 0};
    }
    const vec3 a = sub(corners[1], corners[0]);
    const vec3 b = sub(corners[2], corners[0]);
    const vec3 mixed = sub(scale(b, dot(a, a)), scale(a, dot(b, b)));
    const vec3 offset = scale((vec3){mixed.y, -mixed.x, 0}, 1 / (2 * cross(a, b).z));
    const double frame = node_at(plane, 2)[0] - node_at(plane, 0)[0];
    return norm(offset) < 2 * frame ? (centre){add(corners[0], offset), norm(offset), false, 0}
                                    : (centre){corners[0], 0, false, 0};
}

static bool visit(tracer *work, int triangle)
{
    if (!work->centres[triangle].kept)
        work->centres[triangle] = circumscribe(&work->mesh->plane, triangle);
    return ARRAY_PUSH(&work->context->memory, work->path, triangle);
}

/* Douglas and Peucker's method, with each point's own tolerance. Only the shorter part is recursed into. */
static void thin_out(tracer *work, const int *first, const int *last)
{
    centre *centres = work->centres;
    centres[*first].kept = centres[*last].kept = true;
    while (last - first > 1) {
        const int *worst = NULL;
        double greatest = 0;
        for (const int *at = first + 1; at < last; ++at) {
            const double off =
                distance_from_segment(centres[*at].point, centres[*first].point, centres[*last].point);
            if (off > THINNING_SHARE * centres[*at].radius && off > greatest) {
                greatest = off;
                worst = at;
            }
        }
        if (!worst)
            return;
        if (worst - first < last - worst) {
            thin_out(work, first, worst);
            first = worst;
        } else {
            thin_out(work, worst, last);
            last = worst;
        }
    }
}

/* Leaves a triangle through a mixed edge, and goes on to a junction or back to the start. */
static bool follow(tracer *work, int edge)
{
    const labelled_plane *mesh = work->mesh;
    const delaunay *plane = &mesh->plane;
    trail made = {work->path.count,
                  0,
                  {mesh->tiles.items[edge_to(plane, edge)], mesh->tiles.items[edge_from(plane, edge)]}};
    if (!visit(work, edge / 3))
        return false;
    while (!work->crossed[edge]) {
        const int entry = edge_twin(plane, edge);
        work->crossed[edge] = work->crossed[entry] = true;
        if (!visit(work, entry / 3))
            return false;
        if (!is_junction(mesh, entry / 3))
            edge = is_mixed(mesh, edge_after(entry)) ? edge_after(entry) : edge_before(entry);
    }
    made.count = work->path.count - made.first;
    thin_out(work, work->path.items + made.first, work->path.items + work->path.count - 1);
    return ARRAY_PUSH(&work->context->memory, work->trails, made) && region_step(work->context);
}

/* A level that may move by `play`. */
typedef struct loose_level {
    double level, play;
    centre *owner; /* NULL for the end of a trimming chain. */
} loose_level;

static int compare_levels(const void *first, const void *second)
{
    const loose_level *a = first;
    const loose_level *b = second;
    if (a->level != b->level)
        return a->level < b->level ? -1 : 1;
    return (a->play > b->play) - (a->play < b->play);
}

/* Each group of levels that can all move to one value does so, as near to its firmest member as it can. */
static void join_levels(const loose_level *levels, size_t count)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        double low = -HUGE_VAL;
        double high = HUGE_VAL;
        const loose_level *firmest = &levels[first];
        for (; end < count && levels[end].level - levels[end].play <= high; ++end) {
            low = greater(low, levels[end].level - levels[end].play);
            high = lesser(high, levels[end].level + levels[end].play);
            firmest = levels[end].play < firmest->play ? &levels[end] : firmest;
        }
        for (size_t i = first; i < end; ++i)
            if (levels[i].owner)
                levels[i].owner->level = clamp(firmest->level, low, high);
    }
}

static bool level_centres(tracer *work)
{
    region *context = work->context;
    ARRAY_OF(loose_level) levels = {0};
    for (size_t i = 0; i < context->chains.count; ++i)
        if (!ARRAY_PUSH(&context->memory, levels, (loose_level){context->chains.items[i].low, 0, NULL}) ||
            !ARRAY_PUSH(&context->memory, levels, (loose_level){context->chains.items[i].high, 0, NULL}))
            return false;
    for (size_t t = 0; t < work->mesh->plane.triangles.count; ++t) {
        centre *at = &work->centres[t];
        if (at->kept && !ARRAY_PUSH(&context->memory, levels,
                                    (loose_level){at->point.y / context->speed[1],
                                                  LEVELLING_SHARE * at->radius / context->speed[1], at}))
            return false;
    }
    sort_items(levels.items, levels.count, sizeof *levels.items, compare_levels);
    join_levels(levels.items, levels.count);
    return true;
}

static bool add_wall(tracer *work, const trail *route)
{
    region *context = work->context;
    const int *path = work->path.items + route->first;
    size_t count = 0;
    for (size_t i = 0; i < route->count; ++i)
        count += work->centres[path[i]].kept;
    wall made = {
        0, ssi_arena_take(&context->memory, count, sizeof(vec3)), {route->tiles[0], route->tiles[1]}};
    for (size_t i = 0; made.points && i < route->count; ++i) {
        const centre *at = &work->centres[path[i]];
        if (at->kept)
            made.points[made.count++] = (vec3){at->point.x / context->speed[0], at->level, 0};
    }
    return made.points && ARRAY_PUSH(&context->memory, context->walls, made);
}

bool ssi_voronoi_trace(region *context, const labelled_plane *mesh)
{
    tracer work = {.context = context, .mesh = mesh};
    work.centres = ssi_arena_take_zeroed(&context->memory, mesh->plane.triangles.count, sizeof(centre));
    work.crossed = ssi_arena_take_zeroed(&context->memory, mesh->plane.edges.count, sizeof(bool));
    if (!work.centres || !work.crossed)
        return false;
    /* Walls between junctions come first; what is left then are closed ones. */
    for (int closed = 0; closed < 2; ++closed)
        for (int edge = 0; edge < (int)mesh->plane.edges.count; ++edge)
            if (!work.crossed[edge] && is_mixed(mesh, edge) && (closed || is_junction(mesh, edge / 3)) &&
                !follow(&work, edge))
                return false;
    if (!level_centres(&work))
        return false;
    for (size_t i = 0; i < work.trails.count; ++i)
        if (!add_wall(&work, &work.trails.items[i]))
            return false;
    return true;
}
