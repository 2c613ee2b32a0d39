#include "bench/meshes/examples.h"

#include "tests/ssi/mesh/shapes.h"

#include <stdlib.h>

static size_t scaled_side(double side, double size)
{
    return (size_t)lround(side * sqrt(size));
}

/* A sequence that fills [0, 1) evenly and never repeats. */
static double scatter(size_t index, double step)
{
    return fmod((double)(index + 1) * step, 1);
}

/* 1,000 spheres of 168 triangles, in two groups. CGAL needs each group to be free of self-intersections, so
 * each is a shaken lattice. */
static void make_spheres(double size, ssi_mesh *pair[2])
{
    const size_t count = (size_t)lround(500 * size), side = (size_t)ceil(cbrt((double)count));
    ssi_mesh **balls = calloc(count, sizeof(ssi_mesh *));
    if (!balls)
        abort();
    for (size_t group = 0; group < 2; ++group) {
        for (size_t i = 0; i < count; ++i) {
            const size_t x = i % side, y = i / side % side, z = i / side / side, n = group * count + i;
            const vec3 shake = {scatter(n, sqrt(2)), scatter(n, sqrt(3)), scatter(n, sqrt(5))};
            const vec3 site =
                add_scaled((vec3){(double)x, (double)y, (double)z}, (double)group, (vec3){0.5, 0.4, 0.1});
            balls[i] = ball_mesh(add_scaled(scale(site, 2.3), 0.25, shake), 1, 0, 7);
        }
        pair[group] = joined_mesh(balls, count);
    }
    free(balls);
}

/* In place of the two scanned hands: 650,000 triangles each, weaving through each other. */
static void make_lumps(double size, ssi_mesh *pair[2])
{
    pair[0] = ball_mesh((vec3){0, 0, 0}, 1, 0.08, scaled_side(404, size));
    pair[1] = ball_mesh((vec3){0.031, 0.017, 0.023}, 1, -0.08, scaled_side(404, size));
}

static void make_tori(double size, ssi_mesh *pair[2])
{
    pair[0] = torus_mesh((vec3){0, 0, 0}, (vec3){0, 0, 1}, 1, 0.4, scaled_side(200, size));
    pair[1] = torus_mesh((vec3){0.3, 0.1, 0.05}, (vec3){1, 0.2, 1}, 1, 0.3, scaled_side(200, size));
}

static vec3 island_point(const void *user, double s, double t)
{
    (void)user;
    double height = -0.01;
    for (int octave = 0; octave < 5; ++octave) {
        const double waves = 9 * pow(2.1, octave), turn = 1.1 * octave;
        height += 0.3 / waves * sin(waves * (s * cos(turn) + t * sin(turn))) *
                  cos(waves * (t * cos(turn) - s * sin(turn)) + octave);
    }
    return (vec3){s, t, height};
}

static void make_coast(double size, ssi_mesh *pair[2])
{
    pair[0] = sheet_mesh(island_point, NULL, scaled_side(500, size), scaled_side(500, size));
    pair[1] = flat_mesh((vec3){-0.1, -0.13, 0}, (vec3){1.2, 0, 0}, (vec3){0, 1.3, 0}, scaled_side(200, size));
}

/* A wavy disc whose triangles shrink by four decades towards its middle. */
static vec3 graded_point(const void *user, double s, double t)
{
    const double phase = *(const double *)user, radius = pow(1e-4, 1 - s) * (1 + phase / 7);
    const double angle = 2 * SSI_PI * fmod(t, 1) + phase;
    return scale((vec3){cos(angle), sin(angle), 0.2 * sin(5 * angle + 3 * phase + 20 * phase * s)}, radius);
}

static void make_graded(double size, ssi_mesh *pair[2])
{
    for (int i = 0; i < 2; ++i)
        pair[i] =
            sheet_mesh(graded_point, &(double){0.61 * i}, scaled_side(300, size), scaled_side(200, size));
}

const mesh_example *ssi_bench_mesh_example(size_t index)
{
    static const mesh_example examples[] = {{"spheres", make_spheres},
                                            {"lumps", make_lumps},
                                            {"tori", make_tori},
                                            {"coast", make_coast},
                                            {"graded", make_graded}};
    return index < sizeof examples / sizeof *examples ? &examples[index] : NULL;
}
