#include "bench/inputs/samples.h"
#include "kernel/math/vector.h"

/* Entity k of item i, for up to ten entities to an item. */
static int id(int item, int k)
{
    return 100 + 10 * item + k;
}

void ssi_step_sample_begin(byte_buffer *file)
{
    ssi_buffer_print(file,
                     "ISO-10303-21;\nDATA;\n#1=AXIS2_PLACEMENT_3D('',#2,$,$);\n"
                     "#2=CARTESIAN_POINT('',(0,0,0));\n#3=PLANE('',#1);\n#4=SPHERICAL_SURFACE('',#1,1);\n");
}

void ssi_step_sample_end(byte_buffer *file)
{
    ssi_buffer_print(file, "ENDSEC;\nEND-ISO-10303-21;\n");
}

static void print_list(byte_buffer *file, const char *before, int count, int k, const char *after)
{
    ssi_buffer_print(file, "%s", before);
    for (int i = 0; i < count; ++i)
        ssi_buffer_print(file, "%s#%d", i ? "," : "", id(i, k));
    ssi_buffer_print(file, "%s;\n", after);
}

/* Entity 0 of each item is a point of a circle, whose radius is the count. */
static void begin_with_ring(byte_buffer *file, int count)
{
    ssi_step_sample_begin(file);
    for (int i = 0; i < count; ++i)
        ssi_buffer_print(file, "#%d=CARTESIAN_POINT('',(%.15g,%.15g,0));\n", id(i, 0),
                         count * cos(2 * SSI_PI * i / count), count * sin(2 * SSI_PI * i / count));
}

static void end_with_face(byte_buffer *file)
{
    ssi_buffer_print(file, "#11=FACE_BOUND('',#10,.T.);\n#12=ADVANCED_FACE('',(#11),#3,.T.);\n");
    ssi_step_sample_end(file);
}

static void write_entities(byte_buffer *file, int count)
{
    ssi_step_sample_begin(file);
    for (int i = 0; i < count; ++i)
        ssi_buffer_print(file, "#%d=CARTESIAN_POINT('',(%d,0,0));\n", id(scattered(i, count), 0), i);
    ssi_buffer_print(file, "#10=ADVANCED_FACE('',(),#4,.T.);\n");
    ssi_step_sample_end(file);
}

/* Two cones of triangles, base to base. */
static void write_faces(byte_buffer *file, int count)
{
    const int sides = count / 2;
    begin_with_ring(file, sides);
    ssi_buffer_print(file, "#10=CARTESIAN_POINT('',(0,0,%d));\n#11=CARTESIAN_POINT('',(0,0,-%d));\n", sides,
                     sides);
    for (int i = 0; i < 2 * sides; ++i)
        ssi_buffer_print(
            file, "#%d=POLY_LOOP('',(#%d,#%d,#%d));\n#%d=FACE_BOUND('',#%d,.%c.);\n#%d=FACE('',(#%d));\n",
            id(i, 1), 10 + i / sides, id(i % sides, 0), id((i + 1) % sides, 0), id(i, 2), id(i, 1),
            i < sides ? 'T' : 'F', id(i, 3), id(i, 2));
    print_list(file, "#12=CLOSED_SHELL('',(", 2 * sides, 3, "));\n#13=FACETED_BREP('',#12)");
    ssi_step_sample_end(file);
}

static void write_scattered_edges(byte_buffer *file, int count)
{
    begin_with_ring(file, count);
    for (int i = 0; i < count; ++i) {
        const int from = scattered(i, count), to = (from + 1) % count;
        ssi_buffer_print(
            file,
            "#%d=VERTEX_POINT('',#%d);\n#%d=POLYLINE('',(#%d,#%d));\n#%d=EDGE_CURVE('',#%d,#%d,#%d,.T.);\n",
            id(i, 1), id(i, 0), id(i, 2), id(from, 0), id(to, 0), id(i, 3), id(from, 1), id(to, 1), id(i, 2));
    }
    print_list(file, "#10=EDGE_LOOP('',(", count, 3, "))");
    end_with_face(file);
}

