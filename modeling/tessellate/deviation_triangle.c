/* How far a triangle lies from the surface through its corners.
 *
 * The signed distance is sampled at seven points, which fix a cubic over the triangle, and again where that
 * cubic is largest. A triangle that covers several patches is also sampled at the density of the knots, so
 * that no feature of the control net can hide between the samples. If these show that the cubic is a poor
 * guide, and the verdict is uncertain, a lattice and a local search follow. */
#include "modeling/tessellate/deviation.h"

/* The search for a foot point ends at a step whose square, in the size metric, is below this. The distance
 * along the normal is then right to four times as much of the chord tolerance. */
static const double FOOT_STEP = 1e-3;

/* Where samples differ from the cubic, the places between them may differ by this many times as much. */
static const double MISFIT_REACH = 5;

enum {
    FOOT_ITERATIONS = 8,
    LATTICE_STEPS = 8,
    CLIMB_ROUNDS = 2
};

/* With barycentric coordinates b, and j = k + 1: the sum of b_k b_j (even_k + odd_k (b_k - b_j)), plus
 * bubble b_0 b_1 b_2. */
typedef struct cubic {
    double even[3], odd[3], bubble;
    double peak, peak_weights[3];
} cubic;

static double cubic_value(const cubic *fit, const double b[3])
{
    return fit->bubble * b[0] * b[1] * b[2] + b[0] * b[1] * (fit->even[0] + fit->odd[0] * (b[0] - b[1])) +
           b[1] * b[2] * (fit->even[1] + fit->odd[1] * (b[1] - b[2])) +
           b[2] * b[0] * (fit->even[2] + fit->odd[2] * (b[2] - b[0]));
}

typedef struct survey {
    face_surface *surface;
    double uv[3][2];
    vec3 points[3];
    vec3 normal; /* Of the triangle; zero if it has no area. */
    vec3 gaps;   /* Of its three corners. */
    metric size;
    int pole[3];
    joint_window window; /* Feet are sought on the triangle's own side of each crease. */
    reading worst;
    double alignment; /* Summed over the samples. */
    int samples;
    cubic fit;
    double misfit; /* The most by which a later sample differs from the cubic. */
    double pitch;  /* Of the samples round the worst place, as a share of the triangle. */
} survey;

/* A corner on a pole is moved along it to between the others. */
static void corner_parameters(const spot *const corners[3], double uv[3][2])
{
    for (int k = 0; k < 3; ++k) {
        const int pole = corners[k]->pole;
        uv[k][0] = corners[k]->uv[0];
        uv[k][1] = corners[k]->uv[1];
        if (pole != NONE)
            uv[k][pole] = (corners[(k + 1) % 3]->uv[pole] + corners[(k + 2) % 3]->uv[pole]) / 2;
    }
}

/* In the plane through the axis and the point, the surface is a line or a circle. */
static double distance_from_turned(const face_surface *surface, vec3 point, vec3 *normal)
{
    const analytic_form *form = surface->form;
    const vec3 offset = sub(point, form->centre);
    const double height = dot(offset, form->frame.z);
    const vec3 radial = add_scaled(offset, -height, form->frame.z);
    const double reach = norm(radial);
    const double out = surface->axis_side * reach - form->radius;
    const vec3 outward = scale(radial, reach > 0 ? 1 / reach : 0);
    if (form->type == SSI_CYLINDER || form->type == SSI_CONE) {
        const double cosine = 1 / sqrt(1 + square(form->slope));
        *normal = scale(add_scaled(outward, -surface->axis_side * form->slope, form->frame.z), cosine);
        return (out - form->slope * height) * cosine;
    }
    const double from_spine = sqrt(square(out) + square(height));
    *normal = scale(add_scaled(scale(outward, out), surface->axis_side * height, form->frame.z),
                    from_spine > 0 ? 1 / from_spine : 0);
    return from_spine - fabs(form->tube);
}

