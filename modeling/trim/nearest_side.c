/* The side of an open knife on which a point lies. Where the nearest point is on an edge or vertex, the
 * normals of the faces there are added up, which gives the right sign at a ridge and in a valley alike. */
#include "modeling/trim/trim.h"

#include "modeling/imprint/on_face.h"

enum {
    MAX_POINTS = 8
};

/* Of an edge: its normals this far from an end stand for those at the end. */
static const double INSET_SHARE = 1e-6;

typedef struct nearest_search {
    imprint *work;
    vec3 target;
    double distance;
    vec3 foot;
    vec3 normal; /* Summed over the faces that are equally near. */
} nearest_search;

static void offer(nearest_search *search, const ssi_face *face, const double uv[2], vec3 foot)
{
    const double gap = distance(foot, search->target);
    const double tolerance = search->work->tolerance;
    if (gap < search->distance - tolerance) {
        search->distance = gap;
        search->foot = foot;
        search->normal = (vec3){0, 0, 0};
    }
    if (gap <= search->distance + tolerance)
        search->normal = add(search->normal, ssi_face_normal_at(face, uv));
}

static void search_face(nearest_search *search, size_t index)
{
    const ssi_face *face = search->work->faces[index].source;
    if (ssi_box_distance(face_box(face), search->target) > search->distance + search->work->tolerance)
        return;
    double uv[2];
    if (ssi_imprint_locate(search->work, index, search->target, search->work->accuracy, uv) == SSI_INSIDE) {
        offer(search, face, uv, ssi_surface_jet_at(face->surface, uv, 0).point);
        return;
    }
    const ssi_edge *edges = search->work->task->operands[1].model->edges;
    for (size_t i = 0; i < face->loop_count; ++i)
        for (size_t k = 0; k < face->loops[i].count; ++k) {
            const ssi_coedge *coedge = &face->loops[i].coedges[k];
            if (coedge->edge == SSI_NO_INDEX)
                continue;
            const ssi_spline *curve = &edges[coedge->edge].curve;
            const double t = ssi_spline_nearest(curve, search->target);
            /* A little way in from an end, which may be a pole and have no normal. */
            const double inset = INSET_SHARE * (curve_high(curve) - curve_low(curve));
            ssi_spline_evaluate(&coedge->pcurve,
                                clamp(t, curve_low(curve) + inset, curve_high(curve) - inset), uv, NULL);
            offer(search, face, uv, curve_point(curve, t));
        }
}

imprint_side ssi_trim_side_of_sheets(imprint *work, const ssi_face *piece)
{
    const double contact = CONTACT_GAP * (work->tolerance + ssi_piece_looseness(work, piece));
    for (size_t choice = 0; choice < MAX_POINTS; ++choice) {
        double uv[2];
        if (!ssi_face_inner_point(piece, choice, uv))
            continue;
        nearest_search search = {
            .work = work, .target = ssi_surface_jet_at(piece->surface, uv, 0).point, .distance = HUGE_VAL};
        for (size_t face = work->first_face[1]; face < work->face_count; ++face)
            search_face(&search, face);
        const double height = dot(sub(search.target, search.foot), unit(search.normal));
        if (fabs(height) > contact)
            return height > 0 ? SIDE_FRONT : SIDE_BACK;
    }
    return SIDE_UNKNOWN;
}
