/* Points on the true intersection of two surfaces, by the auxiliary plane of Jean and Hamann, and the spans
 * between them. */
#ifndef SSI_MESH_SMOOTH_REFINE_H
#define SSI_MESH_SMOOTH_REFINE_H

#include "ssi/mesh.h"
#include "ssi/mesh/smooth/band.h"

/* A point in space, then the parameters of A and of B. */
enum {
    TRACE_UV = 3,
    TRACE_SIZE = 7
};

typedef struct trace_point {
    double at[TRACE_SIZE];
} trace_point;

typedef ARRAY_OF(trace_point) trace_list;

/* For each of the four parameters, a range of spans without a crease. Evaluation stays within it. */
typedef struct smooth_region {
    int first[4], last[4];
} smooth_region;

typedef struct refined_point {
    trace_point value;
    trace_point slope; /* By arc length, along Na x Nb. */
    double sine;       /* Of the angle between the surfaces; 0 at a singular point, which has no slope. */
    double gap;        /* From the point to the further of its two images. */
    int free;          /* At a pole, the parameter that may have any value; else -1. */
} refined_point;

static inline const surface_axis *band_axis(const smooth_band *band, int parameter)
{
    return &band->operand[parameter / 2].skin.surface->axes[parameter % 2];
}

static inline double region_bound(const smooth_band *band, const smooth_region *region, int parameter,
                                  bool high)
{
    return band_axis(band, parameter)
        ->joints[high ? region->last[parameter] + 1 : region->first[parameter]]
        .at;
}

static inline vec3 position_of(const trace_point *point)
{
    return vec3_load(point->at);
}

/* k a + l b */
static inline trace_point mix_points(const trace_point *a, double k, const trace_point *b, double l)
{
    trace_point sum;
    for (int i = 0; i < TRACE_SIZE; ++i)
        sum.at[i] = k * a->at[i] + l * b->at[i];
    return sum;
}

/* The step in (u, v) whose image is nearest to `move`: (move x Sv) . n and (Su x move) . n, over n . n. */
static inline void step_in_surface(const surface_jet *jet, vec3 move, double step[2])
{
    const vec3 normal = cross(jet->du, jet->dv);
    step[0] = dot(cross(move, jet->dv), normal) / dot(normal, normal);
    step[1] = dot(cross(jet->du, move), normal) / dot(normal, normal);
}

smooth_region ssi_region_at(const smooth_band *band, const double uv[4]);

/* Clamps a point's parameters to the region. */
void ssi_region_hold(const smooth_band *band, const smooth_region *region, trace_point *point);

/* Both surfaces' jets, with their points in model coordinates. */
void ssi_region_evaluate(smooth_band *band, const smooth_region *region, const double uv[4], int order,
                         surface_jet jets[2]);

/* Moves a guess onto the curve. Parameter `pinned` stays as it is, unless that is -1. False if there is no
 * crossing near. */
bool ssi_refine_point(smooth_band *band, const smooth_region *region, const trace_point *guess, int pinned,
                      refined_point *point);

/* Spans of degree 1 or 3 in Bezier form, each starting at the last control point of the one before. */
typedef struct span_chain {
    size_t degree;
    trace_list controls;
    ARRAY_OF(double) lengths;
    double deviation;
} span_chain;

/* Fills an empty chain from `from` to `to` along a polyline of `count` guide points, with as many refined
 * points between as the tolerance needs. False if the curve does not follow the guide. */
bool ssi_refine_spans(smooth_band *band, const smooth_region *region, const trace_point *guide, size_t count,
                      const refined_point *from, const refined_point *to, span_chain *spans);

#endif
