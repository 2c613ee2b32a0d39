/* No way out of a reader or writer keeps memory. The blocks of the caller's allocator are
 * counted here; in the sanitised build, LeakSanitizer checks the rest as each test ends. */
#include "ssi/exchange.h"
#include "tests/support/ration.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <stdio.h>
#include <unistd.h>

#define PLATE SSI_SOURCE_DIR "/examples/plate.json"

static const char *const readable[] = {"plate.json", "plate.step", "plate.stl",
                                       "plate.obj",  "plate.off",  "plate.ply"};
static const char *const writable[] = {"out.json", "out.step", "out.stl", "out.html", "out.svg"};

static ration supply;

static ssi_options options_that_fail_after(size_t allocations)
{
    ssi_ration_begin(&supply, allocations);
    return (ssi_options){.size = sizeof(ssi_options), .allocator = &supply.allocator};
}

/* Every early failure, and then fewer and fewer of the thousands that follow. */
static size_t next_limit(size_t limit)
{
    return limit + 1 + limit / 16;
}

static ssi_document *read_plate(void)
{
    ssi_document *plate = NULL;
    ck_assert_int_eq(ssi_document_read(PLATE, NULL, &plate, NULL), SSI_OK);
    return plate;
}

static void write_plate(const char *path)
{
    ssi_document *plate = read_plate();
    ck_assert_int_eq(ssi_write_model(path, ssi_document_model(plate), NULL, NULL, NULL), SSI_OK);
    ssi_document_free(plate);
}

START_TEST(reading_survives_a_lack_of_memory)
{
    write_plate(readable[_i]);
    size_t limit = 0;
    for (ssi_status status = SSI_NO_MEMORY; status != SSI_OK; limit = next_limit(limit)) {
        const ssi_options options = options_that_fail_after(limit);
        ssi_document *document = NULL;
        status = ssi_document_read(readable[_i], &options, &document, NULL);
        ck_assert(status == SSI_OK ? document != NULL : supply.refused && !document);
        ssi_document_free(document);
        ck_assert_uint_eq(supply.live, 0);
    }
    ck_assert_uint_gt(limit, 1);
}
END_TEST

START_TEST(writing_survives_a_lack_of_memory)
{
    ssi_document *plate = read_plate();
    ssi_status status = SSI_NO_MEMORY;
    for (size_t limit = 0; status != SSI_OK; limit = next_limit(limit)) {
        const ssi_options options = options_that_fail_after(limit);
        status = ssi_write_model(writable[_i], ssi_document_model(plate), "plate", &options, NULL);
        ck_assert(status == SSI_OK || (status == SSI_NO_MEMORY && supply.refused));
        ck_assert_int_eq(ssi_scratch_entry_count(), status == SSI_OK);
        ck_assert_uint_eq(supply.live, 0);
    }
    ssi_document_free(plate);
}
END_TEST

/* OBJ has no counts and no end mark, so the start of such a file may be a whole one. */
START_TEST(a_file_that_is_cut_short_is_refused_cleanly)
{
    const char *path = readable[_i];
    write_plate(path);
    FILE *stream = fopen(path, "rb");
    ck_assert(stream && fseek(stream, 0, SEEK_END) == 0);
    const long size = ftell(stream);
    ck_assert_int_eq(fclose(stream), 0);
    for (long kept = size * 19 / 20; kept > 0; kept = kept * 9 / 10) {
        ck_assert_int_eq(truncate(path, kept), 0);
        const ssi_options options = options_that_fail_after(SIZE_MAX);
        ssi_document *document = NULL;
        ssi_error error;
        if (ssi_document_read(path, &options, &document, &error) == SSI_OK)
            ck_assert_str_eq(path, "plate.obj");
        else
            assert_contains(error.message, path);
        ssi_document_free(document);
        ck_assert_uint_eq(supply.live, 0);
    }
}
END_TEST

Suite *leaks_suite(void)
{
    Suite *suite = suite_create("leaks");
    TCase *tests = ssi_scratch_case(suite, "leaks");
    tcase_add_loop_test(tests, reading_survives_a_lack_of_memory, 0, 2); /* Meshes take no allocator. */
    tcase_add_loop_test(tests, writing_survives_a_lack_of_memory, 0, COUNT_OF(writable));
    tcase_add_loop_test(tests, a_file_that_is_cut_short_is_refused_cleanly, 0, COUNT_OF(readable));
    return suite;
}
