/* Pairs carried through tangency. A gap clearly beyond the tolerance is resolved, one clearly within it is a
 * contact, and at the tolerance itself the graph is one or the other. */
#include "tests/ssi/engine/expect.h"
#include "tests/support/suites.h"

static const double TOLERANCE = 1e-6;

static const double SIZES[] = {1e-3, 1e-4, 1e-5, 2e-6, 1e-6,  9.6e-7, 8e-7,
                               5e-7, 1e-7, 1e-8, 1e-9, 1e-10, 1e-12,  0};

typedef struct sweep {
    const char *name;
    void (*make)(double gap, figure pair[2]);
    topology below, touching, above; /* For a negative gap, none, and a positive one; without lengths. */
} sweep;

static void ball_on_plane(double gap, figure pair[2])
{
    pair[0] = sphere_figure(scale(Z_AXIS, 1 + gap), (vec3){1, 2, 2}, 1);
    pair[1] = plane_figure(ORIGIN, Z_AXIS, 2);
}

static void pole_on_plane(double gap, figure pair[2])
{
    ball_on_plane(gap, pair);
    pair[0] = sphere_figure(scale(Z_AXIS, 1 + gap), Z_AXIS, 1);
}

static void growing_pipe(double gap, figure pair[2])
{
    pair[0] = cylinder_figure(ORIGIN, Z_AXIS, 1, 3);
    pair[1] = cylinder_figure(ORIGIN, X_AXIS, 1 + gap, 3);
}

static void sliding_pipe(double gap, figure pair[2])
{
    pair[0] = cylinder_figure(ORIGIN, Z_AXIS, 1, 3);
    pair[1] = cylinder_figure(scale(X_AXIS, gap), Y_AXIS, 1, 3);
}

static void ring_on_plane(double gap, figure pair[2])
{
    pair[0] = torus_figure(scale(Z_AXIS, 0.7 + gap), Z_AXIS, 2, 0.7);
    pair[1] = plane_figure(ORIGIN, Z_AXIS, 4);
}

static double dimple(const void *user, double x, double y)
{
    return x * x + 2 * y * y + 2 * *(const double *)user;
}

static double saddle(const void *user, double x, double y)
{
    return x * x - 2 * y * y + 2 * *(const double *)user;
}

static double trough(const void *user, double x, double y)
{
    return square(y - 0.4 * x * x) + 2 * *(const double *)user;
}

static void patches_at_a_point(double gap, figure pair[2])
{
    graph_figures(dimple, &gap, 2, 0.4, (vec3){0.1, 0.05, 0}, pair);
}

static void patches_at_a_saddle(double gap, figure pair[2])
{
    graph_figures(saddle, &gap, 2, 0.4, (vec3){0.1, 0.05, 0}, pair);
}

static void patches_along_a_curve(double gap, figure pair[2])
{
    graph_figures(trough, &gap, 4, 0.2, (vec3){0.1, 0.05, 0}, pair);
}

#define LOOPS(count)                                                                                         \
    {                                                                                                        \
        .components = (count), .loops = (count)                                                              \
    }
#define ARCS(count)                                                                                          \
    {                                                                                                        \
        .components = (count), .ends = 2 * (count)                                                           \
    }
#define TWO_ELLIPSES                                                                                         \
    {                                                                                                        \
        .components = 1, .loops = 3, .branches = 2, .most_valence = 4                                        \
    }

static const sweep SWEEPS[] = {
    {"ball on plane", ball_on_plane, LOOPS(1), {.touches = 1}, {0}},
    {"pole on plane", pole_on_plane, LOOPS(1), {.touches = 1}, {0}},
    {"growing pipe", growing_pipe, LOOPS(2), TWO_ELLIPSES, LOOPS(2)},
    {"sliding pipe", sliding_pipe, LOOPS(1), TWO_ELLIPSES, LOOPS(1)},
    {"ring on plane", ring_on_plane, LOOPS(2), LOOPS(1), {0}},
    {"patches at a point", patches_at_a_point, LOOPS(1), {.touches = 1}, {0}},
    {"patches at a saddle",
     patches_at_a_saddle,
     ARCS(2),
     {.components = 1, .ends = 4, .branches = 1, .most_valence = 4},
     ARCS(2)},
    {"patches along a curve", patches_along_a_curve, ARCS(2), ARCS(1), {0}},
};

START_TEST(every_step_gives_a_consistent_graph)
{
    const sweep *way = &SWEEPS[_i];
    for (int step = 0; step < 2 * COUNT_OF(SIZES); ++step) {
        const double size = SIZES[step / 2];
        const double gap = step % 2 ? size : -size;
        figure pair[2];
        way->make(gap, pair);
        const verdict found = judge_figures(&pair[0], &pair[1], TOLERANCE);
        ck_assert_msg(found.fault[0] == '\0', "%s at %g: %s", way->name, gap, found.fault);
        const bool resolved = same_topology(&found.shape, gap < 0 ? &way->below : &way->above, HUGE_VAL);
        const bool touching = same_topology(&found.shape, &way->touching, HUGE_VAL);
        /* Between the two, one part of a contact may be resolved and another not; but no curve is left
         * dangling. */
        const bool undecided =
            found.shape.ends <= greater(way->below.ends, way->touching.ends) && found.shape.touches <= 1;
        ck_assert_msg(size >= 2 * TOLERANCE ? resolved : (size <= TOLERANCE / 2 ? touching : undecided),
                      "%s at %g: %d components, %d loops, %d ends, %d touches", way->name, gap,
                      found.shape.components, found.shape.loops, found.shape.ends, found.shape.touches);
    }
}
END_TEST

Suite *sweeps_suite(void)
{
    TCase *tests = tcase_create("sweeps");
    tcase_add_loop_test(tests, every_step_gives_a_consistent_graph, 0, COUNT_OF(SWEEPS));
    Suite *suite = suite_create("sweeps");
    suite_add_tcase(suite, tests);
    return suite;
}
