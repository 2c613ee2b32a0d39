#include "modeling/arrange/imprint.h"

#include "kernel/base/error.h"
#include "modeling/survey/contacts.h"

#include <stdio.h>
#include <string.h>

enum {
    LABEL_SIZE = 128
};

/* Parameters that differ by less than this share of their size are one: a part between them has no knots. */
static const double PARAMETER_NOISE = 1e-12;

bool ssi_imprint_arrange_all(imprint *work)
{
    for (size_t face = 0; face < work->face_count; ++face)
        if (imprint_splits(work, face) && !(ssi_imprint_proceed(work) && ssi_imprint_arrange(work, face)))
            return false;
    return true;
}

bool ssi_imprint_run(imprint *work)
{
    return ssi_imprint_prepare(work) && (work->task->purpose != FOR_SOLIDS || ssi_imprint_find_twins(work)) &&
           ssi_imprint_find_stops(work) && ssi_imprint_intersect_faces(work) &&
           ssi_imprint_split_edges(work) && ssi_imprint_lay_edges(work) && ssi_imprint_cut_sections(work) &&
           ssi_imprint_arrange_all(work);
}

size_t ssi_imprint_add_point(imprint *work, vec3 xyz, double tolerance)
{
    return ARRAY_PUSH(&work->memory, work->points,
                      (imprint_point){.xyz = xyz, .tolerance = tolerance, .vertex = SSI_NO_INDEX})
               ? work->points.count - 1
               : SSI_NO_INDEX;
}

bool ssi_imprint_mark(imprint *work, size_t point, size_t face)
{
    imprint_point *marked = &work->points.items[point];
    return list_holds(&marked->faces, face) || (ARRAY_PUSH(&work->memory, marked->faces, face) &&
                                                ARRAY_PUSH(&work->memory, work->faces[face].points, point));
}

size_t ssi_imprint_nearest_point(const imprint *work, const index_list *points, vec3 xyz, double reach)
{
    size_t nearest = SSI_NO_INDEX;
    double least = HUGE_VAL;
    for (size_t i = 0; i < points->count; ++i) {
        const imprint_point *point = &work->points.items[points->items[i]];
        const double gap = distance(point->xyz, xyz);
        if (gap <= point->tolerance + reach && gap < least) {
            least = gap;
            nearest = points->items[i];
        }
    }
    return nearest;
}

bool ssi_stops_insert(arena *memory, stop_list *stops, imprint_stop stop)
{
    const double noise = PARAMETER_NOISE * (fabs(stops->items[0].t) + fabs(stops->items[stops->count - 1].t));
    size_t at = 0;
    while (at < stops->count && stops->items[at].t < stop.t - noise)
        ++at;
    if (at == 0 || at == stops->count || stops->items[at].t <= stop.t + noise)
        return true;
    if (!ARRAY_PUSH(memory, *stops, stop))
        return false;
    memmove(stops->items + at + 1, stops->items + at, (stops->count - 1 - at) * sizeof stop);
    stops->items[at] = stop;
    return true;
}

bool ssi_imprint_group(imprint *work, piece_filter *joins, size_t **groups)
{
    size_t *beside = indices_filled(&work->memory, work->segments.count, SSI_NO_INDEX);
    *groups = make_sets(&work->memory, work->pieces.count);
    if (!beside || !*groups)
        return false;
    for (size_t index = 0; index < work->pieces.count; ++index) {
        const imprint_piece *piece = &work->pieces.items[index];
        for (size_t i = 0; i < piece->coedge_count; ++i) {
            const size_t segment = piece->coedges[i].edge;
            if (segment == SSI_NO_INDEX || !joins(piece, &work->segments.items[segment]))
                continue;
            if (beside[segment] != SSI_NO_INDEX)
                unite_sets(*groups, beside[segment], index);
            beside[segment] = index;
        }
    }
    return true;
}

size_t ssi_imprint_other_face(const imprint *work, size_t segment, size_t face)
{
    const index_list *faces = &work->segments.items[segment].faces;
    for (size_t i = 0; i < faces->count; ++i)
        if (work->faces[faces->items[i]].operand != work->faces[face].operand)
            return faces->items[i];
    return SSI_NO_INDEX;
}

ssi_options ssi_imprint_options(const imprint *work, double tolerance)
{
    return ssi_query_options(&work->task->options, greater(tolerance, work->task->least));
}

bool ssi_imprint_proceed(imprint *work)
{
    return ssi_imprint_status(work) == SSI_OK && ssi_watch_poll(&work->hook);
}

static void label_face(const imprint *work, size_t index, char label[LABEL_SIZE])
{
    const imprint_face *face = &work->faces[index];
    const char *operand = work->task->operands[face->operand].name;
    (void)snprintf(label, LABEL_SIZE, "face %zu of %s", face->source->source, operand);
}

bool ssi_imprint_fail(imprint *work, size_t face, size_t other_face, vec3 place, const char *reason)
{
    if (ssi_imprint_status(work) != SSI_OK)
        return false;
    char labels[2][LABEL_SIZE] = {"", ""};
    label_face(work, face, labels[0]);
    if (other_face != SSI_NO_INDEX)
        label_face(work, other_face, labels[1]);
    ssi_fail_at(&work->error, SSI_INCOMPLETE, place, "%s%s%s, near (%.9g, %.9g, %.9g): %s", labels[0],
                labels[1][0] ? " and " : "", labels[1], place.x, place.y, place.z, reason);
    ssi_name_face(&work->error, SSI_INCOMPLETE, work->faces[face].source->source);
    if (other_face != SSI_NO_INDEX)
        ssi_name_face(&work->error, SSI_INCOMPLETE, work->faces[other_face].source->source);
    return false;
}

bool ssi_imprint_accept(imprint *work, const ssi_error *error)
{
    if (error->status != SSI_OK && ssi_imprint_status(work) == SSI_OK)
        work->error = *error;
    return error->status == SSI_OK;
}

ssi_status ssi_imprint_status(const imprint *work)
{
    return watch_status(&work->hook, work->memory.failed ? SSI_NO_MEMORY : work->error.status);
}
