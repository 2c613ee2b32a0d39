#include "kernel/surface/invert.h"

#include "kernel/base/geometry_check.h"
#include "kernel/curve/curve.h"
#include "kernel/surface/offset.h"

/* A descent stops once its step is this share of the tolerance, plus the next share of the distance. */
#define STEP_OF_TOLERANCE 1e-4
/* Also the least gain that the global search looks for. A foot that is off by this share of the distance has
 * that distance right to a millionth. */
#define SHARE_OF_DISTANCE 1e-3

enum {
    STEPS_PER_POINT = 8, /* For the watch, beyond one for each control point. */
    EXTRA_SAMPLES = 2,   /* Along each side of a patch, beyond its degree. */
    /* For each patch. One that comes near takes some tens; only weights that overflow take more. */
    MOST_CELLS = 4096
};

void ssi_patch_sample(const ssi_surface *surface, const int span[2], int index, double uv[2])
{
    const int columns = surface->axes[1].degree + EXTRA_SAMPLES;
    const int place[2] = {index / columns, index % columns};
    for (int d = 0; d < 2; ++d)
        uv[d] = ssi_axis_parameter(&surface->axes[d], span[d],
                                   (place[d] + 0.5) / (surface->axes[d].degree + EXTRA_SAMPLES));
}

int ssi_patch_sample_count(const ssi_surface *surface)
{
    return (surface->axes[0].degree + EXTRA_SAMPLES) * (surface->axes[1].degree + EXTRA_SAMPLES);
}

const ssi_surface *ssi_surface_bounding_patches(const ssi_surface *surface, double *margin)
{
    const offset_form *offset = surface->evaluate == ssi_offset_evaluate ? surface->form : NULL;
    *margin = offset ? fabs(offset->distance) : 0;
    return offset ? &offset->base : surface;
}

static double noise_of(const ssi_surface *surface)
{
    return NET_ROUND_OFF * box_reach(surface->tree[0].box);
}

bezier_net ssi_surface_first_net(const ssi_surface *surface)
{
    return (bezier_net){surface->nets,
                        {surface->axes[0].degree, surface->axes[1].degree},
                        surface->rational,
                        noise_of(surface)};
}

static double into_domain(const surface_inversion *inversion, int direction, double value)
{
    const double low = axis_low(&inversion->surface->axes[direction]);
    const double high = axis_high(&inversion->surface->axes[direction]);
    if (inversion->closed[direction] && (value < low || value > high))
        value -= (high - low) * floor((value - low) / (high - low));
    return clamp(value, low, high);
}

static void evaluate_unrolled(const void *shape, const double uv[2], int order, surface_jet *jet)
{
    const surface_inversion *inversion = shape;
    const ssi_surface *surface = inversion->surface;
    const double held[2] = {into_domain(inversion, 0, uv[0]), into_domain(inversion, 1, uv[1])};
    const int span[2] = {ssi_axis_span(&surface->axes[0], held[0]),
                         ssi_axis_span(&surface->axes[1], held[1])};
    (void)watch_goes_on(inversion->hook, STEPS_PER_POINT + (size_t)surface_net_size(surface));
    surface->evaluate(surface, span, held, order, jet);
}

double ssi_surface_descend(const surface_inversion *inversion, vec3 target, double uv[2])
{
    const ssi_surface *surface = inversion->surface;
    const surface_axis *axes = surface->axes;
    const foot_descent task = {
        .evaluate = evaluate_unrolled,
        .shape = inversion,
        .order = 1,
        .window = {{axis_low(&axes[0]), axis_low(&axes[1])}, {axis_high(&axes[0]), axis_high(&axes[1])}},
        .closed = {inversion->closed[0], inversion->closed[1]},
        .noise = noise_of(surface),
        .precision = STEP_OF_TOLERANCE * inversion->tolerance,
        .share = SHARE_OF_DISTANCE,
        .target = sub(target, surface->origin)};
    const net_foot foot = ssi_descend_to_foot(&task, uv);
    uv[0] = foot.uv[0];
    uv[1] = foot.uv[1];
    return foot.distance;
}

/* A walk over the patches whose boxes come nearer than the best foot, the nearer of two first. */
typedef struct tree_walk {
    const box_node *tree;
    double margin; /* From the tree's boxes to the surface. */
    vec3 target;
    net_foot best;
    bool (*search)(struct tree_walk *walk, int patch); /* False ends the walk. */
    void *user;
} tree_walk;

static bool visit_node(tree_walk *walk, const box_node *node)
{
    if (!node->child)
        return walk->search(walk, node->item);
    const box_node *children = walk->tree + node->child;
    const double distances[2] = {ssi_box_distance(children[0].box, walk->target) - walk->margin,
                                 ssi_box_distance(children[1].box, walk->target) - walk->margin};
    const int nearer = distances[1] < distances[0] ? 1 : 0;
    return (distances[nearer] >= walk->best.distance || visit_node(walk, &children[nearer])) &&
           (distances[1 - nearer] >= walk->best.distance || visit_node(walk, &children[1 - nearer]));
}

typedef struct net_search {
    nearest_finder *finder;
    const bezier_net *first;
    int patch; /* Of the best foot. */
} net_search;

