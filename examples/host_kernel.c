/* How a CAD kernel embeds ssi, with a surface type, a heap and a Stop button of its own.
 *
 * The kernel's surface is the flight of a screw. We cut it with a cylinder round the same axis, which gives a
 * helix, and compare the answer with that formula. To build this against an installed ssi:
 *
 *     cc host_kernel.c $(pkg-config --cflags --libs ssi) -lm
 */
#include <ssi/ssi.h>

#include <math.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

static const double PI = 3.141592653589793, TOLERANCE = 1e-8;

/* Step 1. The kernel's surface, a helicoid: S(u, v) = (v cos u, v sin u, rise u). */

typedef struct screw_flight {
    double rise; /* Along the axis, for each radian. */
    double turns;
    double inner_radius, outer_radius;
} screw_flight;

/* ssi needs the point and its first derivatives. It finds seams and poles by itself. */
static void evaluate_flight(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    const screw_flight *flight = user;
    const double c = cos(u), s = sin(u);
    point[0] = v * c, point[1] = v * s, point[2] = flight->rise * u;
    du[0] = -v * s, du[1] = v * c, du[2] = flight->rise;
    dv[0] = c, dv[1] = s, dv[2] = 0;
}

/* Samples cannot show that nothing lies between them; a bound on the derivatives can. With this hook the
 * result is SSI_COVERAGE_COMPLETE, and without it SSI_COVERAGE_SAMPLED. Too large a bound only costs time.
 *
 * Along v the surface is straight. Along u each derivative turns (v cos u, v sin u) by a right angle, and
 * only the first has a part along the axis. */
static double bound_flight(void *user, const double box[2][2], size_t direction, size_t order)
{
    const screw_flight *flight = user;
    if (direction == 1)
        return order == 1 ? 1 : 0;
    const double greatest_radius = box[1][1];
    return order == 1 ? hypot(greatest_radius, flight->rise) : greatest_radius;
}

/* Step 2. The kernel's heap, which keeps each operation within a budget. This one serves one thread. */

typedef struct host_heap {
    size_t budget, used;
} host_heap;

/* ssi does not say how large a released block is, so a header does. The union keeps malloc's alignment. */
typedef union block_header {
    size_t bytes;
    max_align_t alignment;
} block_header;

static void *allocate(void *user, size_t bytes)
{
    host_heap *heap = user;
    block_header *header = bytes <= heap->budget - heap->used ? malloc(sizeof *header + bytes) : NULL;
    if (!header)
        return NULL; /* ssi releases what it has taken, and returns SSI_NO_MEMORY. */
    header->bytes = bytes;
    heap->used += bytes;
    return header + 1;
}

static void release(void *user, void *block)
{
    host_heap *heap = user;
    block_header *header = (block_header *)block - 1;
    heap->used -= header->bytes;
    free(header);
}

/* Step 3. The kernel's Stop button, which its user interface may press from another thread. ssi polls the
 * hook often, so it must be cheap. */

static bool is_stop_pressed(void *user)
{
    return atomic_load((atomic_bool *)user);
}

/* Step 4. One operation of the kernel. The options carry the tolerance, the heap and the hook into each call.
 */

static ssi_status cut_flight(screw_flight *flight, double radius, const ssi_options *options,
                             ssi_result **result, ssi_error *error)
{
    const double last_angle = 2 * PI * flight->turns;
    ssi_procedural procedural = SSI_PROCEDURAL_INIT;
    procedural.domain[0][1] = last_angle;
    procedural.domain[1][0] = flight->inner_radius;
    procedural.domain[1][1] = flight->outer_radius;
    procedural.evaluate = evaluate_flight;
    procedural.bound = bound_flight;
    procedural.user = flight; /* It must outlive the surface. */

    const ssi_analytic cylinder = {.type = SSI_CYLINDER,
                                   .axis = {0, 0, 1},
                                   .ref = {0, 1, 0},
                                   .radius = radius,
                                   .domain = {{0, 2 * PI}, {-1, flight->rise * last_angle + 1}}};

    /* A real kernel would prepare each surface once and keep it: it never changes, so threads may share it.
     */
    ssi_surface *a = NULL, *b = NULL;
    *result = NULL;
    ssi_status status = ssi_surface_create_procedural(&procedural, options, &a, error);
    if (status == SSI_OK)
        status = ssi_surface_create_analytic(&cylinder, options, &b, error);
    if (status == SSI_OK)
        status = ssi_intersect(a, b, options, result, error);
    ssi_surface_free(b);
    ssi_surface_free(a);
    return status; /* The result does not refer to the surfaces. */
}

