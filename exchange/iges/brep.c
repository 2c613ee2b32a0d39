/* Solids (186), shells (514), faces (510), loops (508) and their lists of edges (504) and vertices (502).
 * Every edge has a curve in space. P-curves are offered to the builder only on spline surfaces, where they
 * spare it a search; it checks them against their edges. */
#include "exchange/iges/reader.h"
#include "kernel/base/error.h"
#include "kernel/curve/spline.h"

/* A curve whose ends are within this share of its size from the vertices is the whole edge. */
static const double end_share = 1e-4;

enum {
    VERTEX_WIDTH = 3, /* Parameters of an item: x, y and z. */
    EDGE_WIDTH = 5,   /* The curve, and a list and an index for each vertex. */
    USE_WIDTH = 5 /* Edge or vertex, list, index, sense and the count of p-curves, which follow in pairs. */
};

/* An item of a list of vertices or edges. */
typedef struct list_item {
    iges_entity *list;
    size_t first; /* Its first parameter. */
    added_item *added;
} list_item;

/* The item that two parameters name: a pointer to a list, and a place in it from 1. */
static ssi_status follow_item(iges_reader *reader, const iges_entity *holder, size_t at, int type,
                              list_item *item)
{
    iges_file *file = &reader->file;
    const size_t width = type == IGES_VERTEX_LIST ? VERTEX_WIDTH : EDGE_WIDTH;
    size_t count = 0;
    TRY(ssi_iges_follow(file, holder, at, type, &item->list));
    TRY(ssi_iges_count(file, item->list, 1, width, &count));
    const double place = iges_real(holder, at + 1);
    if (!(place >= 1 && place <= (double)count && place == floor(place)))
        return ssi_iges_fail(file, holder, "parameter %zu names item %g of entity %zu, which has %zu", at + 1,
                             place, item->list->number, count);
    entity_state *state = iges_state(reader, item->list);
    if (!state->items) {
        state->items = ssi_arena_take_zeroed(file->memory, count, sizeof *state->items);
        if (!state->items)
            return ssi_report(file->error, SSI_NO_MEMORY);
    }
    item->first = 2 + width * ((size_t)place - 1);
    item->added = &state->items[(size_t)place - 1];
    return ssi_iges_require(file, item->list, item->first, item->first + width - 1);
}

static ssi_status follow_vertex(iges_reader *reader, const iges_entity *holder, size_t at,
                                const ssi_placement *outer, size_t *index, vec3 *point)
{
    list_item item = {0};
    TRY(follow_item(reader, holder, at, IGES_VERTEX_LIST, &item));
    ssi_placement placement;
    TRY(iges_placement_of(&reader->file, item.list, outer, &placement));
    *point = place_point(&placement, iges_vector(item.list, item.first));
    if (item.added->body != reader->body) {
        double xyz[3];
        vec3_store(*point, xyz);
        TRY(ssi_iges_within(&reader->file, item.list,
                            ssi_builder_add_vertex(reader->part.builder, xyz, SSI_NO_INDEX,
                                                   &item.added->index, reader->file.error)));
        item.added->body = reader->body;
    }
    *index = item.added->index;
    return SSI_OK;
}

/* The standard has the curve run from one vertex to the other, but writers also give it longer or backwards.
 */
static void fit_to_vertices(const vec3 vertices[2], ssi_edge_input *edge)
{
    const ssi_spline *curve = &edge->curve;
    const vec3 start = curve_end(curve, 0), end = curve_end(curve, 1);
    const double near = end_share * box_diagonal(ssi_spline_box(curve));
    if (greater(distance(start, vertices[0]), distance(end, vertices[1])) <= near)
        return;
    edge->trim = true;
    edge->against = distance(start, end) > near &&
                    ssi_spline_nearest(curve, vertices[0]) > ssi_spline_nearest(curve, vertices[1]);
}

