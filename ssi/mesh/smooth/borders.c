#include "ssi/mesh/smooth/borders.h"

#include "kernel/math/predicates.h"

enum {
    NEWTON_STEPS = 12
};

typedef struct border_search {
    smooth_band *band;
    trace_list *meetings;
} border_search;

int ssi_border_of_side(const ssi_surface *surface, const facet *face, int side)
{
    const double *a = face->corner[side].uv, *b = face->corner[after(side)].uv;
    for (int k = 0; k < 2; ++k) {
        const surface_axis *axis = &surface->axes[k];
        if (!axis_is_closed(axis) && a[k] == b[k] && (a[k] == axis_low(axis) || a[k] == axis_high(axis)))
            return k;
    }
    return -1;
}

/* Gauss-Newton for the nearest points of two borders, along which the parameters `moving` change. Returns
 * their distance. */
static double bring_together(smooth_band *band, const int moving[2], trace_point *point)
{
    double *uv = point->at + TRACE_UV;
    const smooth_region region = ssi_region_at(band, uv);
    for (int step = 0;; ++step) {
        surface_jet jets[2];
        ssi_region_evaluate(band, &region, uv, 1, jets);
        const vec3 a = moving[0] == 0 ? jets[0].du : jets[0].dv, b = moving[1] == 2 ? jets[1].du : jets[1].dv;
        const vec3 miss = sub(jets[1].point, jets[0].point), n = cross(a, b);
        vec3_store(lerp(jets[0].point, jets[1].point, 0.5), point->at);
        if (step == NEWTON_STEPS || !(dot(n, n) > 0) || norm(miss) <= band->options.tolerance / 16)
            return norm(miss);
        uv[moving[0]] += dot(cross(miss, b), n) / dot(n, n);
        uv[moving[1]] += dot(cross(miss, a), n) / dot(n, n);
        ssi_region_hold(band, &region, point);
    }
}

static void visit_pair(void *user, uint32_t a, uint32_t b)
{
    border_search *seek = user;
    smooth_band *band = seek->band;
    const facet *const pair[2] = {&band->operand[0].skin.facets.items[a],
                                  &band->operand[1].skin.facets.items[b]};
    for (int i = 0; i < 9; ++i) {
        const int sides[2] = {i / 3, i % 3};
        trace_point point = {{0}};
        int moving[2] = {-1, -1};
        for (int own = 0; own < 2; ++own) {
            const int fixed = ssi_border_of_side(band->operand[own].skin.surface, pair[own], sides[own]);
            moving[own] = fixed < 0 ? -1 : 2 * own + 1 - fixed;
            for (int k = 0; k < 2; ++k)
                point.at[TRACE_UV + 2 * own + k] =
                    (pair[own]->corner[sides[own]].uv[k] + pair[own]->corner[after(sides[own])].uv[k]) / 2;
        }
        if (moving[0] >= 0 && moving[1] >= 0 && work_goes_on(&band->work) &&
            bring_together(band, moving, &point) <= band->options.same_point_tolerance)
            (void)WORK_PUSH(&band->work, *seek->meetings, point);
    }
}

void ssi_find_border_meetings(smooth_band *band, trace_list *meetings)
{
    ssi_band_visit(band, (cull_visitor){visit_pair, &(border_search){band, meetings}});
}
