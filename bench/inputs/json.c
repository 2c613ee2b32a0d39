#include "bench/inputs/samples.h"

#include <math.h>

#define UPRIGHT "\"origin\":[0,0,0],\"axis\":[0,0,1],\"ref\":[1,0,0]"

static void write_surfaces(byte_buffer *file, int count)
{
    for (int i = 0; i < count; ++i)
        ssi_buffer_print(file,
                         "%s{\"type\":\"plane\",\"name\":\"%0*d\"," UPRIGHT ",\"domain\":[[0,1],[0,1]]}",
                         i ? "," : "{\"surfaces\":[", 1000, i);
    ssi_buffer_print(file, "]}");
}

/* A bicubic wave over the square from 0 to `spans`. */
static void print_net(byte_buffer *file, int spans)
{
    const int side = spans + 3;
    ssi_buffer_print(file, "{\"surfaces\":[{\"type\":\"nurbs\",\"degree\":[3,3],\"knots\":[");
    for (int i = 0; i < 2 * (side + 4); ++i)
        ssi_buffer_print(file, "%s%d", i == 0 ? "[" : i == side + 4 ? "],[" : ",", i % (side + 4) - 3);
    for (int i = 0; i < side * side; ++i)
        ssi_buffer_print(file, "%s[%d,%d,%.2f]",
                         i == 0     ? "]],\"points\":[["
                         : i % side ? ","
                                    : "],[",
                         i / side, i % side, sin(i) / 100);
    ssi_buffer_print(file, "]]}]");
}

static void write_net(byte_buffer *file, int count)
{
    print_net(file, (int)sqrt(count));
    ssi_buffer_print(file, "}");
}

static void print_triangle(byte_buffer *file, double u, double v)
{
    ssi_buffer_print(file,
                     "[{\"pcurve\":{\"degree\":1,\"knots\":[0,0,1,2,3,3],\"points\":[[%.9g,%.9g],[%.9g,%.9g],"
                     "[%.9g,%.9g],[%.9g,%.9g]]}}]",
                     u, v, u + 0.5, v, u + 0.4, v + 0.5, u, v);
}

/* The surface grows with the faces, and sewing builds them all again. */
static void write_shared_surface(byte_buffer *file, int count)
{
    const int spans = (int)sqrt(count) + 1;
    print_net(file, spans);
    for (int i = 0; i < count; ++i) {
        const int row = i / spans;
        ssi_buffer_print(file, "%s{\"surface\":0,\"loops\":[", i ? "," : ",\"faces\":[");
        print_triangle(file, row + 0.2, i % spans + 0.2);
        ssi_buffer_print(file, "]}");
    }
    ssi_buffer_print(file, "]}");
}

static void print_segment(byte_buffer *file, const char *before, const double from[2], const double to[2])
{
    ssi_buffer_print(
        file, "%s{\"pcurve\":{\"degree\":1,\"knots\":[0,0,1,1],\"points\":[[%.17g,%.17g],[%.17g,%.17g]]}}",
        before, from[0], from[1], to[0], to[1]);
}

/* A tube between two circles, with a row of holes along its seam. */
static void write_seam_holes(byte_buffer *file, int count)
{
    const double turn = 2 * acos(-1);
    ssi_buffer_print(file,
                     "{\"surfaces\":[{\"type\":\"cylinder\"," UPRIGHT
                     ",\"radius\":1,\"domain\":[[0,%.17g],[-1,%d]]}],",
                     turn, count + 2);
    print_segment(file, "\"faces\":[{\"surface\":0,\"loops\":[[", (const double[]){0, 0},
                  (const double[]){turn, 0});
    print_segment(file, "],[", (const double[]){turn, count + 1}, (const double[]){0, count + 1});
    for (int i = 0; i < count; ++i) {
        ssi_buffer_print(file, i ? "," : "],");
        print_triangle(file, -0.25, i + 0.5);
    }
    ssi_buffer_print(file, "]}]}");
}

const sample ssi_json_samples[] = {{"surfaces-with-long-names.json", write_surfaces, 2000, 0},
                                   {"points-in-a-net.json", write_net, 30000, 0},
                                   {"sewn-faces-on-one-surface.json", write_shared_surface, 300, 1e-3},
                                   {"holes-across-a-seam.json", write_seam_holes, 400, 0},
                                   {0}};
