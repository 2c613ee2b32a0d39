/* A solid and a sheet are imprinted on each other. The sheet's pieces inside the solid are walls. The solid's
 * faces and the two sides of each wall then join across their edges into cells, and each cell is sewn. */
#include "kernel/base/union_find.h"
#include "kernel/curve/spline.h"
#include "modeling/imprint/on_face.h"
#include "modeling/split/split.h"
#include "ssi/trim.h"

enum {
    MOST_CHOICES = 32 /* Of a point inside a face. */
};

/* In tolerances, beyond the edges' own: the two imprints find the same curves to within this. */
static const double SEWING_GAP = 8;

/* The builder keeps only sources, so while faces are sewn their sources are indices of these. */
typedef struct history {
    size_t source, operand, parent;
    ssi_parent between[2];
} history;

typedef struct division {
    const ssi_model *solid;
    const ssi_options *options;
    ssi_error *error;
    arena memory;
    ssi_model *hull; /* The solid, imprinted. */
    ssi_model *walls;
    size_t *cells; /* Sets of the hull's faces, and then of the back and front of each wall. */
    double gap;
    ARRAY_OF(history) histories;
} division;

static size_t wall_side(const division *state, size_t wall, bool front)
{
    return state->hull->face_count + 2 * wall + front;
}

static ssi_status find_walls(division *state, const ssi_model *sheet)
{
    ssi_model *pieces = NULL;
    ssi_status status = ssi_trim(sheet, state->solid, SSI_KEEP_BOTH, state->options, &pieces, state->error);
    if (status != SSI_OK)
        return status;
    ssi_history_inherit(pieces, sheet, state->solid);
    bool *inside = ssi_arena_take(&state->memory, pieces->face_count, sizeof *inside);
    status = inside ? SSI_OK : SSI_NO_MEMORY;
    for (size_t i = 0; status == SSI_OK && i < pieces->face_count; ++i) {
        double uv[2];
        size_t choice = 0;
        while (choice < MOST_CHOICES && !ssi_face_inner_point(&pieces->faces[i], choice, uv))
            ++choice;
        ssi_location location = SSI_OUTSIDE;
        if (choice < MOST_CHOICES)
            status = ssi_solid_classify(state->solid, 0, ssi_face_jet(&pieces->faces[i], uv, 0).point,
                                        state->options, &location, state->error);
        inside[i] = location == SSI_INSIDE;
    }
    if (status == SSI_OK)
        status = ssi_model_select(pieces, inside, true, state->options, &state->walls, state->error);
    ssi_model_free(pieces);
    return status;
}

/* The edge of a model on which the middle of another lies, or SSI_NO_INDEX. */
static size_t edge_under(const ssi_model *model, const ssi_edge *edge, double gap, bool *opposed)
{
    const double middle = curve_parameter(&edge->curve, 0.5);
    const vec3 point = curve_point(&edge->curve, middle);
    for (size_t i = 0; i < model->edge_count; ++i) {
        const ssi_spline *curve = &model->edges[i].curve;
        if (ssi_box_distance(ssi_spline_box(curve), point) > gap)
            continue;
        const double t = ssi_spline_nearest(curve, point);
        const double cosine = dot(unit(spline_tangent(curve, t)), unit(spline_tangent(&edge->curve, middle)));
        *opposed = cosine < 0;
        if (distance(curve_point(curve, t), point) <= gap && fabs(cosine) >= cos(SMOOTH_ANGLE))
            return i;
    }
    return SSI_NO_INDEX;
}