/* A corner on a pole says nothing of the parameter that runs along the pole. */
static void guess_foot(const survey *triangle, const double weights[3], double uv[2])
{
    for (int direction = 0; direction < 2; ++direction) {
        double sum = 0;
        double total = 0;
        for (int k = 0; k < 3; ++k) {
            const double weight = triangle->pole[k] == direction ? 0 : weights[k];
            sum += weight * triangle->uv[k][direction];
            total += weight;
        }
        uv[direction] = total > 0 ? sum / total : triangle->uv[0][direction];
    }
}

/* Returns whether a crease held the point back. Beyond a border the surface is taken to go on. */
static bool keep_in_window(const survey *triangle, double uv[2])
{
    bool at_crease = false;
    for (int direction = 0; direction < 2; ++direction) {
        const joint *joints = triangle->surface->surface->axes[direction].joints;
        const joint *low = &joints[triangle->window.joints[direction][0]];
        const joint *high = &joints[triangle->window.joints[direction][1]];
        at_crease |= (uv[direction] < low->at && low->kind == JOINT_CREASE) ||
                     (uv[direction] > high->at && high->kind == JOINT_CREASE);
        uv[direction] = clamp(uv[direction], low->at, high->at);
    }
    return at_crease;
}

/* Gauss-Newton steps towards the foot point. If they do not settle, the least distance that was seen is
 * still an upper bound. With ssi_descend_to_foot() in its place, a wing takes 1.5 times as long to
 * tessellate. */
static double distance_from_any(const survey *triangle, vec3 point, double uv[2], vec3 *normal)
{
    double least = HUGE_VAL;
    for (int iteration = 0; iteration < FOOT_ITERATIONS; ++iteration) {
        surface_jet jet;
        ssi_face_surface_evaluate(triangle->surface, &triangle->window, uv, 1, &jet);
        const vec3 offset = sub(point, jet.point);
        const vec3 across = cross(jet.du, jet.dv);
        const double area_squared = dot(across, across);
        if (!(area_squared > 0))
            return fabs(least) < norm(offset) ? least : norm(offset);
        *normal = scale(across, 1 / sqrt(area_squared));
        double next[2] = {uv[0] + dot(cross(offset, jet.dv), across) / area_squared,
                          uv[1] + dot(cross(jet.du, offset), across) / area_squared};
        const bool at_crease = keep_in_window(triangle, next);
        if (metric_square(triangle->size, uv, next) < FOOT_STEP) {
            const vec3 slide = add_scaled(scale(jet.du, next[0] - uv[0]), next[1] - uv[1], jet.dv);
            return at_crease ? copysign(distance(offset, slide), dot(offset, *normal)) : dot(offset, *normal);
        }
        if (norm(offset) < fabs(least))
            least = copysign(norm(offset), dot(offset, *normal));
        uv[0] = next[0];
        uv[1] = next[1];
    }
    return least;
}

/* The signed distance at one place, which becomes the worst if it is. */
static double sample(survey *triangle, const double weights[3])
{
    const vec3 point =
        add_scaled(add_scaled(scale(triangle->points[0], weights[0]), weights[1], triangle->points[1]),
                   weights[2], triangle->points[2]);
    vec3 normal = triangle->normal;
    double signed_distance = 0;
    if (triangle->surface->form) {
        signed_distance = distance_from_turned(triangle->surface, point, &normal);
    } else {
        double uv[2];
        guess_foot(triangle, weights, uv);
        signed_distance = distance_from_any(triangle, point, uv, &normal);
    }
    reading *worst = &triangle->worst;
    triangle->alignment += dot(normal, triangle->normal);
    ++triangle->samples;
    const double reach = fabs(signed_distance) + dot(triangle->gaps, vec3_load(weights));
    if (reach > worst->distance)
        *worst = (reading){reach, {weights[0], weights[1], weights[2]}, 0};
    return signed_distance;
}

static void check_fit(survey *triangle, const double weights[3])
{
    triangle->misfit =
        greater(triangle->misfit, fabs(sample(triangle, weights) - cubic_value(&triangle->fit, weights)));
}

/* At `share` of the way from corner k to the next. */
static void weights_on_edge(int k, double share, double weights[3])
{
    weights[k] = 1 - share;
    weights[(k + 1) % 3] = share;
    weights[(k + 2) % 3] = 0;
}

