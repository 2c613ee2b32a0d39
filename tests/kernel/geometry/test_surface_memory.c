/* Each allocation of each constructor fails in turn, and nothing leaks. */
#include "kernel/base/options.h"
#include "tests/kernel/geometry/models.h"
#include "tests/kernel/geometry/promises.h"
#include "tests/support/suites.h"

#include <stdlib.h>

typedef struct ledger {
    int calls;
    int failing_call;
    int live;
} ledger;

static void *allocate(void *user, size_t bytes)
{
    ledger *book = user;
    if (book->calls++ == book->failing_call)
        return NULL;
    ++book->live;
    return malloc(bytes);
}

static void release(void *user, void *block)
{
    --((ledger *)user)->live;
    free(block);
}

typedef enum context {
    CONTEXT_NURBS,
    CONTEXT_POLES,
    CONTEXT_ANALYTIC,
    CONTEXT_REVOLVED,
    CONTEXT_EXTRUDED,
    CONTEXT_OFFSET,
    CONTEXT_COPY,
    CONTEXT_PROCEDURAL,
    CONTEXT_OFFSET_TWIN,
    CONTEXT_PROCEDURAL_TWIN,
    CONTEXT_COUNT
} context;

typedef struct materials {
    model sheet;
    model zigzag; /* It crosses the z axis in every span. */
    model hourglass;
    double frequency;
    ssi_procedural procedural;
    ssi_surface *base;
    ssi_surface *offset;
    ssi_surface *rippled;
} materials;

static void prepare(materials *stock)
{
    model_waves(&stock->sheet, 16, 0.1);
    stock->zigzag = (model){.degree = {1, 0}, .count = {MODEL_SIDE, 1}};
    for (size_t i = 0; i < MODEL_SIDE + 2; ++i)
        stock->zigzag.knots[0][i] = (double)i;
    for (size_t i = 0; i < MODEL_SIDE; ++i) {
        model_set_control(&stock->zigzag, i, 0, (vec3){i % 2 ? 1 : -2, 0, (double)i});
        stock->zigzag.weights[i] = 1;
    }
    model_turned(&stock->hourglass, &stock->zigzag);
    stock->frequency = 20;
    stock->procedural = ripples(&stock->frequency);
    stock->base = make_nurbs(&stock->sheet);
    stock->offset = make_offset(stock->base, 0.1);
    stock->rippled = make_procedural(&stock->procedural);
}

static ssi_status run(context which, const materials *stock, const ssi_allocator *allocator,
                      ssi_surface **surface, ssi_error *error)
{
    const ssi_nurbs nurbs = model_nurbs(which == CONTEXT_NURBS ? &stock->sheet : &stock->hourglass);
    const ssi_analytic torus = tilted(SSI_TORUS);
    const ssi_spline curve = model_spline(&stock->zigzag);
    switch (which) {
    case CONTEXT_NURBS:
    case CONTEXT_POLES:
        return ssi_surface_create_nurbs(&nurbs, OPTIONS_FOR(allocator), surface, error);
    case CONTEXT_ANALYTIC:
        return ssi_surface_create_analytic(&torus, OPTIONS_FOR(allocator), surface, error);
    case CONTEXT_REVOLVED:
        return ssi_surface_create_revolved(&(ssi_revolved){curve, {0, 0, 0}, {0, 0, 1}, {0, 6}},
                                           OPTIONS_FOR(allocator), surface, error);
    case CONTEXT_EXTRUDED:
        return ssi_surface_create_extruded(&(ssi_extruded){curve, {0, 1, 0}, {0, 1}}, OPTIONS_FOR(allocator),
                                           surface, error);
    case CONTEXT_OFFSET:
    case CONTEXT_COPY:
        return ssi_surface_create_offset(stock->base, which == CONTEXT_COPY ? 0 : 0.1, OPTIONS_FOR(allocator),
                                         surface, error);
    case CONTEXT_PROCEDURAL:
        return ssi_surface_create_procedural(&stock->procedural, OPTIONS_FOR(allocator), surface, error);
    default:
        return ssi_surface_fit_nets(which == CONTEXT_OFFSET_TWIN ? stock->offset : stock->rippled, 1e-7,
                                    OPTIONS_FOR(allocator), surface, error);
    }
}

START_TEST(every_failure_is_reported_without_a_leak)
{
    materials stock;
    prepare(&stock);
    ledger book = {0, -1, 0};
    const ssi_allocator allocator = {allocate, release, &book};
    ssi_surface *surface = NULL;
    ssi_error error;
    ck_assert_int_eq(run((context)_i, &stock, &allocator, &surface, &error), SSI_OK);
    ssi_surface_free(surface);
    ck_assert_int_eq(book.live, 0);
    const int calls = book.calls;
    ck_assert_int_gt(calls, 0);
    for (int call = 0; call < calls; ++call) {
        book = (ledger){0, call, 0};
        ck_assert_int_eq(run((context)_i, &stock, &allocator, &surface, &error), SSI_NO_MEMORY);
        ck_assert_ptr_null(surface);
        ck_assert_str_eq(error.message, "out of memory");
        ck_assert_int_eq(book.live, 0);
    }
    ssi_surface_free(stock.rippled);
    ssi_surface_free(stock.offset);
    ssi_surface_free(stock.base);
}
END_TEST

Suite *surface_memory_suite(void)
{
    Suite *suite = suite_create("surface_memory");
    TCase *tests = tcase_create("surface_memory");
    tcase_add_loop_test(tests, every_failure_is_reported_without_a_leak, 0, CONTEXT_COUNT);
    suite_add_tcase(suite, tests);
    return suite;
}
