/* STL, OBJ, OFF and PLY: good files in their many forms, and damaged ones. */
#include "exchange/mesh/binary.h"
#include "exchange/mesh/mesh_files.h"
#include "tests/ssi/mesh/tally.h"
#include "tests/support/suites.h"

static mesh_reader *const READERS[] = {ssi_stl_read_mesh, ssi_obj_read_mesh, ssi_off_read_mesh,
                                       ssi_ply_read_mesh};
static mesh_writer *const WRITERS[] = {ssi_stl_write_mesh, ssi_obj_write_mesh, ssi_off_write_mesh,
                                       ssi_ply_write_mesh};

typedef enum mesh_format {
    STL,
    OBJ,
    OFF,
    PLY
} mesh_format;

static ssi_mesh *read_bytes(mesh_format format, const char *bytes, size_t size, ssi_error *error)
{
    byte_buffer contents = {0};
    ssi_buffer_append(&contents, bytes, size);
    ssi_mesh *mesh = NULL;
    const ssi_status status = READERS[format](&contents, &mesh, error);
    ssi_buffer_release(&contents);
    ck_assert_int_eq(status, mesh ? SSI_OK : SSI_BAD_INPUT);
    return mesh;
}

static ssi_mesh_measures measure_bytes(mesh_format format, const char *bytes, size_t size)
{
    ssi_error error;
    ssi_mesh *mesh = read_bytes(format, bytes, size, &error);
    ck_assert_msg(mesh, "%s", error.message);
    const ssi_mesh_measures measures = measures_of(mesh);
    ssi_mesh_free(mesh);
    return measures;
}

static void check_refused(mesh_format format, const char *bytes, size_t size, const char *words)
{
    ssi_error error;
    ck_assert_ptr_null(read_bytes(format, bytes, size, &error));
    ck_assert_msg(strstr(error.message, words), "%s", error.message);
}

/* Frees the mesh. */
static byte_buffer written(mesh_format format, ssi_mesh *mesh)
{
    byte_buffer contents = {0};
    ck_assert_int_eq(WRITERS[format](mesh, &contents, NULL), SSI_OK);
    ssi_mesh_free(mesh);
    return contents;
}

static ssi_mesh *brick(void)
{
    return box_mesh((vec3){0, 0, 0}, (vec3){1, 2, 3});
}

START_TEST(what_is_written_reads_back)
{
    ssi_mesh *ball = ball_mesh((vec3){0.1, -7, 1e-3}, 1, 0.1, 6);
    const ssi_mesh_measures wanted = measures_of(ball);
    byte_buffer contents = written((mesh_format)_i, ball);
    const ssi_mesh_measures read = measure_bytes((mesh_format)_i, contents.bytes, contents.size);
    ck_assert(read.closed && read.shells == 1);
    ck_assert_double_le(fabs(read.volume - wanted.volume), _i == STL ? 1e-5 : 0);
    ssi_buffer_release(&contents);
}
END_TEST

#define FACET(a, b, c)                                                                                       \
    "facet normal 0 0 1\nouter loop\nvertex " a "\nvertex " b "\nvertex " c "\nendloop\nendfacet\n"
#define PLY_TOP                                                                                              \
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
#define PLY_FACE "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
#define SQUARE "0 0 0\n2 0 0\n2 2 0\n0 2 0\n"
#define OBJ_SQUARE "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\n"

typedef struct file_sample {
    mesh_format format;
    const char *text, *fault;
} file_sample;

