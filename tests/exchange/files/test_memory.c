/* Files in memory, and compressed files. */
#include "exchange/compression.h"
#include "ssi/exchange.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <stdio.h>
#include <stdlib.h>

static const char TRIANGLE[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

/* The triangle in gzip and ZIP. The last archive also has a folder, and does not deflate. */
static const char GZIP[] = "\37\213\10\0\0\0\0\0\2\3+S0\0A\2562\5C(m\0bq\245\1I#\5c.\0C\371n* \0\0\0";
static const char ZIP[] =
    "PK\3\4\24\0\0\0\10\0\0\0!\0C\371n*\26\0\0\0 \0\0\0\1\0\0\0t+S0\0A\2562\5C(m\0bq\245\1I#\5c.\0PK\1"
    "\2\24\3\24\0\0\0\10\0\0\0!\0C\371n*\26\0\0\0 \0\0\0\1\0\0\0\0\0\0\0\0\0\0\0\200\1\0\0\0\0tPK\5\6\0"
    "\0\0\0\1\0\1\0/\0\0\0005\0\0\0\0\0";
static const char STORED_ZIP[] =
    "PK\3\4\24\0\0\0\0\0\0\0!\0\0\0\0\0\0\0\0\0\0\0\0\0\2\0\0\0d/PK\3\4\24\0\0\0\0\0\0\0!\0C\371n* \0\0"
    "\0 \0\0\0\1\0\0\0tv 0 0 0\12v 1 0 0\12v 0 1 0\12f 1 2 3\12PK\1\2\24\3\24\0\0\0\0\0\0\0!\0\0\0\0\0"
    "\0\0\0\0\0\0\0\0\2\0\0\0\0\0\0\0\0\0\0\0\200\1\0\0\0\0d/PK\1\2\24\3\24\0\0\0\0\0\0\0!\0C\371n* \0"
    "\0\0 \0\0\0\1\0\0\0\0\0\0\0\0\0\0\0\200\1 \0\0\0tPK\5\6\0\0\0\0\2\0\2\0_\0\0\0_\0\0\0\0\0";

static ssi_document *read_plate(void)
{
    ssi_document *plate = NULL;
    ck_assert_int_eq(ssi_document_read(SSI_SOURCE_DIR "/examples/plate.json", NULL, &plate, NULL), SSI_OK);
    return plate;
}

static void expect_file(const char *path, ssi_bytes *bytes)
{
    char *file = calloc(bytes->size + 2, 1);
    FILE *stream = fopen(path, "rb");
    ck_assert(file && stream && bytes->size > 0);
    ck_assert_uint_eq(fread(file, 1, bytes->size + 1, stream), bytes->size);
    ck_assert_int_eq(memcmp(file, bytes->data, bytes->size + 1), 0);
    ck_assert_int_eq(fclose(stream), 0);
    free(file);
}

static const char *const formats[][2] = {
    {"json", "a.json"}, {".STEP", "a.step"},      {"dir/b.stl", "a.stl"},
    {"obj", "a.obj"},   {"off", "a.off"},         {"ply", "a.ply"},
    {"stpZ", "a.stpZ"}, {"json.gz", "a.json.gz"}, {"b.stl.GZ", "a.stl.gz"}};

START_TEST(memory_holds_the_bytes_of_the_file_and_reads_back)
{
    ssi_document *plate = read_plate(), *copy = NULL;
    const ssi_model *model = ssi_document_model(plate);
    ssi_bytes bytes;
    ck_assert_int_eq(ssi_write_model_to_memory(formats[_i][0], model, "plate", NULL, &bytes, NULL), SSI_OK);
    ck_assert_int_eq(ssi_write_model(formats[_i][1], model, "plate", NULL, NULL), SSI_OK);
    expect_file(formats[_i][1], &bytes);
    ck_assert((bytes.data[0] == 0x1F) == (_i >= 6));
    ck_assert_int_eq(ssi_document_read_memory(bytes.data, bytes.size, formats[_i][0], NULL, &copy, NULL),
                     SSI_OK);
    ssi_bytes_free(&bytes);
    ck_assert(!bytes.data && bytes.size == 0);
    ssi_mesh_measures measures = {0};
    if (ssi_document_mesh(copy)) {
        ck_assert_int_eq(ssi_mesh_measure(ssi_document_mesh(copy), NULL, &measures, NULL), SSI_OK);
        ck_assert_int_eq(ssi_write_mesh_to_memory("ply", ssi_document_mesh(copy), NULL, NULL, &bytes, NULL),
                         SSI_OK);
        ck_assert_int_eq(ssi_write_mesh("b.ply", ssi_document_mesh(copy), NULL, NULL, NULL), SSI_OK);
        expect_file("b.ply", &bytes);
    } else {
        measures.area = ssi_model_area(ssi_document_model(copy));
    }
    ck_assert_double_eq_tol(measures.area, ssi_model_area(model), 0.01 * measures.area);
    ssi_bytes_free(&bytes);
    ssi_document_free(copy);
    ssi_document_free(plate);
}
END_TEST

START_TEST(findings_and_pieces_go_to_memory)
{
    ssi_document *plate = read_plate();
    const ssi_model *model = ssi_document_model(plate);
    ssi_decomposition *pieces = NULL;
    ck_assert_int_eq(ssi_decompose(ssi_model_face(model, 0), NULL, &pieces, NULL), SSI_OK);
    ssi_bytes bytes;
    ck_assert_int_eq(
        ssi_write_pieces_to_memory("json", model, (const ssi_decomposition *[]){pieces}, NULL, &bytes, NULL),
        SSI_OK);
    assert_contains(bytes.data, "\"format\": \"ssi-pieces\"");
    ssi_bytes_free(&bytes);
    const ssi_findings findings = {.size = sizeof findings, .tolerance = 0.5};
    ck_assert_int_eq(ssi_write_findings_to_memory("json", &findings, NULL, &bytes, NULL), SSI_OK);
    ck_assert_str_eq(bytes.data,
                     "{\"format\": \"ssi-result\", \"version\": 1, \"tolerance\": 0.5, \"pairs\": [\n]}\n");
    ssi_bytes_free(&bytes);
    ssi_decomposition_free(pieces);
    ssi_document_free(plate);
}
END_TEST

static void expect_refusal(const void *bytes, size_t size, const char *format, const char *words)
{
    ssi_document *document = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_document_read_memory(bytes, size, format, NULL, &document, &error), SSI_BAD_INPUT);
    ck_assert_ptr_null(document);
    assert_contains(error.message, words);
}