/* Where a wall runs along an edge, its front meets the face on the left of that direction. */
static bool join_cells(division *state)
{
    const ssi_model *hull = state->hull;
    const ssi_model *walls = state->walls;
    watch hook = ssi_watch(state->options);
    bool opposed = false;
    for (const ssi_edge *edge = hull->edges; edge < hull->edges + hull->edge_count; ++edge) {
        const ssi_edge *rim = ssi_model_edge(walls, edge_under(walls, edge, state->gap, &opposed));
        for (size_t i = 0; i < edge->use_count; ++i) {
            const bool left = model_use_is_forward(hull, edge->uses[i]);
            unite_sets(state->cells, edge->uses[i].face,
                       rim ? wall_side(state, rim->uses[0].face,
                                       left == (model_use_is_forward(walls, rim->uses[0]) != opposed))
                           : edge->uses[0].face);
        }
        if (!watch_goes_on(&hook, walls->edge_count))
            return false;
    }
    for (const ssi_edge *edge = walls->edges; edge < walls->edges + walls->edge_count; ++edge) {
        const size_t wall = edge->uses[0].face;
        if (edge->use_count == 1 && edge_under(hull, edge, state->gap, &opposed) == SSI_NO_INDEX)
            unite_sets(state->cells, wall_side(state, wall, false), wall_side(state, wall, true));
        for (int front = 0; front < 2 && edge->use_count > 1; ++front)
            unite_sets(state->cells, wall_side(state, wall, front),
                       wall_side(state, edge->uses[1].face, front));
    }
    return true;
}

static bool set_aside(division *state, size_t *source, size_t operand, size_t parent,
                      const ssi_parent between[2])
{
    const history own = {
        *source, operand, parent, {between ? between[0] : NO_PARENT, between ? between[1] : NO_PARENT}};
    *source = state->histories.count;
    return ARRAY_PUSH(&state->memory, state->histories, own);
}

static history take_back(const division *state, size_t *source, size_t *operand, size_t *parent)
{
    const history own = *source == SSI_NO_INDEX
                            ? (history){SSI_NO_INDEX, SSI_NO_INDEX, SSI_NO_INDEX, {NO_PARENT, NO_PARENT}}
                            : state->histories.items[*source];
    *source = own.source;
    *operand = own.operand;
    *parent = own.parent;
    return own;
}

static bool set_history_aside(division *state, ssi_model *model)
{
    bool fits = true;
    for (ssi_vertex *vertex = model->vertices; fits && vertex < model->vertices + model->vertex_count;
         ++vertex)
        fits = set_aside(state, &vertex->source, vertex->operand, vertex->parent, NULL);
    for (ssi_edge *edge = model->edges; fits && edge < model->edges + model->edge_count; ++edge) {
        state->gap = greater(state->gap, SEWING_GAP * state->options->tolerance + 2 * edge->tolerance);
        fits = set_aside(state, &edge->source, edge->operand, edge->parent, edge->between);
    }
    for (ssi_face *face = model->faces; fits && face < model->faces + model->face_count; ++face)
        fits = set_aside(state, &face->source, face->operand, face->parent, NULL);
    return fits;
}

static void take_history_back(const division *state, ssi_model *model)
{
    for (ssi_vertex *vertex = model->vertices; vertex < model->vertices + model->vertex_count; ++vertex)
        (void)take_back(state, &vertex->source, &vertex->operand, &vertex->parent);
    for (ssi_edge *edge = model->edges; edge < model->edges + model->edge_count; ++edge) {
        const history own = take_back(state, &edge->source, &edge->operand, &edge->parent);
        edge->between[0] = own.between[0];
        edge->between[1] = own.between[1];
    }
    for (ssi_face *face = model->faces; face < model->faces + model->face_count; ++face)
        (void)take_back(state, &face->source, &face->operand, &face->parent);
    for (size_t i = 0; i < model->solid_count; ++i)
        model->solids[i].source = state->solid->solids[0].source;
}

static ssi_status gather_faces(division *state, const ssi_model *model, size_t cell, ssi_builder *builder)
{
    bool *kept = ssi_arena_take(&state->memory, model->face_count, sizeof *kept);
    if (!kept)
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < model->face_count; ++i)
        kept[i] = model == state->hull ? set_of(state->cells, i) == cell
                                       : (set_of(state->cells, wall_side(state, i, false)) == cell) !=
                                             (set_of(state->cells, wall_side(state, i, true)) == cell);
    ssi_model *faces = NULL;
    ssi_status status = ssi_model_select(model, kept, true, state->options, &faces, state->error);
    if (status == SSI_OK)
        status = ssi_builder_append(builder, faces, NULL, NULL, state->error);
    ssi_model_free(faces);
    return status;
}

