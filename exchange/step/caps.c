#include "exchange/step/caps.h"

#include "kernel/base/options.h"
#include "kernel/brep/pcurve.h"
#include "ssi/trim.h"

/* Of a face's size: how closely a cap's rim follows a surface that has no exact parameter lines. */
static const double RIM_ACCURACY = 1e-8;

static const ssi_coedge *coedge_at(const ssi_loop *loop, size_t index)
{
    return &loop->coedges[index % loop->count];
}

size_t ssi_step_turning_pole(const ssi_loop *loop)
{
    for (size_t i = 0; i < loop->count; ++i)
        if (loop->coedges[i].edge == SSI_NO_INDEX &&
            coedge_at(loop, i + 1)->edge == coedge_at(loop, i + loop->count - 1)->edge)
            return i;
    return SSI_NO_INDEX;
}

/* The ends of a parameter line halfway from the turning pole to the nearest other coedge. False if the face
 * needs no cap. */
static bool place_rim(const ssi_face *face, double ends[2][2])
{
    const ssi_loop *outer = face->loops;
    const size_t turn = ssi_step_turning_pole(outer);
    if (turn == SSI_NO_INDEX)
        return false;
    const ssi_coedge *pole = &outer->coedges[turn], *seam = coedge_at(outer, turn + 1);
    bool notched = false, other_pole = false;
    for (size_t i = 0; i < outer->count; ++i) {
        notched |= outer->coedges[i].edge != SSI_NO_INDEX && outer->coedges[i].edge != seam->edge;
        other_pole |= outer->coedges[i].edge == SSI_NO_INDEX && i != turn;
    }
    if (!notched || seam->edge == SSI_NO_INDEX || !other_pole)
        return false;
    const int across = pole->box[0][1] - pole->box[0][0] > pole->box[1][1] - pole->box[1][0];
    const double level = pole->box[across][0];
    const int facing = level < (face->domain[across][0] + face->domain[across][1]) / 2 ? 0 : 1;
    double room = face->domain[across][1] - face->domain[across][0];
    for (const ssi_loop *loop = outer; loop < outer + face->loop_count; ++loop)
        for (const ssi_coedge *other = loop->coedges; other < loop->coedges + loop->count; ++other)
            if (other != pole && other->edge != seam->edge)
                room = lesser(room, fabs(other->box[across][facing] - level));
    for (int end = 0; end < 2; ++end) {
        ends[end][across] = level + (facing == 0 ? room : -room) / 2;
        ends[end][1 - across] = pole->box[1 - across][end];
    }
    return room > 0;
}

static bool make_cut(arena *memory, const ssi_face *face, const double ends[2][2], ssi_cut *cut)
{
    const double size = distance(vec3_load(face->low), vec3_load(face->high));
    const surface_chart chart = ssi_chart_of_surface(face->surface, RIM_ACCURACY * size, 0);
    curve_draft line;
    lifted_curve rim;
    if (!ssi_spline_segment(memory, 2, ends[0], ends[1], 0, 1, &line) ||
        !ssi_pcurve_lift(memory, &chart, face->definition, &line.spline, &rim))
        return false;
    cut->curve = rim.curve.spline;
    cut->pcurve = rim.fit.curve.spline;
    return true;
}

ssi_status ssi_step_cut_caps(const ssi_model *model, const ssi_options *options, ssi_model **divided)
{
    *divided = NULL;
    arena memory = ssi_arena_create(ssi_options_allocator(options));
    ARRAY_OF(ssi_cut) cuts = {0};
    ssi_status status = SSI_OK;
    for (size_t i = 0; status == SSI_OK && i < ssi_model_face_count(model); ++i) {
        const ssi_face *face = ssi_model_face(model, i);
        double ends[2][2];
        ssi_cut cut = {.face = i};
        if (place_rim(face, ends) &&
            !(make_cut(&memory, face, (const double(*)[2])ends, &cut) && ARRAY_PUSH(&memory, cuts, cut)))
            status = SSI_NO_MEMORY;
    }
    ssi_options quiet;
    (void)ssi_copy_options(options, &quiet, NULL);
    quiet.progress = NULL;
    if (status == SSI_OK && cuts.count > 0)
        status = ssi_trim_along(model, cuts.items, cuts.count, SSI_KEEP_BOTH, &quiet, divided, NULL);
    ssi_arena_release(&memory);
    return status == SSI_NO_MEMORY || status == SSI_CANCELLED ? status : SSI_OK;
}