/* The outer loop has as many edges as there are holes. */
static void write_holes(byte_buffer *file, int count)
{
    begin_with_ring(file, count);
    const int columns = (int)sqrt(count) + 1;
    for (int i = 0; i < count; ++i) {
        const int row = i / columns;
        for (int k = 0; k < 3; ++k)
            ssi_buffer_print(file, "#%d=CARTESIAN_POINT('',(%.1f,%.1f,0));\n", id(i, 1 + k),
                             i % columns + 0.5 * (k == 1), row + 0.5 * (k == 2));
        ssi_buffer_print(file, "#%d=POLY_LOOP('',(#%d,#%d,#%d));\n#%d=FACE_BOUND('',#%d,.F.);\n", id(i, 4),
                         id(i, 1), id(i, 2), id(i, 3), id(i, 5), id(i, 4));
    }
    print_list(file, "#10=POLY_LOOP('',(", count, 0, "));\n#11=FACE_BOUND('',#10,.T.)");
    print_list(file, "#12=ADVANCED_FACE('',(#11,", count, 5, "),#3,.T.)");
    ssi_step_sample_end(file);
}

static void write_knots(byte_buffer *file, int count)
{
    begin_with_ring(file, count);
    print_list(file, "#20=QUASI_UNIFORM_CURVE('',3,(", count, 0, ",#100),.UNSPECIFIED.,.T.,.F.)");
    ssi_buffer_print(
        file, "#21=VERTEX_POINT('',#100);\n#22=EDGE_CURVE('',#21,#21,#20,.T.);\n#10=EDGE_LOOP('',(#22));\n");
    end_with_face(file);
}

/* With `own`, each instance is of a part of its own. */
static void write_assembly(byte_buffer *file, int count, bool own)
{
    ssi_step_sample_begin(file);
    for (int i = 0; i < count; ++i) {
        if (own || i == 0)
            ssi_buffer_print(file,
                             "#%d=ADVANCED_FACE('',(),#4,.T.);\n#%d=SHAPE_REPRESENTATION('',(#%d),$);\n#%d="
                             "REPRESENTATION_MAP(#1,#%d);\n",
                             id(i, 3), id(i, 4), id(i, 3), id(i, 5), id(i, 4));
        ssi_buffer_print(file,
                         "#%d=CARTESIAN_POINT('',(%d,0,0));\n#%d=AXIS2_PLACEMENT_3D('',#%d,$,$);\n#%d=MAPPED_"
                         "ITEM('',#%d,#%d);\n",
                         id(i, 0), 3 * i, id(i, 1), id(i, 0), id(i, 2), id(own ? i : 0, 5), id(i, 1));
    }
    print_list(file, "#10=SHAPE_REPRESENTATION('',(", count, 2, "),$)");
    ssi_step_sample_end(file);
}

static void write_instances(byte_buffer *file, int count)
{
    write_assembly(file, count, false);
}

static void write_parts(byte_buffer *file, int count)
{
    write_assembly(file, count, true);
}

/* One line, with a string that is full of apostrophes and what look like comments. */
static void write_long_string(byte_buffer *file, int count)
{
    ssi_step_sample_begin(file);
    ssi_buffer_print(file, "#10=ADVANCED_FACE('',(),#4,.T.);#11=NOTE('");
    for (int i = 0; i < count; ++i)
        ssi_buffer_print(file, "it's ''/* ");
    ssi_buffer_print(file, "*/ long');");
    ssi_step_sample_end(file);
}

const sample ssi_step_samples[] = {{"entities-out-of-order.step", write_entities, 100000, 0},
                                   {"faces-in-a-shell.step", write_faces, 4000, 0},
                                   {"scattered-edges-in-a-loop.step", write_scattered_edges, 5000, 0},
                                   {"holes-in-a-face.step", write_holes, 3000, 0},
                                   {"knots-in-a-curve.step", write_knots, 20000, 0},
                                   {"instances.step", write_instances, 3000, 0},
                                   {"parts.step", write_parts, 1000, 0},
                                   {"long-string.step", write_long_string, 500000, 0},
                                   {0}};
