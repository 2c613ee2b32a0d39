#include "bench/inputs/samples.h"
#include "exchange/mesh/binary.h"
#include "kernel/math/vector.h"

static void write_strip(byte_buffer *file, int count)
{
    for (int i = 0; i < count + 2; ++i)
        ssi_buffer_print(file, "v %d %d 0\n", i, i % 2);
    for (int i = 1; i <= count; ++i)
        ssi_buffer_print(file, "f %d %d %d\n", i, i + 1 + i % 2, i + 2 - i % 2);
}

static void print_polygon(byte_buffer *file, int count)
{
    ssi_buffer_print(file, "f");
    for (int i = 1; i <= count; ++i)
        ssi_buffer_print(file, " %d", i);
}

static void write_gear(byte_buffer *file, int count)
{
    for (int i = 0; i < count; ++i) {
        const double radius = count + 20 * (i % 2), angle = 2 * SSI_PI * i / count;
        ssi_buffer_print(file, "v %.15g %.15g 0\n", radius * cos(angle), radius * sin(angle));
    }
    print_polygon(file, count);
}

/* A narrow band, out and back, which has few ears at any time. */
static void write_spiral(byte_buffer *file, int count)
{
    for (int i = 0; i < count; ++i) {
        const bool back = 2 * i >= count;
        const double angle = 10 + sqrt(back ? count - 1 - i : i), radius = angle + (back ? 0 : 3);
        ssi_buffer_print(file, "v %.15g %.15g 0\n", radius * cos(angle), radius * sin(angle));
    }
    print_polygon(file, count);
}

/* Triangles that lie `step` apart. */
static void print_soup(byte_buffer *file, int count, int step)
{
    ssi_buffer_print(file, "%80s", "");
    append_unsigned(file, (uint64_t)count, 4);
    for (int i = 0; i < count; ++i) {
        const int x = step * (i % 1000), y = step * (i / 1000);
        const double facet[12] = {0, 0, 1, x, y, 0, x + 1, y, 0, x, y + 1, 0};
        for (int k = 0; k < 12; ++k)
            append_real(file, facet[k], sizeof(float));
        append_unsigned(file, 0, 2);
    }
}

static void write_equal_triangles(byte_buffer *file, int count)
{
    print_soup(file, count, 0);
}

static void write_loose_triangles(byte_buffer *file, int count)
{
    print_soup(file, count, 2);
}

static void write_long_line(byte_buffer *file, int count)
{
    ssi_buffer_print(file, "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n%d", count + 2);
    for (int i = 0; i < count + 2; ++i)
        ssi_buffer_print(file, " %d", i < 3 ? i : 2);
}

/* Each element counts as many items as the file has elements, and none of them takes a byte. */
static void write_empty_elements(byte_buffer *file, int count)
{
    ssi_buffer_print(file, "ply\nformat ascii 1.0\n");
    for (int i = 0; i < count; ++i)
        ssi_buffer_print(file, "element nothing %d\n", count - i);
    ssi_buffer_print(
        file, "element vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n"
              "property list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n");
}

const sample ssi_mesh_samples[] = {{"vertices.obj", write_strip, 100000, 0},
                                   {"corners-of-a-gear.obj", write_gear, 10000, 0},
                                   {"corners-of-a-spiral.obj", write_spiral, 10000, 0},
                                   {"equal-vertices.stl", write_equal_triangles, 100000, 0},
                                   {"loose-triangles.stl", write_loose_triangles, 30000, 0},
                                   {"equal-corners-in-a-line.off", write_long_line, 90000, 0},
                                   {"empty-elements.ply", write_empty_elements, 100000, 0},
                                   {0}};
