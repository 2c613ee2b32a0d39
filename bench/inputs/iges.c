#include "bench/inputs/samples.h"
#include "fuzz/iges_columns.h"
#include "kernel/math/vector.h"

void ssi_iges_sample_pack(byte_buffer *entities, byte_buffer *file)
{
    byte_buffer loose = {0};
    ssi_buffer_print(&loose, ",,,,,,,,,,,,1.0,2,2HMM;%s", entities->bytes);
    file->failed = file->failed || entities->failed || loose.failed;
    if (!file->failed)
        ssi_iges_pack(loose.bytes, file);
    ssi_buffer_release(&loose);
    ssi_buffer_release(entities);
}

/* The parallelogram from a corner along two vectors. */
static void print_sheet(byte_buffer *entities, vec3 corner, vec3 u, vec3 v)
{
    ssi_buffer_print(entities, "\n0 0 0:128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1");
    for (int i = 0; i < 4; ++i) {
        const vec3 point = add_scaled(add_scaled(corner, i % 2, u), i > 1, v);
        ssi_buffer_print(entities, ",%.15g,%.15g,%.15g", point.x, point.y, point.z);
    }
    ssi_buffer_print(entities, ",0,1,0,1;");
}

/* Each row is half a brick further on, so every long edge is split. */
static void write_bricks(byte_buffer *file, int count)
{
    byte_buffer entities = {0};
    const int columns = (int)sqrt(count) + 1;
    for (int i = 0; i < count; ++i) {
        const int row = i / columns;
        print_sheet(&entities, (vec3){2 * (i % columns) + row % 2, row, 0}, (vec3){2, 0, 0}, (vec3){0, 1, 0});
    }
    ssi_iges_sample_pack(&entities, file);
}

static void write_strips(byte_buffer *file, int count)
{
    byte_buffer entities = {0};
    for (int i = 0; i < count; ++i)
        print_sheet(&entities, (vec3){i, 0, 0}, (vec3){1, 0, 0}, (vec3){count, count, 0});
    ssi_iges_sample_pack(&entities, file);
}

static void print_box(byte_buffer *entities, vec3 corner, vec3 size)
{
    const vec3 sides[] = {{size.x, 0, 0}, {0, size.y, 0}, {0, 0, size.z}};
    for (int i = 0; i < 6; ++i)
        print_sheet(entities, add_scaled(corner, i % 2, sides[i % 3]), sides[(i + 1) % 3],
                    sides[(i + 2) % 3]);
}

/* Cubes of which every second one lies in the one before. */
static void write_cubes(byte_buffer *file, int count)
{
    byte_buffer entities = {0};
    for (int i = 0; i < count / 12; ++i) {
        print_box(&entities, (vec3){4 * i, 0, 0}, (vec3){3, 3, 3});
        print_box(&entities, (vec3){4 * i + 1, 1, 1}, (vec3){1, 1, 1});
    }
    ssi_iges_sample_pack(&entities, file);
}

/* The p-curves run against the curves in space, with which they are compared. */
static void write_composite(byte_buffer *file, int count)
{
    byte_buffer entities = {0};
    print_sheet(&entities, (vec3){0, 0, 0}, (vec3){1, 0, 0}, (vec3){0, 1, 0});
    for (int i = 0; i < count; ++i) {
        const double from = 2 * SSI_PI * i / count, to = 2 * SSI_PI * ((i + 1) % count) / count;
        ssi_buffer_print(&entities, "\n0 0 0:110,%.15g,%.15g,0,%.15g,%.15g,0;", 0.5 + 0.4 * cos(from),
                         0.5 + 0.4 * sin(from), 0.5 + 0.4 * cos(to), 0.5 + 0.4 * sin(to));
    }
    for (int backwards = 0; backwards < 2; ++backwards) {
        ssi_buffer_print(&entities, "\n0 0 0:102,%d", count);
        for (int i = 0; i < count; ++i)
            ssi_buffer_print(&entities, ",%d", 3 + 2 * (backwards ? count - 1 - i : i));
        ssi_buffer_print(&entities, ";");
    }
    ssi_buffer_print(&entities, "\n0 0 0:142,0,1,%d,%d,0;\n0 0 0:144,1,1,0,%d;", 2 * count + 5, 2 * count + 3,
                     2 * count + 7);
    ssi_iges_sample_pack(&entities, file);
}

static void write_instances(byte_buffer *file, int count)
{
    byte_buffer entities = {0};
    print_sheet(&entities, (vec3){0, 0, 0}, (vec3){1, 0, 0}, (vec3){0, 1, 0});
    ssi_buffer_print(&entities, "\n0 0 0:308,0,4Htile,1,1;");
    for (int i = 0; i < count; ++i)
        ssi_buffer_print(&entities, "\n0 0 0:408,3,0,0,%d,1;", i);
    ssi_iges_sample_pack(&entities, file);
}

const sample ssi_iges_samples[] = {{"sewn-bricks.iges", write_bricks, 1000, 1e-3},
                                   {"sewn-slanting-strips.iges", write_strips, 1000, 1e-3},
                                   {"sewn-hollow-cubes.iges", write_cubes, 600, 1e-3},
                                   {"pieces-in-a-composite.iges", write_composite, 3000, 0},
                                   {"instances.iges", write_instances, 5000, 0},
                                   {0}};