/* Step 5. Reading the result. A curve is a 3D spline with a p-curve on each surface, all on one parameter. */

/* The greatest distance from the curve to the helix (radius cos u, radius sin u, rise u), with u taken from
 * the p-curve on the flight. Adds the angle that the curve covers to *angle. */
static double compare_with_helix(const ssi_graph_curve *curve, double radius, double rise, double *angle)
{
    enum {
        SAMPLES = 100
    };
    const ssi_spline *spline = &curve->curve;
    const double first = spline->knots[spline->degree], last = spline->knots[spline->count];
    double distance = 0, previous_u = 0;
    for (int i = 0; i <= SAMPLES; ++i) {
        const double t = first + (last - first) * i / SAMPLES;
        double point[3], uv[2];
        ssi_spline_evaluate(spline, t, point, NULL);
        ssi_spline_evaluate(&curve->on_a, t, uv, NULL);
        const double u = uv[0], across = hypot(point[0] - radius * cos(u), point[1] - radius * sin(u));
        distance = fmax(distance, hypot(across, point[2] - rise * u));
        *angle += i > 0 ? fabs(u - previous_u) : 0;
        previous_u = u;
    }
    return distance;
}

static void expect(bool holds, const char *claim)
{
    printf("%s: %s\n", holds ? "ok" : "WRONG", claim);
    if (!holds)
        exit(EXIT_FAILURE);
}

static void check_result(const ssi_result *result, const screw_flight *flight, double radius)
{
    double distance = 0, angle = 0;
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i)
        distance =
            fmax(distance, compare_with_helix(ssi_result_curve(result, i), radius, flight->rise, &angle));
    expect(ssi_result_coverage(result) == SSI_COVERAGE_COMPLETE, "the bounds prove that nothing is missing");
    expect(ssi_result_curve_count(result) == 4, "three crossings of the cylinder's seam make four curves");
    /* The curve is within the tolerance of the p-curve's image, and of the cylinder. */
    expect(distance <= 2 * TOLERANCE, "they lie on the helix");
    expect(fabs(angle - 2 * PI * flight->turns) <= 2 * TOLERANCE, "they cover it once");
}

int main(void)
{
    screw_flight flight = {.rise = 0.25, .turns = 3, .inner_radius = 1, .outer_radius = 3};
    const double radius = 2;
    host_heap heap = {.budget = 64 << 20};
    atomic_bool stop = false;

    const ssi_allocator allocator = {.allocate = allocate, .release = release, .user = &heap};
    ssi_options options = SSI_OPTIONS_INIT;
    options.tolerance = TOLERANCE;
    options.allocator = &allocator;
    options.cancel = is_stop_pressed;
    options.user = &stop;

    ssi_result *result = NULL;
    ssi_error error;
    if (cut_flight(&flight, radius, &options, &result, &error) != SSI_OK) {
        fprintf(stderr, "%s\n", error.message);
        ssi_result_free(result); /* SSI_INCOMPLETE comes with a result, which lists what is unresolved. */
        return EXIT_FAILURE;
    }
    check_result(result, &flight, radius);
    expect(heap.used > 0, "the result lies in the kernel's heap");
    ssi_result_free(result);
    expect(heap.used == 0, "all of it is given back");

    /* Step 6. A call that is stopped, or runs out of memory, leaves nothing to clean up. */
    atomic_store(&stop, true);
    expect(cut_flight(&flight, radius, &options, &result, &error) == SSI_CANCELLED && !result &&
               heap.used == 0,
           "Stop ends the call cleanly");
    atomic_store(&stop, false);
    heap.budget = 16 << 10;
    expect(cut_flight(&flight, radius, &options, &result, &error) == SSI_NO_MEMORY && !result &&
               heap.used == 0,
           "so does too small a budget");
    return EXIT_SUCCESS;
}