static bool search_net(tree_walk *walk, int patch)
{
    net_search *search = walk->user;
    bezier_net net = *search->first;
    net.points += (size_t)patch * (size_t)net_point_count(&net);
    const net_window whole = whole_window(&net);
    if (ssi_nearest_improve(search->finder, &net, &whole, walk->target, &walk->best))
        search->patch = patch;
    return walk->best.distance > net.noise;
}

int ssi_nets_nearest(nearest_finder *finder, const bezier_net *first, const box_node *tree, vec3 target,
                     net_foot *foot)
{
    net_search search = {finder, first, 0};
    tree_walk walk = {.tree = tree, .target = target, .search = search_net, .user = &search};
    walk.best.jet.point = dehomogenise(first->points[0]);
    walk.best.distance = distance(walk.best.jet.point, target);
    (void)visit_node(&walk, tree);
    *foot = walk.best;
    return search.patch;
}

static bool cell_goes_on(void *user)
{
    const surface_inversion *inversion = user;
    const size_t size = (size_t)surface_net_size(inversion->surface);
    return watch_goes_on(inversion->hook, STEPS_PER_POINT + size * size / 4);
}

static void seed_from_nets(surface_inversion inversion, vec3 target, double uv[2])
{
    const ssi_surface *surface = inversion.surface;
    const surface_axis *axes = surface->axes;
    nearest_finder finder = {.accuracy = inversion.tolerance,
                             .share = SHARE_OF_DISTANCE,
                             .cells_left = MOST_CELLS * (size_t)axes[0].spans * (size_t)axes[1].spans,
                             .goes_on = cell_goes_on,
                             .user = &inversion};
    const bezier_net first = ssi_surface_first_net(surface);
    net_foot foot;
    const int patch = ssi_nets_nearest(&finder, &first, surface->tree, sub(target, surface->origin), &foot);
    uv[0] = ssi_axis_parameter(&axes[0], patch / axes[1].spans, foot.uv[0]);
    uv[1] = ssi_axis_parameter(&axes[1], patch % axes[1].spans, foot.uv[1]);
}

static bool descend_from(tree_walk *walk, double seed[2])
{
    const surface_inversion *inversion = walk->user;
    const double gap = ssi_surface_descend(inversion, add(walk->target, inversion->surface->origin), seed);
    if (gap < walk->best.distance)
        walk->best = (net_foot){.uv = {seed[0], seed[1]}, .distance = gap};
    return walk->best.distance > inversion->tolerance && !watch_is_cancelled(inversion->hook);
}

/* Descends from each point of the grid that is within a step of the grid from the target, and from
 * the nearest of all. */
static bool search_grid(tree_walk *walk, int patch)
{
    const surface_inversion *inversion = walk->user;
    const ssi_surface *surface = inversion->surface;
    const int span[2] = {patch / surface->axes[1].spans, patch % surface->axes[1].spans};
    double nearest[2] = {0, 0};
    double least = HUGE_VAL;
    for (int i = 0; i < ssi_patch_sample_count(surface); ++i) {
        double uv[2];
        ssi_patch_sample(surface, span, i, uv);
        surface_jet jet;
        evaluate_unrolled(inversion, uv, 1, &jet);
        const double gap = distance(jet.point, walk->target);
        double reach = 0;
        for (int d = 0; d < 2; ++d) {
            const joint *ends = surface->axes[d].joints + span[d];
            reach += norm(d ? jet.dv : jet.du) * (ends[1].at - ends[0].at) /
                     (surface->axes[d].degree + EXTRA_SAMPLES);
            nearest[d] = gap < least || i == 0 ? uv[d] : nearest[d];
        }
        least = lesser(least, gap);
        if (gap < reach && !descend_from(walk, uv))
            return false;
    }
    return descend_from(walk, nearest);
}

static double invert_without_nets(surface_inversion inversion, vec3 target, double uv[2])
{
    const ssi_surface *surface = inversion.surface;
    tree_walk walk = {.target = sub(target, surface->origin), .search = search_grid, .user = &inversion};
    walk.best =
        (net_foot){.uv = {axis_low(&surface->axes[0]), axis_low(&surface->axes[1])}, .distance = HUGE_VAL};
    surface_inversion on_base = inversion;
    on_base.surface = ssi_surface_bounding_patches(surface, &walk.margin);
    walk.tree = on_base.surface->tree;
    if (on_base.surface->nets) {
        /* An offset and its base share their normals, and so their feet. */
        seed_from_nets(on_base, target, uv);
        (void)(descend_from(&walk, uv) && visit_node(&walk, walk.tree));
    } else {
        const int patches = surface->axes[0].spans * surface->axes[1].spans;
        for (int patch = 0; patch < patches && search_grid(&walk, patch);)
            ++patch;
    }
    uv[0] = walk.best.uv[0];
    uv[1] = walk.best.uv[1];
    return walk.best.distance;
}

double ssi_surface_invert(const surface_inversion *inversion, vec3 target, double uv[2])
{
    if (inversion->surface->nets)
        seed_from_nets(*inversion, target, uv);
    const double gap = inversion->surface->nets ? ssi_surface_descend(inversion, target, uv)
                                                : invert_without_nets(*inversion, target, uv);
    for (int d = 0; d < 2; ++d)
        uv[d] = into_domain(inversion, d, uv[d]);
    return gap;
}
