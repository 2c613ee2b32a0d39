/* The first strip of a band, from a pose in the middle of one of its edges. */
#include "kernel/curve/spline.h"
#include "modeling/blend/context.h"

enum {
    MOST_SEEDS = 12,
    MOST_SEED_MOVES = 8 /* From face to face, under one contact. */
};

typedef struct seeding {
    blend_context *context;
    blend_band *band;
} seeding;

bool ssi_band_take_flanks(blend_context *context, const blend_band *band, size_t link, roller *tool)
{
    for (int side = 0; side < 2; ++side)
        if (!ssi_blend_support(context, link_face(context, band->links.items[link], side),
                               &tool->flanks[side]))
            return false;
    return true;
}

/* The edge of a face that is nearest to a point, but for a seam or the band's own. */
static size_t nearest_border(const seeding *state, size_t face, vec3 point)
{
    const ssi_model *model = state->context->model;
    const ssi_face *own = &model->faces[face];
    size_t nearest = SSI_NO_INDEX;
    double least = HUGE_VAL;
    for (const ssi_loop *loop = own->loops; loop < own->loops + own->loop_count; ++loop)
        for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge) {
            const ssi_edge *edge = ssi_model_edge(model, coedge->edge);
            if (!edge || edge_is_seam(edge) || state->context->band_of[coedge->edge] == state->band ||
                ssi_box_distance(ssi_spline_box(&edge->curve), point) >= least)
                continue;
            const double gap =
                distance(curve_point(&edge->curve, ssi_spline_nearest(&edge->curve, point)), point);
            nearest = gap < least ? coedge->edge : nearest;
            least = lesser(gap, least);
        }
    return nearest;
}

/* Settles the roller level with a point of a link, and moves each contact that is off its face across smooth
 * edges. Returns the number of contacts that are on their faces, or -1 if there is no pose. */
static int try_seed(const seeding *state, size_t index, double share, roller *tool, roller_pose *pose)
{
    blend_context *context = state->context;
    const band_link link = state->band->links.items[index];
    const ssi_spline *curve = &context->model->edges[link.edge].curve;
    const vec3 point = curve_point(curve, curve_parameter(curve, link.reversed ? 1 - share : share));
    if (!ssi_band_take_flanks(state->context, state->band, index, tool))
        return -1;
    tool->supports[0] = tool->flanks[0];
    tool->supports[1] = tool->flanks[1];
    for (int moves = 0; moves < MOST_SEED_MOVES; ++moves) {
        if (!ssi_roller_start(tool, point, link_tangent(context, link, share), pose) ||
            ssi_roller_tight_side(tool, pose) >= 0)
            return -1;
        int touching = 0;
        bool moved = false;
        for (int side = 0; side < 2; ++side) {
            const size_t face = tool->supports[side].face;
            const vec3 contact = pose->contacts[side].point;
            const bool on = ssi_blend_locate(context, &context->model->faces[face], contact,
                                             2 * context->tolerance) != SSI_OUTSIDE;
            const size_t border = on ? SSI_NO_INDEX : nearest_border(state, face, contact);
            touching += on;
            if (border == SSI_NO_INDEX || ssi_blend_convexity(context, border) != SSI_EDGE_SMOOTH)
                continue;
            const size_t *faces = context->edit.edges.items[border].faces;
            moved = ssi_blend_support(context, faces[faces[0] == face], &tool->supports[side]);
        }
        if (!moved)
            return touching;
    }
    return -1;
}

/* Names the flank that curves more tightly than the blend, if one does. */
static bool refuse_seed(const seeding *state, roller *tool)
{
    blend_context *context = state->context;
    const vec3 point = spline_middle(&context->model->edges[state->band->edge].curve);
    size_t tightest = SSI_NO_INDEX;
    double least = HUGE_VAL;
    for (size_t i = 0; i < state->band->links.count && i < MOST_SEEDS &&
                       ssi_band_take_flanks(state->context, state->band, i, tool);
         ++i)
        for (int side = 0; side < 2; ++side) {
            const vec3 on = spline_middle(&context->model->edges[state->band->links.items[i].edge].curve);
            carrier_foot foot = {0};
            const carrier *surface = &tool->flanks[side].surface;
            const double radius = ssi_carrier_foot(surface, on, &foot)
                                      ? ssi_carrier_hollow_radius(surface, &foot, tool->side)
                                      : HUGE_VAL;
            tightest = radius < least ? tool->flanks[side].face : tightest;
            least = lesser(radius, least);
        }
    return ssi_blend_fail(context, state->band, point,
                          tightest == SSI_NO_INDEX ? "the blend has no room between its faces"
                                                   : "the blend does not fit the curvature of",
                          tightest);
}

bool ssi_band_start_strip(blend_context *context, const blend_band *band, const roller *tool,
                          const roller_pose *pose, blend_strip *strip)
{
    ssi_strip_start(strip, tool, pose, band->extent);
    for (int i = 0; strip->motion == STRIP_TURNS && i <= 2; ++i) {
        const vec3 point = ssi_strip_point(strip, &strip->home, i / 2.0);
        if (dot(cross(strip->axis, sub(point, strip->origin)), strip->home.heading) < -tool->tolerance)
            return ssi_blend_fail(context, band, point, "the blend would pass through its own axis, on",
                                  tool->supports[i / 2].face);
    }
    return true;
}

/* Prefers a place where both contacts are on their faces, and tries the middles of the links first. */
bool ssi_blend_plant_seed(blend_context *context, blend_band *band)
{
    static const double shares[] = {0.5, 0.23, 0.77, 0.07, 0.93};
    const seeding *state = &(seeding){context, band};
    const size_t links = band->links.count < MOST_SEEDS ? band->links.count : MOST_SEEDS;
    roller tool = {
        .chamfer = context->chamfer, .size = band->size, band->side, context->tolerance, &context->edit.hook};
    roller best_tool = tool;
    roller_pose pose, best_pose;
    int best = -1;
    for (size_t i = 0; i < links * (sizeof shares / sizeof *shares) && best < 2 && blend_goes_on(context);
         ++i) {
        const size_t link =
            (band->links.count / 2 + i % links * band->links.count / links) % band->links.count;
        const int touching = try_seed(state, link, shares[i / links], &tool, &pose);
        if (touching <= best)
            continue;
        best = touching;
        best_tool = tool;
        best_pose = pose;
    }
    blend_strip strip;
    return best < 0 ? refuse_seed(state, &tool)
                    : ssi_band_start_strip(state->context, state->band, &best_tool, &best_pose, &strip) &&
                          ssi_band_add_strip(context, state->band, &strip, 1);
}