static double sample_edge(survey *triangle, int k, double share)
{
    double weights[3];
    weights_on_edge(k, share, weights);
    return sample(triangle, weights);
}

static void try_peak(cubic *fit, const double b[3])
{
    const double value = cubic_value(fit, b);
    if (fabs(value) <= fit->peak)
        return;
    fit->peak = fabs(value);
    for (int k = 0; k < 3; ++k)
        fit->peak_weights[k] = b[k];
}

/* Along an edge, with x = b_k - b_j, the cubic is (1 - x^2)(even + odd x) / 4. Inside, its quadratic part is
 * stationary at one point, which is tried with three more between the centre and the corners. */
static void find_peak(cubic *fit)
{
    double centre[3];
    double total = 0;
    for (int k = 0; k < 3; ++k) {
        const double even = fit->even[k];
        const double root = even + copysign(sqrt(square(even) + 3 * square(fit->odd[k])), even);
        double weights[3];
        weights_on_edge(k, root != 0 ? (1 - fit->odd[k] / root) / 2 : 0.5, weights);
        try_peak(fit, weights);
        weights[0] = weights[1] = weights[2] = 0.25;
        weights[k] = 0.5;
        try_peak(fit, weights);
        centre[(k + 2) % 3] = even * (fit->even[(k + 1) % 3] + fit->even[(k + 2) % 3] - even);
        total += centre[(k + 2) % 3];
    }
    if (centre[0] * total > 0 && centre[1] * total > 0 && centre[2] * total > 0)
        try_peak(fit, (const double[]){centre[0] / total, centre[1] / total, centre[2] / total});
}

static void sample_cubic(survey *triangle, double limit)
{
    cubic fit = {.bubble = 27 * sample(triangle, (const double[]){1.0 / 3, 1.0 / 3, 1.0 / 3})};
    for (int k = 0; k < 3; ++k) {
        if (triangle->worst.distance > limit)
            return;
        const double near = sample_edge(triangle, k, 1.0 / 3);
        const double far = sample_edge(triangle, k, 2.0 / 3);
        fit.even[k] = 2.25 * (near + far);
        fit.odd[k] = 6.75 * (near - far);
        fit.bubble -= 3 * fit.even[k];
    }
    find_peak(&fit);
    triangle->fit = fit;
    if (fit.peak > 0)
        check_fit(triangle, fit.peak_weights);
}

/* The lines of one parameter along which a surface is sampled: its joints, and some between them. */
typedef struct probe_lines {
    const surface_axis *axis;
    int per_span;
    int first, end; /* Those strictly inside a range. */
} probe_lines;

static double line_at(const probe_lines *lines, int index)
{
    const joint *low = &lines->axis->joints[index / lines->per_span];
    const int part = index % lines->per_span;
    return part == 0 ? low->at : low[0].at + (low[1].at - low[0].at) * part / lines->per_span;
}

static probe_lines lines_between(const surface_axis *axis, double low, double high)
{
    probe_lines lines = {axis, axis->degree < 3 ? axis->degree : axis->degree / 2 + 1, 0, 0};
    if (axis->angular)
        return lines;
    const int total = axis->spans * lines.per_span;
    lines.first = ssi_axis_span(axis, low) * lines.per_span;
    while (lines.first < total && line_at(&lines, lines.first) <= low)
        ++lines.first;
    for (lines.end = lines.first; lines.end < total && line_at(&lines, lines.end) < high;)
        ++lines.end;
    return lines;
}

/* Samples where one line enters and leaves the triangle, and where lines of the other parameter cross it. */
static void sample_line(survey *triangle, int direction, double at)
{
    double ends[2][3] = {{0}};
    double across[2] = {0, 0};
    int count = 0;
    for (int k = 0; k < 3 && count < 2; ++k) {
        const double *from = triangle->uv[k];
        const double *to = triangle->uv[(k + 1) % 3];
        if ((from[direction] < at) == (to[direction] < at))
            continue;
        const double share = (at - from[direction]) / (to[direction] - from[direction]);
        across[count] = from[1 - direction] + share * (to[1 - direction] - from[1 - direction]);
        weights_on_edge(k, share, ends[count]);
        check_fit(triangle, ends[count++]);
    }
    const probe_lines others = lines_between(&triangle->surface->surface->axes[1 - direction],
                                             lesser(across[0], across[1]), greater(across[0], across[1]));
    for (int i = others.first; direction == 0 && i < others.end; ++i) {
        const double share = (line_at(&others, i) - across[0]) / (across[1] - across[0]);
        vec3 between = lerp(vec3_load(ends[0]), vec3_load(ends[1]), share);
        check_fit(triangle, (const double[]){between.x, between.y, between.z});
    }
}

