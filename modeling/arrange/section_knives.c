/* The points at which the cuts of two faces of a knife cross each other. */
#include "modeling/arrange/section.h"

#include "modeling/arrange/meet.h"
#include "modeling/arrange/spot.h"

/* The faces are the one that is cut and two of the knife. */
static bool add_crossing(imprint *work, const size_t faces[3], vec3 xyz)
{
    double uv[2];
    for (int i = 0; i < 3; ++i)
        if (ssi_spot_point(work, faces[i], xyz, work->fuzz, uv) == SSI_OUTSIDE)
            return true;
    size_t point = ssi_imprint_nearest_point(work, &work->faces[faces[0]].points, xyz, work->fuzz);
    if (point == SSI_NO_INDEX)
        point = ssi_imprint_add_point(work, xyz, work->accuracy);
    for (int i = 0; i < 3; ++i)
        if (point == SSI_NO_INDEX || !ssi_imprint_mark(work, point, faces[i]))
            return false;
    return true;
}

/* Faces of one solid do not cross, and neighbours meet where their edge has a stop already. */
static bool knives_may_cross(const imprint *work, size_t first, size_t second)
{
    const ssi_model *knife = work->task->operands[1].model;
    const imprint_face *a = &work->faces[first];
    const imprint_face *b = &work->faces[second];
    const size_t solid = knife->shells[a->source->shell].solid;
    if ((solid != SSI_NO_INDEX && solid == knife->shells[b->source->shell].solid) ||
        !boxes_within(face_box(a->source), face_box(b->source), work->fuzz))
        return false;
    for (size_t i = 0; i < a->segments.count; ++i)
        if (list_holds(&work->segments.items[a->segments.items[i]].faces, second))
            return false;
    return true;
}

/* Two planes have no result unless it is needed here. */
static bool intersect_planes(imprint *work, size_t index)
{
    face_pair *pair = &work->pairs.items[index];
    if (pair->result)
        return true;
    const ssi_options options = ssi_imprint_options(work, work->fuzz);
    ssi_error error;
    pair->owner = index;
    ssi_intersect(work->faces[pair->faces[0]].source->surface, work->faces[pair->faces[1]].source->surface,
                  &options, &pair->result, &error);
    return ssi_imprint_accept(work, &error);
}

static bool cross_sections(imprint *work, const face_pair *first, const face_pair *second)
{
    const size_t faces[3] = {first->faces[0], first->faces[1], second->faces[1]};
    contact_list contacts = {0};
    for (size_t i = 0; i < ssi_result_curve_count(first->result); ++i)
        for (size_t k = 0; k < ssi_result_curve_count(second->result); ++k) {
            const ssi_spline *curve = &ssi_result_curve(first->result, i)->curve;
            if (ssi_meet_curves(work, curve, &ssi_result_curve(second->result, k)->curve, work->fuzz,
                                &contacts) != SSI_OK)
                return ssi_imprint_fail(work, faces[1], faces[2], curve_middle(curve),
                                        "two cuts could not be intersected");
            for (size_t n = 0; n < 2 * contacts.count; ++n)
                if (!add_crossing(work, faces, curve_point(curve, contacts.items[n / 2].t[n % 2])))
                    return false;
        }
    return ssi_imprint_proceed(work);
}

bool ssi_section_cross_knives(imprint *work)
{
    size_t *last = indices_filled(&work->memory, work->first_face[1], SSI_NO_INDEX);
    size_t *before = indices_filled(&work->memory, work->pairs.count, SSI_NO_INDEX);
    if (!last || !before)
        return false;
    for (size_t i = 0; i < work->pairs.count; ++i) {
        face_pair *pair = &work->pairs.items[i];
        before[i] = last[pair->faces[0]];
        last[pair->faces[0]] = i;
        for (size_t k = before[i]; k != SSI_NO_INDEX; k = before[k]) {
            face_pair *other = &work->pairs.items[k];
            if (knives_may_cross(work, pair->faces[1], other->faces[1]) &&
                !(intersect_planes(work, i) && intersect_planes(work, k) &&
                  cross_sections(work, pair, other)))
                return false;
        }
    }
    return true;
}