static ssi_status sew_cell(division *state, size_t cell, ssi_model **sewn)
{
    ssi_builder *builder = NULL;
    ssi_model *loose = NULL;
    ssi_status status = ssi_builder_create(state->options, &builder, state->error);
    for (int i = 0; i < 2 && status == SSI_OK; ++i)
        status = gather_faces(state, i ? state->walls : state->hull, cell, builder);
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, &loose, state->error);
    ssi_builder_free(builder);
    if (status == SSI_OK)
        status = ssi_model_sew(loose, state->gap, state->options, sewn, state->error);
    ssi_model_free(loose);
    if (status == SSI_OK)
        status = ssi_model_check_solids(*sewn, "it", state->error);
    return status == SSI_BAD_INPUT
               ? ssi_fail_within(state->error, SSI_INCOMPLETE, "a piece could not be closed")
               : status;
}

static bool has_wall(const division *state, size_t cell)
{
    for (size_t i = 0; i < state->walls->face_count; ++i)
        if (set_of(state->cells, wall_side(state, i, false)) == cell ||
            set_of(state->cells, wall_side(state, i, true)) == cell)
            return true;
    return false;
}

/* A void that no wall meets joins the cell that holds it. */
static ssi_status add_cell(division *state, size_t cell, ssi_builder *pieces)
{
    const ssi_model *hull = state->hull;
    ssi_model *sewn = NULL;
    ssi_status status = sew_cell(state, cell, &sewn);
    bool hollow = false;
    for (size_t i = 1; i < hull->shell_count && status == SSI_OK; ++i) {
        const size_t face = hull->shells[i].first_face;
        ssi_location location = SSI_OUTSIDE;
        if (set_of(state->cells, face) != cell && !has_wall(state, set_of(state->cells, face)))
            status = ssi_solid_classify(
                sewn, 0, vec3_load(hull->vertices[hull->faces[face].loops->coedges->start].xyz),
                state->options, &location, state->error);
        if (location == SSI_INSIDE)
            state->cells[set_of(state->cells, face)] = cell;
        hollow = hollow || location == SSI_INSIDE;
    }
    if (status == SSI_OK && hollow) {
        ssi_model_free(sewn);
        sewn = NULL;
        status = sew_cell(state, cell, &sewn);
    }
    if (status == SSI_OK && sewn) {
        take_history_back(state, sewn);
        status = ssi_builder_append(pieces, sewn, NULL, state->solid->solids[0].name, state->error);
    }
    ssi_model_free(sewn);
    return status;
}

static ssi_status divide(division *state, ssi_builder *pieces)
{
    const size_t count = wall_side(state, state->walls->face_count, false);
    state->cells = make_sets(&state->memory, count);
    if (!state->cells || !set_history_aside(state, state->hull) || !set_history_aside(state, state->walls))
        return SSI_NO_MEMORY;
    if (!join_cells(state))
        return SSI_CANCELLED;
    bool divided = false;
    for (size_t i = 0; i < state->walls->face_count; ++i)
        divided = divided || set_of(state->cells, wall_side(state, i, false)) !=
                                 set_of(state->cells, wall_side(state, i, true));
    ssi_status status = divided ? SSI_OK : ssi_builder_append(pieces, state->solid, NULL, NULL, state->error);
    for (size_t cell = 0; divided && cell < count && status == SSI_OK; ++cell)
        if (set_of(state->cells, cell) == cell && (cell == 0 || has_wall(state, cell)))
            status = add_cell(state, cell, pieces);
    return status;
}

ssi_status ssi_split_by_sheet(const ssi_model *solid, const ssi_model *sheet, const ssi_options *options,
                              ssi_builder *pieces, ssi_error *error)
{
    if (!boxes_within(ssi_shell_box(solid, 0), ssi_shell_box(sheet, 0), 0))
        return ssi_builder_append(pieces, solid, NULL, NULL, error);
    division state = {solid, options, error, .memory = ssi_arena_create(options->allocator)};
    ssi_status status = ssi_trim(solid, sheet, SSI_KEEP_BOTH, options, &state.hull, error);
    if (status == SSI_OK) {
        ssi_history_inherit(state.hull, solid, sheet);
        status = find_walls(&state, sheet);
    }
    if (status == SSI_OK)
        status = divide(&state, pieces);
    ssi_model_free(state.hull);
    ssi_model_free(state.walls);
    ssi_arena_release(&state.memory);
    return status;
}
