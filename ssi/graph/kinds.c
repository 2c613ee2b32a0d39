/* What kind of vertex the curves that end at it, and the lines that it lies on, make it. */
#include "ssi/graph/graph.h"

/* Two curves whose directions out of a vertex have a greater cosine form a cusp. */
static const double CUSP_COSINE = 0.9;

typedef struct surroundings {
    bool pole, border, seam, crease;
    double slope;
} surroundings;

/* The first two curves at a vertex. */
typedef struct junction {
    vec3 outward[2];
    size_t curve[2];
} junction;

/* Near in the parameter and in space: a derivative may vanish, and a surface may come back to itself. */
static bool is_near_line(pair_context *ctx, const pair_jet *where, int k, const joint *line)
{
    place beside = where->at;
    beside.uv[k] = line->at;
    return fabs(where->at.uv[k] - line->at) <= ctx->limit.speck * norm(where->on[k / 2].dual[k % 2]) &&
           distance(ssi_place_point(ctx, &beside, k / 2), where->on[k / 2].jet.point) <= 8 * ctx->limit.speck;
}

static surroundings look_round(pair_context *ctx, const graph_vertex *point)
{
    pair_jet where;
    ssi_pair_at(ctx, &point->at, &where);
    surroundings found = {.slope = norm(pair_crossing(&where))};
    for (int i = 0; i < 2 * PARAMETERS; ++i) {
        const int k = i / 2;
        const joint *line = ssi_context_special_line(ctx, k, point->at.span[k], i % 2);
        if (context_is_pole(ctx, line)) {
            found.pole |= distance(add(line->centre, ctx->shift[k / 2]), point->xyz) <= ctx->limit.capture;
        } else if (is_near_line(ctx, &where, k, line)) {
            found.border |= line->kind == JOINT_BORDER;
            found.seam |= line->kind == JOINT_SEAM;
            found.crease |= line->kind == JOINT_CREASE;
        }
    }
    return found;
}

static ssi_vertex_kind kind_of(pair_context *ctx, const graph_vertex *point, const junction *ends,
                               size_t valence)
{
    if (valence == 0 || valence > 2)
        return valence == 0 ? SSI_VERTEX_TOUCH : SSI_VERTEX_BRANCH;
    const surroundings here = look_round(ctx, point);
    if (here.pole)
        return SSI_VERTEX_POLE;
    if (here.border)
        return SSI_VERTEX_BORDER;
    if (here.crease)
        return SSI_VERTEX_CREASE;
    if (valence == 1 || dot(ends->outward[0], ends->outward[1]) > CUSP_COSINE)
        return here.seam && here.slope > STEEP_SLOPE ? SSI_VERTEX_SEAM : SSI_VERTEX_CUSP;
    if (here.seam)
        return SSI_VERTEX_SEAM;
    return ends->curve[0] == ends->curve[1] ? SSI_VERTEX_LOOP : SSI_VERTEX_BRANCH;
}

void ssi_vertex_kinds(const graph *result, ssi_vertex_kind *kinds, size_t *valences)
{
    junction *junctions =
        ssi_arena_take_zeroed(&result->ctx->memory, result->vertices.count, sizeof *junctions);
    for (size_t i = 0; junctions && i < 2 * result->curves.count; ++i) {
        const graph_curve *curve = &result->curves.items[i / 2];
        const size_t own = curve->end[i % 2];
        const fit_span *span = &curve->path.spans.items[i % 2 ? curve->path.spans.count - 1 : 0];
        if (valences[own] < 2) {
            junctions[own].outward[valences[own]] =
                unit(sub(vec3_load(span->point[i % 2 ? FIT_DEGREE - 1 : 1]),
                         vec3_load(span->point[i % 2 * FIT_DEGREE])));
            junctions[own].curve[valences[own]] = i / 2;
        }
        ++valences[own];
    }
    for (size_t i = 0; junctions && i < result->vertices.count; ++i)
        kinds[i] = kind_of(result->ctx, &result->vertices.items[i], &junctions[i], valences[i]);
}
