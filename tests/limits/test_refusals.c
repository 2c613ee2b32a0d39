/* Past each limit, a file is refused by name, before it can use up a small allowance of memory. */
#include "bench/inputs/samples.h"
#include "kernel/base/limits.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    ALLOWANCE = 200 << 20 /* Bytes that may be asked for, in all. */
};

static void *allocate_within(void *user, size_t bytes)
{
    size_t *left = user;
    if (bytes > *left)
        return NULL;
    *left -= bytes;
    return malloc(bytes);
}

static void release(void *user, void *block)
{
    (void)user;
    free(block);
}

static void assert_refused(const char *path, const char *words)
{
    size_t left = ALLOWANCE, faces = 0;
    const ssi_options options = {sizeof options,
                                 .allocator = &(ssi_allocator){allocate_within, release, &left}};
    ssi_error error;
    ck_assert_msg(ssi_sample_load(path, 0, &options, &faces, &error) == SSI_BAD_INPUT, "%s: %s", path,
                  error.message);
    assert_contains(error.message, words);
}

static void repeat(byte_buffer *file, const char *text, int count)
{
    for (int i = 0; i < count; ++i)
        ssi_buffer_append(file, text, strlen(text));
}

/* Each level places the one below it ten times. Level 0 is #100, and lists face #10. */
static void end_with_levels(byte_buffer *file, int levels)
{
    ssi_buffer_print(file, "#100=SHAPE_REPRESENTATION('',(#10),$);\n");
    for (int below = 100; below <= 100 * levels; below += 100) {
        ssi_buffer_print(file, "#%d=REPRESENTATION_MAP(#1,#%d);\n#%d=SHAPE_REPRESENTATION('',(#1", below + 1,
                         below, below + 100);
        for (int i = 0; i < 10; ++i)
            ssi_buffer_print(file, ",#%d", below + 2 + i);
        ssi_buffer_print(file, "),$);\n");
        for (int i = 0; i < 10; ++i)
            ssi_buffer_print(file, "#%d=MAPPED_ITEM('',#%d,#1);\n", below + 2 + i, below + 1);
    }
    ssi_step_sample_end(file);
}

static void step_squares(byte_buffer *file, int levels)
{
    ssi_step_sample_begin(file);
    ssi_buffer_print(file, "#10=RECTANGULAR_TRIMMED_SURFACE('',#3,0,1,0,1,.T.,.T.);\n");
    end_with_levels(file, levels);
}

/* Face #10 has a surface of degree 25, whose net repeats four points. */
static void begin_with_net(byte_buffer *file, int side)
{
    ssi_step_sample_begin(file);
    ssi_buffer_print(
        file,
        "#20=CARTESIAN_POINT('',(0,0,0));#21=CARTESIAN_POINT('',(1,0,0));#22=CARTESIAN_POINT('',(0,1,0));"
        "#23=CARTESIAN_POINT('',(1,1,0));\n#11=QUASI_UNIFORM_SURFACE('',25,25,((");
    for (int i = 0; i < side * side; ++i)
        ssi_buffer_print(file, "%s#%d",
                         i == 0     ? ""
                         : i % side ? ","
                                    : "),(",
                         20 + (2 * i >= side * side) + 2 * (i % side > side / 2));
    ssi_buffer_print(file, ")),.UNSPECIFIED.,.F.,.F.,.F.);\n#10=ADVANCED_FACE('',(),#11,.T.);\n");
}

static void step_net(byte_buffer *file, int side)
{
    begin_with_net(file, side);
    ssi_step_sample_end(file);
}

static void step_heavy_instances(byte_buffer *file, int levels)
{
    begin_with_net(file, 27);
    end_with_levels(file, levels);
}

/* #100 is a segment, and each curve after it is made of the one before. */
static void step_curves(byte_buffer *file, int levels, bool twice)
{
    ssi_step_sample_begin(file);
    ssi_buffer_print(file, "#20=CARTESIAN_POINT('',(1,0,0));#100=POLYLINE('',(#2,#20));\n");
    for (int below = 100; below < 100 + 2 * levels; below += 2) {
        ssi_buffer_print(file,
                         "#%d=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#%d);#%d=COMPOSITE_CURVE('',(#%d",
                         below + 1, below, below + 2, below + 1);
        if (twice)
            ssi_buffer_print(file, ",#%d", below + 1);
        ssi_buffer_print(file, "),.F.);\n");
    }
    ssi_buffer_print(file, "#11=SURFACE_OF_REVOLUTION('',#%d,#1);#10=ADVANCED_FACE('',(),#11,.T.);\n",
                     100 + 2 * levels);
    ssi_step_sample_end(file);
}