/* Each is one shell of area 4. */
static const file_sample GOOD[] = {
    {STL,
     "solid a name\n" FACET("0 0 0", "2 0 0", "2 2 0") "endsolid\nsolid\n" FACET("-0 0 0", "2 2 0",
                                                                                 "0 2e0 0") "endsolid",
     NULL},
    {STL,
     "\xEF\xBB\xBF  SOLID\r\nFACET NORMAL nan nan nan OUTER LOOP VERTEX 0 0 0 VERTEX +4 0 0 VERTEX 0 2. 0 "
     "ENDLOOP ENDFACET\r\nENDSOLID\r\n",
     NULL},
    {STL, "solid\n" FACET("0 0 0", "2 0 0", "2 2 0") FACET("1e-17 0 0", "2 2 -3e-16", "0 2 0") "endsolid\n",
     NULL},
    {OBJ, "# note\nmtllib a b.mtl\n" OBJ_SQUARE "vt 0 0\nvn 0 0 1\ng \xC3\xA9\nf 1/1/1 2//1 3/1 4 # quad\n",
     NULL},
    {OBJ, OBJ_SQUARE "f -4 -3 \\\n -2 -1\nv 9 9 9 1\nl 1 5", NULL},
    {OBJ, "f 1 2 3 4\r" OBJ_SQUARE, NULL},
    {OBJ, "v 3 0 0\nv 3 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nf 1 2 3 4 5 6\n", NULL},
    {OFF, "# note\nOFF\n\n4 1 4\n" SQUARE "4 0 1 2 3 255 0 0\n", NULL},
    {OFF, "OFF4 1 0\n" SQUARE "4 0 1 2 3", NULL},
    {OFF, "COFF 3 1\n0 0 0 1 1 1 1\n4 0 0 1 1 1 1\n0 2 0 1 1 1 1\n3 0 1 2\n", NULL},
    {STL,
     "solid my facet solid facet normal 0 0 1 outer loop vertex 0 0 0 vertex 2 0 0 vertex 2 2 0 endloop "
     "endfacet endsolid my solid solid b facet normal 0 0 1 outer loop vertex 0 0 0 vertex 2 2 0 vertex 0 2 "
     "0 endloop endfacet endsolid b",
     NULL},
    {STL,
     "solid\nmy\nname\nfacet\nnormal\n0\n0\n1\nouter\nloop\nvertex\n0\n0\n0\nvertex 4\n0 0 vertex 0 "
     "2\n0\nendloop\nendfacet\nendsolid\nmy\nname\n",
     NULL},
    {OBJ, OBJ_SQUARE "f 1 2\nf 1 2 3 4\nf 3\n", NULL},
    {OFF, "OFF\n4 2 0\n" SQUARE "2 0 1\n4 0 1 2 3\n", NULL},
    {OFF, "OFF\n4\n1\n4\n" SQUARE "4 0 1 2 3\n", NULL},
    {OFF, "OFF\n4\n1\n" SQUARE "4 0 1 2 3\n", NULL},
    {OFF, "OFF 4 2 0 0 0 0 2 0 0 2 2 0 0 2 0 3 0 1 2 3 0 2 3", NULL},
    {OFF, "OFF 4 2 0\n0 0 0 2\n0 0 2 2 0 0\n2 0\n3 0 1 2 1 0 0\n3 0 2 3 7\n", NULL},
    {OFF, "OFF 4 2 0\n0 0 0 9\n2 0 0 9\n2 2 0 9\n0 2 0 9\n3 0 1\n2 3 0 2 3\n", NULL},
    {OFF, "NOFF 3 1 3 0 0 0 0 0 1 4 0 0 0 0 1\n0 2 0 0 0 1 3\n0\n1\n2", NULL},
    {PLY, PLY_TOP PLY_FACE "0 0 0 2 0\n0 2 2 0 0 2 0 4 0\n1 2 3", NULL},
    {PLY,
     PLY_TOP "element face 2\nproperty list uchar int vertex_indices\nend_header\n" SQUARE
             "2 0 1\n4 0 1 2 3\n",
     NULL},
    {PLY, PLY_TOP "comment end_header\n" PLY_FACE SQUARE "4 0 1 2 3\n", NULL},
    {PLY,
     PLY_TOP "element tristrips 1\nproperty list int int vertex_indices\nelement edge 1\nproperty int "
             "a\nend_header\n" SQUARE "5 0 1 3 2 -1\n7\n",
     NULL},
};

START_TEST(reads_each_form)
{
    const ssi_mesh_measures measures = measure_bytes(GOOD[_i].format, GOOD[_i].text, strlen(GOOD[_i].text));
    ck_assert_double_eq_tol(measures.area, 4, 1e-12);
    ck_assert(measures.shells == 1 && measures.open_edges <= 6);
}
END_TEST