/* An edge whose curve is one point is left out, with an index of SSI_NO_INDEX. */
static ssi_status add_edge(iges_reader *reader, const list_item *item, const ssi_placement *outer)
{
    ssi_placement placement;
    TRY(iges_placement_of(&reader->file, item->list, outer, &placement));
    iges_curve curve;
    TRY(ssi_iges_follow_curve(&reader->file, item->list, item->first, &placement, &reader->scratch, &curve));
    ssi_edge_input edge = {.curve = curve.spline, .shape = curve.shape, .source = SSI_NO_INDEX};
    vec3 vertices[2];
    TRY(follow_vertex(reader, item->list, item->first + 1, &placement, &edge.start, &vertices[0]));
    TRY(follow_vertex(reader, item->list, item->first + 3, &placement, &edge.end, &vertices[1]));
    *item->added = (added_item){.body = reader->body, .index = SSI_NO_INDEX};
    if (box_diagonal(ssi_spline_box(&curve.spline)) == 0)
        return SSI_OK;
    fit_to_vertices(vertices, &edge);
    if (!edge.trim) {
        item->added->domain[0] = curve_low(&edge.curve);
        item->added->domain[1] = curve_high(&edge.curve);
    }
    return ssi_iges_within(
        &reader->file, item->list,
        ssi_builder_add_edge(reader->part.builder, &edge, &item->added->index, reader->file.error));
}

/* The p-curve that parameter `index` points to, which runs with the loop, on the edge's domain and in the
 * edge's direction. */
static ssi_status read_pcurve(iges_reader *reader, const iges_entity *loop, size_t index,
                              const double domain[2], bool agrees, ssi_spline *pcurve)
{
    const ssi_placement identity = ssi_iges_scaling(1, (vec3){0, 0, 0});
    iges_curve given;
    TRY(ssi_iges_follow_curve(&reader->file, loop, index, &identity, &reader->scratch, &given));
    curve_draft draft;
    if (!ssi_spline_transform(&reader->scratch, &given.spline, &identity, 2, &draft))
        return ssi_report(reader->file.error, SSI_NO_MEMORY);
    if (!agrees)
        ssi_spline_reverse(&draft);
    const double low = curve_low(&draft.spline), width = curve_high(&draft.spline) - low;
    for (size_t i = 0; i <= draft.spline.count + draft.spline.degree; ++i) {
        const double share = (draft.knots[i] - low) / width;
        draft.knots[i] =
            share < 1 ? lesser(domain[0] + share * (domain[1] - domain[0]), domain[1]) : domain[1];
    }
    if (ssi_spline_check(&draft.spline, "p-curve", NULL) == SSI_OK)
        *pcurve = draft.spline;
    return SSI_OK;
}

/* Reads the use of an edge or a vertex that starts at parameter `at`. A vertex gives no edge. */
static ssi_status read_use(iges_reader *reader, const iges_entity *loop, size_t at,
                           const ssi_placement *placement, const iges_surface *surface,
                           ssi_coedge_input *coedge)
{
    const bool is_edge = loop->values[at] == 0, agrees = loop->values[at + 3] != 0;
    list_item item = {0};
    TRY(follow_item(reader, loop, at + 1, is_edge ? IGES_EDGE_LIST : IGES_VERTEX_LIST, &item));
    if (!is_edge)
        return SSI_OK;
    if (item.added->body != reader->body)
        TRY(add_edge(reader, &item, placement));
    coedge->edge = item.added->index;
    coedge->reversed = agrees == surface->flipped;
    const double *domain = item.added->domain;
    if (surface->entity->type == IGES_NURBS_SURFACE && loop->values[at + USE_WIDTH - 1] == 1 &&
        domain[0] < domain[1])
        return read_pcurve(reader, loop, at + USE_WIDTH + 1, domain, agrees, &coedge->pcurve);
    return SSI_OK;
}

/* On a flipped surface the loop is given in the other direction. */
static ssi_status read_loop(iges_reader *reader, const iges_entity *entity, const ssi_placement *placement,
                            const iges_surface *surface, ssi_loop_input *loop)
{
    TRY(ssi_iges_spend(&reader->file, entity));
    const bool backwards = surface->flipped;
    size_t count = 0, kept = 0, at = 2;
    TRY(ssi_iges_count(&reader->file, entity, 1, USE_WIDTH, &count));
    ssi_coedge_input *coedges = ssi_arena_take(&reader->scratch, count, sizeof *coedges);
    if (!coedges)
        return ssi_report(reader->file.error, SSI_NO_MEMORY);
    for (size_t i = 0; i < count; ++i) {
        TRY(ssi_iges_go_on(&reader->file, 16));
        size_t pcurves = 0;
        TRY(ssi_iges_count(&reader->file, entity, at + USE_WIDTH - 1, 2, &pcurves));
        ssi_coedge_input coedge = {.edge = SSI_NO_INDEX};
        TRY(read_use(reader, entity, at, placement, surface, &coedge));
        if (coedge.edge != SSI_NO_INDEX)
            coedges[backwards ? count - ++kept : kept++] = coedge;
        at += USE_WIDTH + 2 * pcurves;
    }
    *loop = (ssi_loop_input){.count = kept, .coedges = backwards ? coedges + count - kept : coedges};
    return SSI_OK;
}