static void sample_knots(survey *triangle, double limit)
{
    for (int direction = 0; direction < 2; ++direction) {
        const double at[3] = {triangle->uv[0][direction], triangle->uv[1][direction],
                              triangle->uv[2][direction]};
        const surface_axis *axis = &triangle->surface->surface->axes[direction];
        const probe_lines lines =
            lines_between(axis, lesser(lesser(at[0], at[1]), at[2]), greater(greater(at[0], at[1]), at[2]));
        for (int i = lines.first; i < lines.end && triangle->worst.distance <= limit; ++i)
            sample_line(triangle, direction, line_at(&lines, i));
        triangle->pitch = lesser(triangle->pitch, 1.0 / (lines.end - lines.first + 1));
    }
}

static void sample_lattice(survey *triangle, double limit)
{
    for (int i = 0; i < LATTICE_STEPS && triangle->worst.distance <= limit; ++i)
        for (int j = i == 0; i + j <= LATTICE_STEPS && j < LATTICE_STEPS; ++j)
            (void)sample(triangle, (const double[]){(double)i / LATTICE_STEPS, (double)j / LATTICE_STEPS,
                                                    (double)(LATTICE_STEPS - i - j) / LATTICE_STEPS});
}

/* A peak may lie between the samples, so the neighbourhood of the worst sample is searched in halving steps.
 */
static void climb(survey *triangle, double limit)
{
    for (int round = 0; round < CLIMB_ROUNDS && triangle->worst.distance <= limit; ++round) {
        const double step = triangle->pitch / (2 << round);
        for (int k = 0; k < 6; ++k) {
            const double *best = triangle->worst.weights;
            double weights[3] = {best[0], best[1], best[2]};
            const int giver = k % 3;
            const double moved = lesser(step, weights[giver]);
            weights[giver] -= moved;
            weights[(giver + 1 + k / 3) % 3] += moved;
            if (moved > 0)
                (void)sample(triangle, weights);
        }
    }
}

reading ssi_triangle_deviation(face_surface *surface, const spot *const corners[3], const double gaps[3],
                               double limit)
{
    survey triangle = {.surface = surface,
                       .pitch = 1.0 / LATTICE_STEPS,
                       .gaps = vec3_load(gaps),
                       .worst = {0, {1.0 / 3, 1.0 / 3, 1.0 / 3}, 1}};
    if (face_surface_is_flat(surface))
        return triangle.worst;
    corner_parameters(corners, triangle.uv);
    for (int k = 0; k < 3; ++k) {
        const metric size = corners[k]->size;
        triangle.points[k] = corners[k]->point;
        triangle.pole[k] = corners[k]->pole;
        triangle.size = metric_between(triangle.size, size, 1.0 / (k + 1));
    }
    triangle.normal =
        unit(cross(sub(triangle.points[1], triangle.points[0]), sub(triangle.points[2], triangle.points[0])));
    double centre[2];
    guess_foot(&triangle, triangle.worst.weights, centre);
    triangle.window = ssi_crease_window(surface, centre);
    limit /= DEVIATION_MARGIN;
    sample_cubic(&triangle, limit);
    const double alignment = triangle.alignment / triangle.samples;
    if (!surface->form && triangle.worst.distance <= limit)
        sample_knots(&triangle, limit);
    if (triangle.worst.distance <= limit &&
        triangle.worst.distance + MISFIT_REACH * triangle.misfit > surface->chord) {
        sample_lattice(&triangle, limit);
        climb(&triangle, limit);
    }
    triangle.worst.alignment = alignment;
    triangle.worst.distance *= DEVIATION_MARGIN;
    return triangle.worst;
}
