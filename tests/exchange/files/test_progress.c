/* Reading, writing and Booleans tell of their progress on the way, and not only at the end. */
#include "ssi/exchange.h"
#include "ssi/ssi.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

enum {
    PINS = 12
};

typedef struct history {
    double last, longest_step;
} history;

static void note(void *user, double fraction)
{
    history *seen = user;
    ck_assert(fraction >= seen->last && fraction <= 1);
    if (fraction - seen->last > seen->longest_step)
        seen->longest_step = fraction - seen->last;
    seen->last = fraction;
}

static void assert_gradual(history *seen)
{
    ck_assert_double_eq(seen->last, 1);
    ck_assert_double_lt(seen->longest_step, 0.4);
    *seen = (history){0, 0};
}

static ssi_model *make_pins(void)
{
    ssi_builder *builder = NULL;
    ssi_model *pins = NULL;
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    for (int i = 1; i <= PINS; ++i) {
        ssi_model *pin = NULL;
        ck_assert_int_eq(ssi_make_cylinder((double[]){i, 1, -1}, (double[]){i, 1, 2}, 0.3, NULL, &pin, NULL),
                         SSI_OK);
        ck_assert_int_eq(ssi_builder_append(builder, pin, NULL, NULL, NULL), SSI_OK);
        ssi_model_free(pin);
    }
    ck_assert_int_eq(ssi_builder_finish(builder, &pins, NULL), SSI_OK);
    ssi_builder_free(builder);
    return pins;
}

static const struct {
    const char *name;
    bool readable;
} formats[] = {{"json", true}, {"step", true}, {"obj", true}, {"html", false}, {"svg", false}};

START_TEST(a_model_is_written_and_read_gradually)
{
    history seen = {0, 0};
    const ssi_options options = {.size = sizeof options, .progress = note, .user = &seen};
    ssi_model *pins = make_pins();
    ssi_bytes bytes;
    ck_assert_int_eq(ssi_write_model_to_memory(formats[_i].name, pins, NULL, &options, &bytes, NULL), SSI_OK);
    assert_gradual(&seen);
    if (formats[_i].readable) {
        ssi_document *document = NULL;
        ck_assert_int_eq(
            ssi_document_read_memory(bytes.data, bytes.size, formats[_i].name, &options, &document, NULL),
            SSI_OK);
        assert_gradual(&seen);
        ssi_document_free(document);
    }
    ssi_bytes_free(&bytes);
    ssi_model_free(pins);
}
END_TEST

START_TEST(a_boolean_goes_gradually)
{
    history seen = {0, 0};
    const ssi_options options = {.size = sizeof options, .progress = note, .user = &seen};
    ssi_model *pins = make_pins(), *bar = NULL, *drilled = NULL;
    ck_assert_int_eq(ssi_make_box((double[]){0, 0, 0}, (double[]){PINS + 1, 2, 1}, NULL, &bar, NULL), SSI_OK);
    ck_assert_int_eq(ssi_boolean(bar, pins, SSI_BOOLEAN_CUT, &options, &drilled, NULL), SSI_OK);
    assert_gradual(&seen);
    ssi_model_free(drilled);
    ssi_model_free(bar);
    ssi_model_free(pins);
}
END_TEST

Suite *progress_suite(void)
{
    Suite *suite = suite_create("progress");
    TCase *tests = tcase_create("progress");
    tcase_add_loop_test(tests, a_model_is_written_and_read_gradually, 0, COUNT_OF(formats));
    tcase_add_test(tests, a_boolean_goes_gradually);
    suite_add_tcase(suite, tests);
    return suite;
}