static void step_doubling_curves(byte_buffer *file, int levels)
{
    step_curves(file, levels, true);
}

static void step_deep_curves(byte_buffer *file, int levels)
{
    step_curves(file, levels, false);
}

static void step_deep_lists(byte_buffer *file, int levels)
{
    ssi_step_sample_begin(file);
    ssi_buffer_print(file, "#10=ADVANCED_FACE('',");
    repeat(file, "(", levels);
    repeat(file, ")", levels);
    ssi_buffer_print(file, ",#4,.T.);\n");
    ssi_step_sample_end(file);
}

static void step_multiplicity(byte_buffer *file, int count)
{
    ssi_step_sample_begin(file);
    ssi_buffer_print(
        file,
        "#12=B_SPLINE_CURVE_WITH_KNOTS('',1,(#2,#2),.UNSPECIFIED.,.F.,.F.,(2,%d),(0,1),.UNSPECIFIED.);\n"
        "#11=SURFACE_OF_REVOLUTION('',#12,#1);#10=ADVANCED_FACE('',(),#11,.T.);\n",
        count);
    ssi_step_sample_end(file);
}

static void step_name(byte_buffer *file, int bytes)
{
    ssi_step_sample_begin(file);
    ssi_buffer_print(file, "#10=ADVANCED_FACE('%0*d',(),#4,.T.);\n", bytes, 0);
    ssi_step_sample_end(file);
}

static void step_shared_edge(byte_buffer *file, int uses)
{
    ssi_step_sample_begin(file);
    ssi_buffer_print(
        file, "#20=CARTESIAN_POINT('',(1,0,0));#21=VERTEX_POINT('',#20);#22=CIRCLE('',#1,1);\n"
              "#23=EDGE_CURVE('',#21,#21,#22,.T.);#24=EDGE_LOOP('',(#23));#25=FACE_BOUND('',#24,.T.);\n");
    for (int i = 0; i < uses; ++i)
        ssi_buffer_print(file, "#%d=ADVANCED_FACE('',(#25),#3,.T.);\n", 100 + i);
    ssi_step_sample_end(file);
}

/* Entity 3 is a ball, and each level an assembly that has the one below it ten times. */
static void iges_balls(byte_buffer *file, int levels)
{
    byte_buffer entities = {0};
    ssi_buffer_print(&entities, "\n0 0 0:116,0,0,0;\n0 0 0:196,1,1;");
    for (int below = 3; below < 3 + 2 * levels; below += 2) {
        ssi_buffer_print(&entities, "\n0 0 0:184,10");
        for (int i = 0; i < 20; ++i)
            ssi_buffer_print(&entities, ",%d", i < 10 ? below : 0);
        ssi_buffer_print(&entities, ";");
    }
    ssi_iges_sample_pack(&entities, file);
}

static void iges_curves(byte_buffer *file, int levels, int copies)
{
    byte_buffer entities = {0};
    ssi_buffer_print(&entities, "\n0 0 0:110,0,0,0,1,0,0;");
    for (int below = 1; below < 2 * levels; below += 2)
        ssi_buffer_print(&entities, "\n0 0 0:102,%d,%d,%d;", copies, below, below);
    ssi_buffer_print(&entities, "\n0 0 0:122,%d,0,0,1;", 2 * levels + 1);
    ssi_iges_sample_pack(&entities, file);
}

static void iges_doubling_curves(byte_buffer *file, int levels)
{
    iges_curves(file, levels, 2);
}

static void iges_deep_curves(byte_buffer *file, int levels)
{
    iges_curves(file, levels, 1);
}

static void iges_transforms(byte_buffer *file, int count)
{
    byte_buffer entities = {0};
    for (int i = 0; i < count; ++i)
        ssi_buffer_print(&entities, "\n%d 0 0:124,1,0,0,0,0,1,0,0,0,0,1,1;", i ? 2 * i - 1 : 0);
    ssi_buffer_print(&entities, "\n0 0 0:116,0,0,0;\n%d 0 0:196,%d,1;", 2 * count - 1, 2 * count + 1);
    ssi_iges_sample_pack(&entities, file);
}