static const file_sample BAD[] = {
    {STL, "solid\n" FACET("0 0 0", "2 0 0", "2 2 0"), "expected endsolid, but the file ends"},
    {STL, "solid\n" FACET("0 0 0", "2 nan 0", "2 2 0") "endsolid\n", "line 5: expected a finite coordinate"},
    {STL, "solid\n" FACET("0,5 0 0", "2 0 0", "2 2 0") "endsolid\n", "no comma"},
    {STL, "solid empty\nendsolid\n", "no faces"},
    {STL, "version https://git-lfs", "expected solid"},
    {OBJ, OBJ_SQUARE "f 1 2 5\n", "line 5: the face uses vertex 5, but there are 4"},
    {OBJ, OBJ_SQUARE "f 0 1 2\n", "counts from 1"},
    {OBJ, OBJ_SQUARE "f -1 -2 -5\n", "vertex -5"},
    {OBJ, OBJ_SQUARE "f 1 2", "no faces"},
    {OBJ, OBJ_SQUARE "f 1 2 3\nf", "expected a vertex index"},
    {OBJ, "v1 0 0\n" OBJ_SQUARE "f 1 2 3\n", "line 1: expected a statement"},
    {OBJ, OBJ_SQUARE "v 1e99 0 0\nf 1 2 5\n", "beyond the limit"},
    {OFF, "OFF\n4000000000 1 0\n" SQUARE, "cannot fit"},
    {OFF, "OFF\n4 2 0\n" SQUARE "3 0 1 2\n", "cut short after 1 of its 2 faces"},
    {OFF, "OFF\n4 1 0\n" SQUARE "3 0 1 2\n3 0 2 3\n", "goes on after its 1 faces"},
    {OFF, "OFF\n4 1 0\n" SQUARE "3 0 1 4\n", "line 7: the face uses vertex 4"},
    {OFF, "4OFF\n4 1 0\n", "three dimensions"},
    {PLY, PLY_TOP PLY_FACE SQUARE "3 0 1 -1\n", "face 0 of 1: uses vertex -1"},
    {PLY, PLY_TOP PLY_FACE SQUARE "200 0 1 2\n", "longer than the rest"},
    {PLY, PLY_TOP PLY_FACE "0 0 inf\n" SQUARE, "vertex 0 of 4: x, y or z is missing or not finite"},
    {PLY, PLY_TOP PLY_FACE "0 0 0 1\n" SQUARE, "does not match the properties"},
    {PLY, PLY_TOP "element face 99999999999\n", "cannot fit"},
    {PLY, PLY_TOP "end_header\n" SQUARE, "no faces"},
};

START_TEST(names_each_fault)
{
    check_refused(BAD[_i].format, BAD[_i].text, strlen(BAD[_i].text), BAD[_i].fault);
}
END_TEST

START_TEST(binary_stl_may_start_with_solid)
{
    byte_buffer file = written(STL, brick());
    memcpy(file.bytes, "solid ", sizeof "solid");
    ck_assert_double_eq_tol(measure_bytes(STL, file.bytes, file.size).volume, 6, 1e-12);
    check_refused(STL, file.bytes, file.size - 1, "counts 12 triangles, but the file holds 11");
    file.bytes[80] = 11;
    check_refused(STL, file.bytes, file.size, "counts 11 triangles, but the file holds 12");
    memset(file.bytes + 80, 0, 4);
    ck_assert_double_eq_tol(measure_bytes(STL, file.bytes, file.size).volume, 6, 1e-12);
    memset(file.bytes + 96, 0xFF, 4);
    check_refused(STL, file.bytes, file.size, "triangle 0: a coordinate is not finite");
    ssi_buffer_release(&file);
}
END_TEST

START_TEST(reads_big_endian_ply)
{
    static const char file[] =
        "ply\nformat binary_big_endian 1.0\nelement vertex 3\nproperty short y\nproperty float x\n"
        "property uchar red\nproperty char z\nelement face 1\nproperty list ushort uint "
        "vertex_index\nend_header\n"
        "\0\0"
        "\0\0\0\0"
        "\r\xFF"
        "\0\0"
        "\x40\x40\0\0"
        "\n\xFF"
        "\xFF\xFE"
        "\0\0\0\0"
        "\0\xFF"
        "\0\3"
        "\0\0\0\0"
        "\0\0\0\1"
        "\0\0\0\2";
    ck_assert_double_eq(measure_bytes(PLY, file, sizeof file - 1).area, 3);
}
END_TEST

/* OBJ has no counts, so a cut between its lines cannot be seen. */
START_TEST(no_cut_file_passes)
{
    const mesh_format format = _i ? (mesh_format)(_i + 1) : STL;
    byte_buffer file = written(format, brick());
    for (size_t size = 0; size + 2 < file.size; ++size)
        check_refused(format, file.bytes, size, "");
    ssi_buffer_release(&file);
}
END_TEST

Suite *files_suite(void)
{
    TCase *tests = tcase_create("files");
    tcase_add_loop_test(tests, what_is_written_reads_back, 0, 4);
    tcase_add_loop_test(tests, reads_each_form, 0, sizeof(GOOD) / sizeof(*GOOD));
    tcase_add_loop_test(tests, names_each_fault, 0, sizeof(BAD) / sizeof(*BAD));
    tcase_add_test(tests, binary_stl_may_start_with_solid);
    tcase_add_test(tests, reads_big_endian_ply);
    tcase_add_loop_test(tests, no_cut_file_passes, 0, 3);
    Suite *suite = suite_create("files");
    suite_add_tcase(suite, tests);
    return suite;
}
