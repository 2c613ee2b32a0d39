/* What a reader gathers from a file, and the mesh that it becomes. */
#ifndef SSI_EXCHANGE_MESH_POLYGONS_H
#define SSI_EXCHANGE_MESH_POLYGONS_H

#include "exchange/mesh/scanner.h"
#include "kernel/mesh/indices.h"
#include "kernel/mesh/mesh.h"

/* The lists grow with what was really read, so no count in a header can make them large. */
typedef struct polygon_set {
    workspace work;
    ARRAY_OF(double) coordinates;
    index_list corners; /* Of all polygons, each less than the number of vertices. */
    index_list sizes;   /* Of each polygon; at least 3. */
    size_t omitted;     /* Faces of fewer corners, lines and points. */
    bool soup;          /* The format has no indices and single precision, so vertices are to be welded. */
    bool declared;      /* The file is surely of its format, so if it has no vertices it is an empty mesh. */
} polygon_set;

static inline size_t polygon_vertex_count(const polygon_set *set)
{
    return set->coordinates.count / 3;
}

/* False on failure, with SSI_BAD_INPUT in the error unless the workspace has failed. */
typedef bool polygon_reader(scanner *text, polygon_set *set);

/* Runs a reader over some bytes, and cuts its polygons into triangles. */
ssi_status ssi_polygons_read(polygon_reader *read, scanner text, ssi_mesh **mesh);

/* The same, after decoding the bytes as text. */
ssi_status ssi_polygons_read_text(polygon_reader *read, byte_buffer *contents, ssi_mesh **mesh,
                                  ssi_error *error);

/* Makes a polygon of the last `size` corners, or drops them if they are too few. */
bool ssi_polygons_close(polygon_set *set, size_t size);

/* Reads three coordinates as a new vertex. */
bool ssi_polygons_scan_vertex(scanner *text, polygon_set *set);

/* A line for each vertex, then one for each triangle. */
void ssi_polygons_print(const ssi_triangles *mesh, const char *vertex_prefix, const char *face_prefix,
                        unsigned long first_index, byte_buffer *contents);

#endif
