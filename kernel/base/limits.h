/* The most that the library takes. Each is well above what real data has; see docs/limits.md. */
#ifndef SSI_KERNEL_BASE_LIMITS_H
#define SSI_KERNEL_BASE_LIMITS_H

#include "ssi/spline.h" /* SSI_MAX_DEGREE is public. */

#include <stdint.h>

#define MOST_FILE_BYTES (UINT64_C(1) << 33U)

enum {
    /* A pipe does not tell its size, so it is held in memory before it can be refused. */
    MOST_STREAM_BYTES = 1 << 28,

    /* An entity is read each time that it is used, so a few lines that use each other twice could ask for any
     * amount. In all, a reader takes in this many times the file, and the spare bytes. */
    MOST_READINGS = 100,
    SPARE_READING_BYTES = 1 << 22,

    DEEPEST_NESTING = 256, /* Of JSON values, assemblies, curves and chains of transforms. */
    DEEPEST_LIST = 32,     /* Of STEP, whose schemas nest lists three deep. */
    DEEPEST_OFFSET = 16,   /* Offsets of offsets. */

    /* With every instance in its place. A face takes some kilobytes, and a control point 32 bytes. */
    MOST_PLACED_FACES = 10000000,
    MOST_PLACED_POINTS = 1000000000,

    MOST_CURVE_POINTS = 1 << 24, /* Keeps every index of a curve's Bezier points within an int. */
    MOST_PATCH_POINTS = 1 << 25, /* Of one surface, once it is cut into Bezier patches. */
    MOST_CREASES = 1 << 12,      /* In each direction of a caller's surface. */

    MOST_EDGE_USES = 1024,
    MOST_SEAM_CROSSINGS = 20000, /* By the loops of one face. */
    MOST_NAME_BYTES = 4096,      /* Every instance has a copy. */

    /* Of vertices or triangles: the corners of two meshes can still be numbered in 32 bits. */
    MESH_MAX_COUNT = 500000000,
    MOST_POLYGON_CORNERS = 1000000
};

#endif