static void iges_offsets(byte_buffer *file, int count)
{
    byte_buffer entities = {0};
    ssi_buffer_print(&entities, "\n0 0 0:116,0,0,0;\n0 0 0:196,1,1;");
    for (int i = 0; i < count; ++i)
        ssi_buffer_print(&entities, "\n0 0 0:140,0,0,0,1,%d;", 3 + 2 * i);
    ssi_iges_sample_pack(&entities, file);
}

static void iges_declared_net(byte_buffer *file, int count)
{
    byte_buffer entities = {0};
    ssi_buffer_print(&entities, "\n0 0 0:128,%d,%d,3,3,0,0,1,0,0;", count, count);
    ssi_iges_sample_pack(&entities, file);
}

static void json_deep_lists(byte_buffer *file, int levels)
{
    repeat(file, "[", levels);
    repeat(file, "]", levels);
}

static void json_offsets(byte_buffer *file, int levels)
{
    ssi_buffer_print(file, "{\"surfaces\":[");
    repeat(file, "{\"type\":\"offset\",\"distance\":1,\"base\":", levels);
    ssi_buffer_print(
        file,
        "{\"type\":\"plane\",\"origin\":[0,0,0],\"axis\":[0,0,1],\"ref\":[1,0,0],\"domain\":[[0,1],[0,1]]}");
    repeat(file, "}", levels);
    ssi_buffer_print(file, "]}");
}

static void json_seam_holes(byte_buffer *file, int count)
{
    ssi_sample_named("holes-across-a-seam.json")->write(file, count);
}

static void off_declared_faces(byte_buffer *file, int count)
{
    ssi_buffer_print(file, "OFF\n%d %d 0\n", count, count);
}

static void ply_declared_vertices(byte_buffer *file, int count)
{
    ssi_buffer_print(file, "ply\nformat ascii 1.0\nelement vertex %d\nproperty float x\nend_header\n", count);
}

static void stl_declared_facets(byte_buffer *file, int count)
{
    ssi_buffer_print(file, "%80s%c%c%c%c", "", 0, 0, 0, count);
}

static void obj_polygon(byte_buffer *file, int corners)
{
    ssi_buffer_print(file, "v 0 0 0\nf");
    repeat(file, " 1", corners);
}

/* `within` is a count that must be accepted, or 0 if that would be too large for a test. */
static const struct {
    const char *name;
    sample_writer *write;
    int within, beyond;
    const char *words;
} cases[] = {
    {"in.step", step_squares, 2, 9, "it has 100000000 faces; the limit is 10000000"},
    {"in.step", step_heavy_instances, 1, 6, "control points; the limit is 1000000000"},
    {"in.step", step_net, 30, 250,
     "225 by 225 patches of degree 25 by 25 have 34222500 points; the limit is 33554432"},
    {"in.step", step_doubling_curves, 6, 100, "which is 100 times the file and 4194304 more"},
    {"in.step", step_deep_curves, 250, 260, "nested more than 256 deep"},
    {"in.step", step_deep_lists, 0, 100000, "its lists are nested more than 32 deep"},
    {"in.step", step_multiplicity, 0, 2000000000, "from 0 to 4, not 2e+09"},
    {"in.step", step_name, 4096, 4097, "has 4097 bytes; the limit is 4096"},
    {"in.step", step_name, 0, 1000000, "has 1000000 bytes; the limit is 4096"},
    {"in.step", step_shared_edge, 1024, 1025, "an edge has 1025 uses; the limit is 1024"},
    {"in.iges", iges_balls, 2, 9, "it has 100000000 faces; the limit is 10000000"},
    {"in.iges", iges_balls, 0, 7, "control points; the limit is 1000000000"},
    {"in.iges", iges_doubling_curves, 6, 100, "which is 100 times the file and 4194304 more"},
    {"in.iges", iges_deep_curves, 256, 257, "nested more than 256 deep"},
    {"in.iges", iges_transforms, 256, 257, "a chain of more than 256"},
    {"in.iges", iges_offsets, 16, 17, "more than 16 offsets"},
    {"in.iges", iges_declared_net, 0, 2000000000, "counts 2e+09 items, but only 8 parameters follow"},
    {"in.json", json_deep_lists, 0, 1000000, "nested more than 256 deep"},
    {"in.json", json_offsets, 16, 17, "offsets are nested more than 16 deep"},
    {"in.json", json_seam_holes, 0, 10001, "at least 20001 times; the limit is 20000"},
    {"in.off", off_declared_faces, 0, 2000000000, "2000000000 faces cannot fit in the 3 bytes"},
    {"in.ply", ply_declared_vertices, 0, 2000000000, "2000000000 items cannot fit"},
    {"in.stl", stl_declared_facets, 0, 127, "counts 2130706432 triangles, but the file holds 0"},
    {"in.obj", obj_polygon, 1000000, 1000001, "has 1000001 corners; the limit is 1000000"}};

