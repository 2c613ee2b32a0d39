#include "modeling/arrange/spot.h"

#include "kernel/brep/pcurve.h"

enum {
    MAX_HALVINGS = 40
};

bool ssi_spot_flat(const ssi_surface *surface, flat *plane)
{
    const analytic_form *form = ssi_surface_analytic_form(surface);
    if (!form || form->type != SSI_PLANE)
        return false;
    *plane = (flat){add(form->centre, surface->origin), form->frame.x, form->frame.y, form->frame.z};
    return true;
}

surface_jet ssi_spot_jet(const ssi_surface *surface, const double uv[2], int order)
{
    surface_chart chart = {.surface = surface};
    ssi_surface_domain(surface, chart.domain);
    surface_jet jet;
    ssi_chart_jet(&chart, uv, order, &jet);
    return jet;
}

vec3 ssi_spot_normal(const ssi_face *face, const double uv[2])
{
    const surface_jet jet = ssi_spot_jet(face->surface, uv, 1);
    return scale(unit(cross(jet.du, jet.dv)), face->reversed ? -1 : 1);
}

ssi_location ssi_spot_locate(const ssi_face *face, const double uv[2], double margin)
{
    const surface_jet jet = ssi_spot_jet(face->surface, uv, 1);
    const double speeds[2] = {norm(jet.du), norm(jet.dv)};
    double margins[2];
    for (int i = 0; i < 2; ++i)
        margins[i] = lesser(margin / speeds[i], face->domain[i][1] - face->domain[i][0]);
    return ssi_face_locate(face, uv, margins);
}

const surface_chart *ssi_spot_chart(imprint *work, size_t index)
{
    imprint_face *face = &work->faces[index];
    if (!face->charted) {
        face->chart = ssi_chart_of_surface(face->source->surface, work->accuracy / FIT_SHARE, 0);
        face->chart.period[0] = face->chart.period[1] = 0;
        face->chart.hook = &work->hook;
        face->charted = true;
    }
    return &face->chart;
}

ssi_location ssi_spot_point(imprint *work, size_t face, vec3 xyz, double margin, double uv[2])
{
    ssi_chart_invert(ssi_spot_chart(work, face), xyz, uv);
    return ssi_spot_locate(work->faces[face].source, uv, margin);
}

bool ssi_spot_segment(imprint *work, size_t index, size_t face, const double *start, ssi_spline *pcurve)
{
    imprint_segment *segment = &work->segments.items[index];
    const double reach = work->fuzz + greater(work->points.items[segment->ends[0]].tolerance,
                                              work->points.items[segment->ends[1]].tolerance);
    pcurve_fit fit;
    if (!ssi_pcurve_project(&work->memory, ssi_spot_chart(work, face), &segment->curve, CONTACT_GAP * reach,
                            start, &fit) ||
        work->hook.cancelled)
        return false;
    segment->tolerance = greater(segment->tolerance, fit.gap);
    segment->altered = true;
    *pcurve = fit.curve.spline;
    return true;
}

/* Steps in from a place on the boundary, by less and less, until a point is clear of all loops. Lengths are
 * measured in the box of the region, so that a long strip is as easy as a square. */
bool ssi_spot_inside(const ssi_face *face, size_t choice, double uv[2])
{
    const ssi_loop *outer = face->loops;
    if (outer->count == 0)
        return false;
    double size[2];
    for (int d = 0; d < 2; ++d) {
        double range[2] = {HUGE_VAL, -HUGE_VAL};
        for (size_t i = 0; i < outer->count; ++i) {
            range[0] = lesser(range[0], outer->coedges[i].box[d][0]);
            range[1] = greater(range[1], outer->coedges[i].box[d][1]);
        }
        size[d] = range[1] - range[0];
    }
    const ssi_coedge *coedge = &outer->coedges[choice % outer->count];
    const double share = 0.25 + fmod(GOLDEN_SHARE * (double)(choice + 1), 1) / 2;
    double start[2], rate[2];
    ssi_spline_evaluate(&coedge->pcurve, curve_parameter(&coedge->pcurve, share), start, rate);
    const vec3 inward =
        scale(unit((vec3){-rate[1] / size[1], rate[0] / size[0], 0}), coedge->reversed ? -1 : 1);
    for (int i = 0; i < MAX_HALVINGS && norm(inward) > 0; ++i) {
        const double step = ldexp(share, -i);
        uv[0] = start[0] + step * inward.x * size[0];
        uv[1] = start[1] + step * inward.y * size[1];
        if (ssi_face_locate(face, uv, (const double[2]){step * size[0] / 4, step * size[1] / 4}) ==
            SSI_INSIDE)
            return true;
    }
    return false;
}

double ssi_spot_looseness(const imprint *work, const ssi_face *region)
{
    double looseness = 0;
    for (size_t i = 0; i < region->loop_count; ++i)
        for (size_t k = 0; k < region->loops[i].count; ++k)
            if (region->loops[i].coedges[k].edge != SSI_NO_INDEX)
                looseness =
                    greater(looseness, work->segments.items[region->loops[i].coedges[k].edge].tolerance);
    return looseness;
}
