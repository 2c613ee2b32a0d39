/* How the time of one intersection grows with the net, the tolerance and the thinness of a gap. Surfaces are
 * prepared beforehand. Each row is a ratio to the first of its table. */
#include "tests/ssi/engine/figure.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    REPEATS = 20
};

static double now(void)
{
    struct timespec time;
    (void)timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Frees both surfaces. `first` is the time of the table's first row, or 0. */
static void print_row(double label, ssi_surface *a, ssi_surface *b, double tolerance, double *first)
{
    const ssi_options options = {.size = sizeof options, .tolerance = tolerance};
    double best = HUGE_VAL;
    ssi_statistics work = {0};
    for (int i = 0; i < REPEATS; ++i) {
        ssi_result *result = NULL;
        ssi_error error;
        const double start = now();
        if (ssi_intersect(a, b, &options, &result, &error) != SSI_OK) {
            fprintf(stderr, "ssi-bench-growth: %s\n", error.message);
            exit(EXIT_FAILURE);
        }
        best = lesser(best, now() - start);
        work = *ssi_result_statistics(result);
        ssi_result_free(result);
    }
    *first = *first > 0 ? *first : best;
    printf("  %-8g %8.0f us %6.2fx %7zu cells %5zu spans\n", label, 1e6 * best, best / *first, work.cells,
           work.spans);
    ssi_surface_free(a);
    ssi_surface_free(b);
}

/* A bicubic with one control point to a unit of length, about the origin. */
static ssi_surface *create_hills(size_t count)
{
    double *knots = calloc(count + 4, sizeof *knots);
    double *points = calloc(3 * count * count, sizeof *points);
    ssi_surface *surface = NULL;
    for (size_t i = 0; knots && i < count + 4; ++i)
        knots[i] = (double)i;
    for (size_t n = 0; points && n < count * count; ++n) {
        const size_t row = n / count;
        const double x = (double)row - (double)count / 2;
        const double y = (double)(n % count) - (double)count / 2;
        vec3_store((vec3){x, y, 0.4 * sin(0.9 * x) * cos(0.7 * y)}, &points[3 * n]);
    }
    const ssi_nurbs nurbs = {{3, 3}, {count, count}, {knots, knots}, points, NULL};
    (void)ssi_surface_create_nurbs(&nurbs, NULL, &surface, NULL);
    free(points);
    free(knots);
    return surface;
}

static double wall(const void *gap, double x, double y)
{
    (void)x;
    (void)y;
    return 2 * *(const double *)gap;
}

static double ring_gap(const void *gap, double x, double y)
{
    return square(x * x + y * y - 0.3) + 2 * *(const double *)gap;
}

static void print_gaps(const char *title, field *f, int degree)
{
    double first = 0;
    puts(title);
    for (int power = -3; power >= -7; power -= 2) {
        const double gap = pow(10, power);
        figure pair[2];
        graph_figures(f, &gap, degree, 0.3, ORIGIN, pair);
        print_row(gap, create_surface(&pair[0]), create_surface(&pair[1]), 1e-8, &first);
    }
}

int main(void)
{
    static const size_t COUNTS[] = {20, 100, 500};
    const figure drill = cylinder_figure((vec3){0.3, 0.2, 0}, (vec3){0.2, 0.1, 1}, 3, 2);
    double first = 0;
    puts("One hole in a net of this many points a side:");
    for (size_t i = 0; i < sizeof COUNTS / sizeof COUNTS[0]; ++i)
        print_row((double)COUNTS[i], create_hills(COUNTS[i]), create_surface(&drill), 1e-6, &first);

    const figure ring = torus_figure(ORIGIN, Z_AXIS, 2, 0.7);
    const figure ball = sphere_figure((vec3){1.9, 0.3, 0.1}, (vec3){1, 2, 3}, 1.1);
    const figure table = plane_figure(scale(Z_AXIS, 0.7), Z_AXIS, 3);
    for (int kind = 0; kind < 3; ++kind) {
        first = 0;
        puts(kind == 0 ? "That hole, at this tolerance:"
                       : (kind == 1 ? "A ball through a ring:" : "A ring on a plane:"));
        for (int power = -6; power >= -9; power -= 3)
            print_row(pow(10, power), kind == 0 ? create_hills(20) : create_surface(&ring),
                      create_surface(kind == 0 ? &drill : (kind == 1 ? &ball : &table)), pow(10, power),
                      &first);
    }
    print_gaps("A wall of this thickness, at tolerance 1e-8:", wall, 2);
    print_gaps("A near miss along a ring, by this much:", ring_gap, 4);
    return EXIT_SUCCESS;
}