START_TEST(reads_up_to_a_limit_and_names_it_beyond)
{
    const char *name = cases[_i].name;
    if (cases[_i].within > 0) {
        ck_assert(ssi_sample_save(name, cases[_i].write, cases[_i].within));
        ssi_error error;
        size_t faces = 0;
        ck_assert_msg(ssi_sample_load(name, 0, NULL, &faces, &error) == SSI_OK, "%s", error.message);
        ck_assert_uint_gt(faces, 0);
    }
    ck_assert(ssi_sample_save(name, cases[_i].write, cases[_i].beyond));
    assert_refused(name, cases[_i].words);
}
END_TEST

static void evaluate_flat(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    (void)user;
    memcpy(point, (const double[]){u, v, 0}, sizeof(double[3]));
    memcpy(du, (const double[]){1, 0, 0}, sizeof(double[3]));
    memcpy(dv, (const double[]){0, 1, 0}, sizeof(double[3]));
}

START_TEST(refuses_too_many_pieces_between_creases)
{
    static double creases[MOST_CREASES];
    for (int i = 0; i < MOST_CREASES; ++i)
        creases[i] = (i + 0.5) / MOST_CREASES;
    const ssi_procedural sheet = {sizeof sheet,
                                  {{0, 1}, {0, 1}},
                                  evaluate_flat,
                                  .crease_count = {MOST_CREASES, MOST_CREASES},
                                  .creases = {creases, creases}};
    ssi_surface *surface = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_surface_create_procedural(&sheet, NULL, &surface, &error), SSI_BAD_INPUT);
    assert_contains(error.message, "crease_count: 4097 by 4097 patches");
}
END_TEST

START_TEST(names_a_misspelt_list_and_quotes_only_what_can_be_printed)
{
    ssi_scratch_write_text("in.ply",
                           "ply\nelement face 1\nproperty list uchar int corners\nend_header\n3 0 1 2\n");
    assert_refused("in.ply", "the header gives the faces no list named vertex_indices");
    ssi_scratch_write_text("in.ply", "ply\nelement \033\xFF\xC3\xA9 1\nproperty int a\nend_header\n");
    assert_refused("in.ply", "in.ply: ?\?\xC3\xA9 0 of 1");
}
END_TEST

/* The file is a hole, and takes no room on the disk. */
START_TEST(refuses_a_huge_file_unread)
{
    ssi_scratch_write("huge.stl", "solid", 5);
    ck_assert_int_eq(truncate("huge.stl", (off_t)MOST_FILE_BYTES + 1), 0);
    assert_refused("huge.stl", "the file has 8589934593 bytes; the limit is 8589934592");
}
END_TEST

START_TEST(refuses_endless_zeros_at_once)
{
    assert_refused("/dev/zero", "its first 16384 bytes are all zero");
}
END_TEST

START_TEST(refuses_an_endless_pipe)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    const pid_t writer = fork();
    ck_assert_int_ge(writer, 0);
    if (writer == 0) {
        char blanks[1 << 16];
        memset(blanks, ' ', sizeof blanks);
        (void)signal(SIGPIPE, SIG_IGN);
        (void)close(ends[0]);
        while (write(ends[1], blanks, sizeof blanks) > 0)
            continue;
        _exit(0);
    }
    char path[64];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    assert_refused(path, "after 268435456 bytes, which is the limit for a pipe");
    (void)close(ends[0]);
    (void)close(ends[1]);
    ck_assert_int_eq(waitpid(writer, NULL, 0), writer);
}
END_TEST

Suite *refusals_suite(void)
{
    Suite *suite = suite_create("refusals");
    TCase *tests = ssi_scratch_case(suite, "refusals");
    tcase_add_loop_test(tests, reads_up_to_a_limit_and_names_it_beyond, 0, COUNT_OF(cases));
    tcase_add_test(tests, refuses_too_many_pieces_between_creases);
    tcase_add_test(tests, names_a_misspelt_list_and_quotes_only_what_can_be_printed);
    tcase_add_test(tests, refuses_a_huge_file_unread);
    tcase_add_test(tests, refuses_endless_zeros_at_once);
    tcase_add_test(tests, refuses_an_endless_pipe);
    return suite;
}