/* The face lies to the left of its loops in the standard's parameters.
 * @param agrees  Its normal in the shell is that of its surface. */
static ssi_status add_face(iges_reader *reader, const iges_entity *entity, const ssi_placement *outer,
                           bool agrees)
{
    iges_file *file = &reader->file;
    TRY(ssi_iges_spend(file, entity));
    ssi_placement placement;
    TRY(iges_placement_of(file, entity, outer, &placement));
    iges_entity *part = NULL;
    const added_surface *base = NULL;
    TRY(ssi_iges_follow(file, entity, 1, 0, &part));
    TRY(ssi_iges_add_surface(reader, part, &placement, &base));
    const bool flipped = base->surface.flipped;
    ssi_face_input face = {
        .surface = base->index, .reversed = flipped == agrees, .sense = SSI_LOOPS_BY_SURFACE};
    TRY(ssi_iges_count(file, entity, 2, 1, &face.loop_count));
    ssi_loop_input *loops = ssi_arena_take(&reader->scratch, face.loop_count, sizeof *loops);
    if (!loops)
        return ssi_report(file->error, SSI_NO_MEMORY);
    for (size_t i = 0; i < face.loop_count; ++i) {
        TRY(ssi_iges_follow(file, entity, 4 + i, IGES_LOOP, &part));
        TRY(read_loop(reader, part, &placement, &base->surface, &loops[i]));
        loops[i].outer = i == 0 && iges_real(entity, 3) != 0;
    }
    face.loops = loops;
    return ssi_iges_add_face(reader, entity, &face);
}

static ssi_status add_faces(iges_reader *reader, const iges_entity *shell, const ssi_placement *outer,
                            bool agrees)
{
    TRY(ssi_iges_spend(&reader->file, shell));
    ssi_placement placement;
    TRY(iges_placement_of(&reader->file, shell, outer, &placement));
    size_t count = 0;
    TRY(ssi_iges_count(&reader->file, shell, 1, 2, &count));
    for (size_t at = 2; at < 2 + 2 * count; at += 2) {
        iges_entity *face = NULL;
        TRY(ssi_iges_follow(&reader->file, shell, at, IGES_FACE, &face));
        TRY(add_face(reader, face, &placement, agrees == (shell->values[at + 1] != 0)));
    }
    return SSI_OK;
}

/* The outer shell and its sense, the count of voids, and each void and its sense. */
static ssi_status add_solid(iges_reader *reader, const iges_entity *solid, const ssi_placement *outer)
{
    iges_file *file = &reader->file;
    ssi_placement placement;
    TRY(iges_placement_of(file, solid, outer, &placement));
    size_t voids = 0;
    TRY(ssi_iges_count(file, solid, 3, 2, &voids));
    for (size_t i = 0; i <= voids; ++i) {
        const size_t at = i == 0 ? 1 : 2 + 2 * i;
        iges_entity *shell = NULL;
        const char *name = NULL;
        TRY(ssi_iges_follow(file, solid, at, IGES_SHELL, &shell));
        TRY(ssi_iges_name(reader, solid, &name));
        TRY(ssi_iges_within(file, solid,
                            ssi_builder_begin_shell(reader->part.builder,
                                                    i == 0 ? SSI_SHELL_OUTER : SSI_SHELL_VOID, name,
                                                    solid->number, file->error)));
        TRY(add_faces(reader, shell, &placement, solid->values[at + 1] != 0));
    }
    return SSI_OK;
}

ssi_status ssi_iges_add_brep(iges_reader *reader, const iges_entity *entity, const ssi_placement *outer)
{
    ++reader->body;
    if (entity->type == IGES_FACE)
        return add_face(reader, entity, outer, true);
    if (entity->type == IGES_SOLID)
        return add_solid(reader, entity, outer);
    TRY(ssi_builder_begin_shell(reader->part.builder, SSI_SHELL_SHEET, NULL, entity->number,
                                reader->file.error));
    return add_faces(reader, entity, outer, true);
}
