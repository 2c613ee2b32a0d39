#include "ssi/mesh/smooth/refine.h"

/* Of the tolerance: the gap at which Newton's method stops, and the most that it may be left with where the
 * border of a region holds it back. */
static const double SETTLED_GAP = 1.0 / 256;
static const double ACCEPTED_GAP = 1.0 / 4;

/* Below this triple product of their unit normals, three planes have no usable common point. */
static const double LEAST_TRIPLE_PRODUCT = 1e-7;

/* A span may deviate by this share of the tolerance times the sine of the crossing angle, which keeps the
 * true curve within the tolerance. Below a degree only the distance to the surfaces is promised. */
static const double DEVIATION_SHARE = 0.45;
static const double LEAST_SINE = 1.0 / 57;

/* Between its samples, a span's deviation may be greater by about this factor. */
static const double BETWEEN_SAMPLES = 1.5;

/* A span follows its guide only if its end tangents are within 30 degrees of its chord, and the guide is no
 * longer than such a span can be. */
static const double LEAST_COSINE = 0.866;
static const double MOST_DETOUR = 1.1;

enum {
    MOST_NEWTON_STEPS = 12,
    MOST_HALVINGS = 48,
    FEW_GUIDE_POINTS = 8 /* Over so few facets a curve has no room to wander from its span. */
};

smooth_region ssi_region_at(const smooth_band *band, const double uv[4])
{
    smooth_region region;
    for (int k = 0; k < 4; ++k) {
        const surface_axis *axis = band_axis(band, k);
        region.first[k] = region.last[k] = ssi_axis_span(axis, uv[k]);
        while (axis->joints[region.first[k]].kind < JOINT_CREASE)
            --region.first[k];
        while (axis->joints[region.last[k] + 1].kind < JOINT_CREASE)
            ++region.last[k];
    }
    return region;
}

void ssi_region_evaluate(smooth_band *band, const smooth_region *region, const double uv[4], int order,
                         surface_jet jets[2])
{
    int span[4];
    for (int k = 0; k < 4; ++k)
        span[k] = (int)clamp(ssi_axis_span(band_axis(band, k), uv[k]), region->first[k], region->last[k]);
    for (int i = 0; i < 2; ++i) {
        faceting *skin = &band->operand[i].skin;
        skin->surface->evaluate(skin->surface, span + 2 * i, uv + 2 * i, order, &jets[i]);
        jets[i].point = add(jets[i].point, skin->surface->origin);
        ++skin->evaluations;
    }
}

void ssi_region_hold(const smooth_band *band, const smooth_region *region, trace_point *point)
{
    for (int k = 0; k < 4; ++k)
        point->at[TRACE_UV + k] = clamp(point->at[TRACE_UV + k], region_bound(band, region, k, false),
                                        region_bound(band, region, k, true));
}

/* Steps both points to where the two tangent planes meet a third. That is at right angles to both, or with a
 * pinned parameter holds the other parameter's direction. */
static bool step_to_planes(const surface_jet jets[2], int pinned, double uv[4])
{
    const int base = pinned >= 2;
    const vec3 own = unit(cross(jets[base].du, jets[base].dv)),
               other = unit(cross(jets[!base].du, jets[!base].dv));
    const vec3 along = pinned % 2 == 0 ? jets[base].dv : jets[base].du;
    const vec3 line = pinned < 0 ? unit(cross(own, cross(own, other))) : unit(along);
    if (!(fabs(dot(line, other)) > LEAST_TRIPLE_PRODUCT))
        return false;
    const vec3 gap = sub(jets[!base].point, jets[base].point);
    const vec3 move = scale(line, dot(gap, other) / dot(line, other));
    double steps[4];
    step_in_surface(&jets[base], move, steps + 2 * base);
    step_in_surface(&jets[!base], sub(move, gap), steps + 2 * !base);
    for (int k = 0; k < 4; ++k)
        uv[k] += k == pinned ? 0 : steps[k];
    return isfinite(uv[0] + uv[1] + uv[2] + uv[3]);
}