START_TEST(bad_arguments_are_named)
{
    expect_refusal(TRIANGLE, sizeof TRIANGLE, "dwg", "dwg: cannot read \".dwg\"; use .json");
    expect_refusal(TRIANGLE, sizeof TRIANGLE, NULL, "format is NULL");
    expect_refusal(NULL, 1, "obj", "bytes is NULL");
    expect_refusal(NULL, 0, "lid.obj", "lid.obj: the file is empty");
    ssi_error error;
    ssi_bytes bytes = {error.message, 1};
    ck_assert_int_eq(ssi_write_model_to_memory("step", NULL, NULL, NULL, &bytes, &error), SSI_BAD_INPUT);
    ck_assert_ptr_null(bytes.data);
    const ssi_findings findings = SSI_FINDINGS_INIT;
    ck_assert_int_eq(ssi_write_findings_to_memory("json", &findings, NULL, NULL, &error), SSI_BAD_INPUT);
    ck_assert_str_eq(error.message, "bytes is NULL");
}
END_TEST

static size_t count_triangles(const char *bytes, size_t size)
{
    ssi_document *document = NULL;
    const ssi_status status = ssi_document_read_memory(bytes, size, "obj.gz", NULL, &document, NULL);
    ck_assert(status == SSI_OK || status == SSI_BAD_INPUT);
    const ssi_triangles *mesh = document ? ssi_mesh_triangles(ssi_document_mesh(document)) : NULL;
    const size_t count = mesh ? mesh->triangle_count : 0;
    ck_assert(count == 0 || mesh->vertex_count == 3);
    ssi_document_free(document);
    return count;
}

START_TEST(a_packed_file_is_read_whole_or_not_at_all)
{
    const char *const files[] = {GZIP, ZIP, STORED_ZIP};
    const size_t size = (const size_t[]){sizeof GZIP, sizeof ZIP, sizeof STORED_ZIP}[_i] - 1;
    ck_assert_uint_eq(count_triangles(files[_i], size), 1);
    for (size_t at = 0; at < size; ++at) {
        ck_assert_uint_eq(count_triangles(files[_i], at), 0);
        char changed[sizeof STORED_ZIP];
        memcpy(changed, files[_i], size);
        changed[at] = (char)~(unsigned char)changed[at];
        ck_assert_uint_le(count_triangles(changed, size), 1);
    }
}
END_TEST

START_TEST(damage_to_a_packed_file_is_named)
{
    char changed[sizeof STORED_ZIP];
    expect_refusal(GZIP, sizeof GZIP - 5, "obj.gz", "the compressed file is cut short");
    memcpy(changed, GZIP, sizeof GZIP);
    changed[sizeof GZIP - 1] = 'x';
    expect_refusal(changed, sizeof GZIP, "obj.gz", "other data follows");
    memcpy(changed, STORED_ZIP, sizeof changed);
    size_t at = 0;
    while (memcmp(changed + at, TRIANGLE, sizeof TRIANGLE - 1) != 0)
        ++at;
    changed[at + 2] = '7';
    expect_refusal(changed, sizeof changed - 1, "obj", "its checksum is wrong");
}
END_TEST

/* Joined gzip files are one file, here of 400 MB. */
START_TEST(what_unpacks_without_end_is_refused)
{
    byte_buffer megabyte = {0}, all = {0};
    ssi_buffer_print(&megabyte, "%1000000s", "");
    ck_assert_int_eq(ssi_compress(&megabyte, NULL), SSI_OK);
    for (int i = 0; i < 400; ++i)
        ssi_buffer_append(&all, megabyte.bytes, megabyte.size);
    expect_refusal(all.bytes, all.size, "stpZ", "the limit for a compressed file of its size");
    ssi_buffer_release(&megabyte);
    ssi_buffer_release(&all);
}
END_TEST

Suite *memory_suite(void)
{
    Suite *suite = suite_create("memory");
    TCase *tests = ssi_scratch_case(suite, "memory");
    tcase_add_loop_test(tests, memory_holds_the_bytes_of_the_file_and_reads_back, 0, COUNT_OF(formats));
    tcase_add_test(tests, findings_and_pieces_go_to_memory);
    tcase_add_test(tests, bad_arguments_are_named);
    tcase_add_loop_test(tests, a_packed_file_is_read_whole_or_not_at_all, 0, 3);
    tcase_add_test(tests, damage_to_a_packed_file_is_named);
    tcase_add_test(tests, what_unpacks_without_end_is_refused);
    return suite;
}
