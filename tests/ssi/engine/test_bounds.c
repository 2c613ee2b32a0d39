/* The bounds that clear cells must hold at every point, and the index must count what it claims to. */
#include "kernel/base/options.h"
#include "kernel/math/bezier.h"
#include "ssi/pair/jet.h"
#include "ssi/start/index.h"
#include "tests/ssi/engine/expect.h"
#include "tests/ssi/engine/random_pairs.h"
#include "tests/support/suites.h"

typedef struct workbench {
    ssi_surface *surfaces[2];
    pair_context ctx;
    cell_store store;
} workbench;

static void open_bench(workbench *bench, const figure pair[2])
{
    ssi_options options;
    bench->surfaces[0] = create_surface(&pair[0]);
    bench->surfaces[1] = create_surface(&pair[1]);
    ck_assert_int_eq(ssi_read_options(NULL, 10, &options, NULL), SSI_OK);
    ssi_context_begin(&bench->ctx, bench->surfaces[0], bench->surfaces[1], &options);
    ck_assert(ssi_store_begin(&bench->store, &bench->ctx));
}

static void close_bench(workbench *bench)
{
    ssi_arena_release(&bench->ctx.memory);
    ssi_surface_free(bench->surfaces[0]);
    ssi_surface_free(bench->surfaces[1]);
}

static cell *roll_cell(workbench *bench, int side, int halvings, dice *rng)
{
    cell *c = ssi_cell_of_patch(&bench->store, side,
                                roll_below(rng, (int)surface_patch_count(bench->surfaces[side])));
    for (int i = 0; i < halvings; ++i)
        c = &ssi_cell_halves(&bench->store, c, i % 2)[roll_below(rng, 2)];
    return c;
}

static local_surface local_of(workbench *bench, const cell *c, int side, double s, double t)
{
    pair_jet where;
    ssi_cell_place(c, s, t, side, &where.at);
    ssi_pair_evaluate(&bench->ctx, &where, side, 1);
    return where.on[side];
}

START_TEST(cells_hold_their_points_and_normals)
{
    random_pair pair;
    workbench bench;
    dice rng = {(uint64_t)_i};
    roll_pair(FAMILY_FREE, (uint64_t)_i, &pair);
    open_bench(&bench, pair.surface);
    int regular = 0;
    for (int trial = 0; trial < 400; ++trial) {
        const cell *c = roll_cell(&bench, trial % 2, trial % 9, &rng);
        const double s = roll_between(&rng, 0, 1);
        const local_surface on = local_of(&bench, c, trial % 2, s, roll_between(&rng, 0, 1));
        const vec3 local = frame_point(&c->axes, on.jet.point);
        ck_assert(fabs(local.x) <= c->half.x + 1e-9 && fabs(local.y) <= c->half.y + 1e-9 &&
                  fabs(local.z) <= c->half.z + 1e-12);
        if (!c->regular)
            continue;
        ++regular;
        const vec3 off = sub(scale(on.normal, 1 / dot(on.normal, c->basis[2])), c->normal);
        for (int k = 0; k < 2; ++k)
            ck_assert_double_le(fabs(dot(off, c->basis[k])), fabs(dot(c->sway[k], c->basis[k])) + 1e-12);
    }
    ck_assert_int_gt(regular, 200);
    close_bench(&bench);
}
END_TEST

/* A surface against itself, written another way: wherever the window lies over the height field, the true gap
 * is zero. */
START_TEST(models_bound_their_own_error)
{
    random_pair pair;
    workbench bench;
    dice rng = {(uint64_t)_i};
    roll_pair(FAMILY_FREE, (uint64_t)_i, &pair);
    pair.surface[1] = pair.surface[0];
    insert_knot(&pair.surface[1], 0, 0.37);
    open_bench(&bench, pair.surface);
    int checked = 0;
    for (int trial = 0; trial < 20000 && checked < 40; ++trial) {
        cell *under = roll_cell(&bench, 1, 2 + trial % 3, &rng);
        const cell *over = roll_cell(&bench, 0, 3 + trial % 4, &rng);
        const height_field *height =
            ssi_cells_apart(over, under, 0) ? NULL : ssi_cell_field(&bench.store, under);
        const net_window window = ssi_cell_window(over);
        const double x = roll_between(&rng, -1, 1);
        const double y = roll_between(&rng, -1, 1);
        place at;
        double low[PARAMETERS];
        double high[PARAMETERS];
        ssi_cell_place(over, (x + 1) / 2, (y + 1) / 2, 0, &at);
        ssi_cell_range(under, 1, low, high);
        gap_model model;
        if (!height || at.uv[0] < low[2] || at.uv[0] > high[2] || at.uv[1] < low[3] || at.uv[1] > high[3] ||
            !ssi_model_gap(&bench.ctx, &window, height, &model))
            continue;
        ++checked;
        const local_gap gap = ssi_model_gap_at(&model, x, y);
        ck_assert_double_le(fabs(gap.value), model.error + 1e-14);
        ck_assert_double_le(greater(fabs(gap.dx), fabs(gap.dy)), model.slope_error + 1e-13);
        ck_assert_double_le(
            fabs(ssi_model_at(&model, x, y).y - (2 * (at.uv[0] - low[2]) / (high[2] - low[2]) - 1)),
            model.under[0].error + 1e-11);
    }
    ck_assert_int_ge(checked, 10);
    close_bench(&bench);
}
END_TEST

/* xx (x - x0)^2 + yy y^2 + cubic x^3 */
static gap_model model_of(double xx, double yy, double x0, double cubic)
{
    gap_model model = {0};
    model.values.term[series_index(1, 0)].x = -2 * xx * x0;
    model.values.term[series_index(2, 0)].x = xx;
    model.values.term[series_index(0, 2)].x = yy;
    model.values.term[series_index(3, 0)].x = cubic;
    return model;
}

START_TEST(index_tells_extremum_saddle_and_none)
{
    const struct {
        gap_model model;
        int index;
    } fields[] = {{model_of(1, 2, 0.3, 0), 1},
                  {model_of(-1, -2, 1, 0), 1},
                  {model_of(1, -2, -0.7, 0), -1},
                  {model_of(1, 2, 1.5, 0.02), 0}};
    int index = 9;
    ck_assert_double_gt(ssi_least_stiffness(&fields[_i].model), 0);
    ck_assert(ssi_poincare_index(&fields[_i].model, &index));
    ck_assert_int_eq(index, fields[_i].index);
    double point[2];
    ck_assert(ssi_find_critical_point(&fields[_i].model, point) == (index != 0));
}
END_TEST

/* x^3 - x / 2 + y^2 has an extremum and a saddle. Their indices cancel, so the Hessian must forbid the test.
 */
START_TEST(index_zero_alone_clears_nothing)
{
    gap_model model = model_of(0, 1, 0, 1);
    model.values.term[series_index(1, 0)].x = -0.5;
    int index = 9;
    ck_assert(ssi_poincare_index(&model, &index));
    ck_assert_int_eq(index, 0);
    ck_assert_double_eq(ssi_least_stiffness(&model), 0);
}
END_TEST

Suite *bounds_suite(void)
{
    TCase *tests = tcase_create("bounds");
    tcase_add_loop_test(tests, cells_hold_their_points_and_normals, 1, 13);
    tcase_add_loop_test(tests, models_bound_their_own_error, 1, 13);
    tcase_add_loop_test(tests, index_tells_extremum_saddle_and_none, 0, 4);
    tcase_add_test(tests, index_zero_alone_clears_nothing);
    Suite *suite = suite_create("bounds");
    suite_add_tcase(suite, tests);
    return suite;
}