bool ssi_refine_point(smooth_band *band, const smooth_region *region, const trace_point *guess, int pinned,
                      refined_point *point)
{
    *point = (refined_point){.value = *guess, .free = -1};
    double *uv = point->value.at + TRACE_UV, gap = 0;
    surface_jet jets[2];
    for (int step = 0;; ++step) {
        ssi_region_hold(band, region, &point->value);
        ssi_region_evaluate(band, region, uv, 1, jets);
        gap = distance(jets[0].point, jets[1].point);
        if (gap <= SETTLED_GAP * band->options.tolerance || step == MOST_NEWTON_STEPS)
            break;
        if (!step_to_planes(jets, pinned, uv))
            return false;
    }
    const vec3 across = cross(unit(cross(jets[0].du, jets[0].dv)), unit(cross(jets[1].du, jets[1].dv)));
    point->sine = norm(across);
    point->gap = gap / 2;
    vec3_store(lerp(jets[0].point, jets[1].point, 0.5), point->value.at);
    vec3_store(unit(across), point->slope.at);
    for (int i = 0; i < 2; ++i)
        step_in_surface(&jets[i], unit(across), point->slope.at + TRACE_UV + 2 * i);
    return gap <= ACCEPTED_GAP * band->options.tolerance && point->sine > LEAST_TRIPLE_PRODUCT;
}

typedef struct span_fitter {
    smooth_band *band;
    const smooth_region *region;
    const trace_point *guide;
    double *along; /* The guide's length up to each point. */
    span_chain *spans;
} span_fitter;

/* A refined point, with the guide point that it came from or follows. */
typedef struct span_end {
    refined_point point;
    size_t index;
} span_end;

/* The cubic Hermite span, or at a singular end the parabola from the other. Returns its length. */
static double shape_span(const span_fitter *fitter, const refined_point *const ends[2],
                         trace_point controls[4])
{
    const double chord = distance(position_of(&ends[0]->value), position_of(&ends[1]->value));
    const bool regular = ends[0]->sine > 0 && ends[1]->sine > 0;
    /* chord / cos^2(turn / 4) suits a circle. */
    const double cosine = regular ? dot(position_of(&ends[0]->slope), position_of(&ends[1]->slope)) : 1;
    const double length = 2 * chord / (1 + sqrt(greater(1 + cosine, 0) / 2));
    for (int i = 0; i < 2; ++i) {
        controls[3 * i] = ends[i]->value;
        if (ends[i]->free >= 0)
            controls[3 * i].at[TRACE_UV + ends[i]->free] = ends[1 - i]->value.at[TRACE_UV + ends[i]->free];
    }
    const trace_point secant = mix_points(&controls[3], 1, &controls[0], -1);
    for (int i = 0; i < 2; ++i) {
        trace_point velocity = secant;
        if (fitter->spans->degree == 3 && ends[i]->sine > 0)
            velocity = mix_points(&ends[i]->slope, length, &secant, 0);
        else if (fitter->spans->degree == 3 && ends[1 - i]->sine > 0)
            velocity = mix_points(&secant, 2, &ends[1 - i]->slope, -length);
        controls[1 + i] = mix_points(&controls[3 * i], 1, &velocity, i == 0 ? 1.0 / 3 : -1.0 / 3);
        ssi_region_hold(fitter->band, fitter->region, &controls[1 + i]);
    }
    return length;
}

static trace_point span_at(const trace_point controls[4], double t)
{
    const double s = 1 - t;
    const trace_point low = mix_points(&controls[0], s * s * s, &controls[1], 3 * s * s * t);
    const trace_point high = mix_points(&controls[2], 3 * s * t * t, &controls[3], t * t * t);
    return mix_points(&low, 1, &high, 1);
}

/* Stops early once it exceeds `allowed`. */
static double measure_span(const span_fitter *fitter, const trace_point controls[4], double allowed)
{
    static const double SAMPLES[] = {0.5, 0.3, 0.7, 0.12, 0.88, 0, 1};
    double worst = 0;
    for (size_t i = 0; i < sizeof SAMPLES / sizeof *SAMPLES && worst <= allowed; ++i) {
        trace_point point = span_at(controls, SAMPLES[i]);
        ssi_region_hold(fitter->band, fitter->region, &point);
        surface_jet jets[2];
        ssi_region_evaluate(fitter->band, fitter->region, point.at + TRACE_UV, 0, jets);
        worst = greater(greater(worst, distance(jets[0].point, position_of(&point))),
                        distance(jets[1].point, position_of(&point)));
    }
    return worst;
}

static bool follows_guide(const span_fitter *fitter, const span_end *from, const span_end *to)
{
    const vec3 chord = sub(position_of(&to->point.value), position_of(&from->point.value));
    const refined_point *const ends[2] = {&from->point, &to->point};
    for (int i = 0; i < 2; ++i) {
        if (ends[i]->sine > 0 && !(dot(position_of(&ends[i]->slope), unit(chord)) >= LEAST_COSINE))
            return false;
    }
    return to->index < from->index + 3 ||
           fitter->along[to->index - 1] - fitter->along[from->index + 1] <= MOST_DETOUR * norm(chord);
}

static bool add_span(const span_fitter *fitter, const trace_point controls[4], double length,
                     double deviation)
{
    workspace *work = &fitter->band->work;
    span_chain *spans = fitter->spans;
    spans->deviation = greater(spans->deviation, BETWEEN_SAMPLES * deviation);
    for (int i = spans->controls.count > 0; i < 4; ++i) {
        if (spans->degree == 3 || i % 3 == 0)
            (void)WORK_PUSH(work, spans->controls, controls[i]);
    }
    return WORK_PUSH(work, spans->lengths, length) && spans->lengths.count <= fitter->band->options.max_work;
}

/* The guess for a point between two span ends: the middle of their span, or else the guide point nearest to
 * half way. */
static trace_point guess_between(const span_fitter *fitter, const span_end *from, const span_end *to,
                                 const trace_point controls[4], bool by_span, size_t *index)
{
    *index = from->index;
    if (by_span)
        return span_at(controls, 0.5);
    if (to->index < from->index + 2)
        return mix_points(&controls[0], 0.5, &controls[3], 0.5);
    const double half = (fitter->along[from->index] + fitter->along[to->index]) / 2;
    do
        ++*index;
    while (*index + 1 < to->index && fitter->along[*index] + fitter->along[*index + 1] < 2 * half);
    return fitter->guide[*index];
}

static bool fit_between(const span_fitter *fitter, span_end from, span_end to, int depth)
{
    const ssi_options *options = &fitter->band->options;
    trace_point controls[4];
    const double length = shape_span(fitter, (const refined_point *[]){&from.point, &to.point}, controls);
    const bool follows = follows_guide(fitter, &from, &to);
    if (follows) {
        const double sine = greater(lesser(from.point.sine, to.point.sine), LEAST_SINE);
        const double allowed =
            DEVIATION_SHARE * options->curve_tolerance * sine + greater(from.point.gap, to.point.gap);
        const double deviation = measure_span(fitter, controls, allowed);
        if (deviation <= allowed)
            return add_span(fitter, controls, length, deviation);
    }
    const bool by_span = follows && to.index < from.index + FEW_GUIDE_POINTS;
    if (by_span)
        to.index = from.index; /* From here on the span is the better guide. */
    span_end middle;
    const trace_point guess = guess_between(fitter, &from, &to, controls, by_span, &middle.index);
    if (depth == MOST_HALVINGS || !work_goes_on(&fitter->band->work) ||
        !ssi_refine_point(fitter->band, fitter->region, &guess, -1, &middle.point))
        return false;
    /* A point that lands far from its guess is on some other branch. */
    const double reach = greater(length, fitter->along[to.index] - fitter->along[from.index]) / 3;
    return distance(position_of(&middle.point.value), position_of(&guess)) <= reach &&
           fit_between(fitter, from, middle, depth + 1) && fit_between(fitter, middle, to, depth + 1);
}

bool ssi_refine_spans(smooth_band *band, const smooth_region *region, const trace_point *guide, size_t count,
                      const refined_point *from, const refined_point *to, span_chain *spans)
{
    const span_fitter fitter = {band, region, guide, ssi_work_take_zeroed(&band->work, count, sizeof(double)),
                                spans};
    if (!fitter.along)
        return false;
    for (size_t i = 1; i < count; ++i)
        fitter.along[i] = fitter.along[i - 1] + distance(position_of(&guide[i - 1]), position_of(&guide[i]));
    const bool fitted = fit_between(&fitter, (span_end){*from, 0}, (span_end){*to, count - 1}, 0);
    ssi_work_give(&band->work, fitter.along);
    return fitted;
}
