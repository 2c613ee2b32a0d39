/* Mesh files as bytes. Call these in the C locale. */
#ifndef SSI_EXCHANGE_MESH_FILES_H
#define SSI_EXCHANGE_MESH_FILES_H

#include "exchange/buffer.h"
#include "ssi/mesh.h"

/* Reads a file's bytes as they are: a reader tells text from binary and decodes text itself, in place.
 * Polygons become triangles. Vertices without any are an error, and on failure *mesh is NULL. The options are
 * those of the buffer's watch. */
typedef ssi_status mesh_reader(byte_buffer *contents, ssi_mesh **mesh, ssi_error *error);

/* Appends a whole file. Lack of memory is recorded by the buffer; any other failure is returned. */
typedef ssi_status mesh_writer(const ssi_mesh *mesh, byte_buffer *contents, ssi_error *error);

ssi_status ssi_stl_read_mesh(byte_buffer *contents, ssi_mesh **mesh, ssi_error *error);
ssi_status ssi_obj_read_mesh(byte_buffer *contents, ssi_mesh **mesh, ssi_error *error);
ssi_status ssi_off_read_mesh(byte_buffer *contents, ssi_mesh **mesh, ssi_error *error);
ssi_status ssi_ply_read_mesh(byte_buffer *contents, ssi_mesh **mesh, ssi_error *error);

/* STL is binary, in single precision. The others keep every bit of the coordinates. */
ssi_status ssi_stl_write_mesh(const ssi_mesh *mesh, byte_buffer *contents, ssi_error *error);
ssi_status ssi_obj_write_mesh(const ssi_mesh *mesh, byte_buffer *contents, ssi_error *error);
ssi_status ssi_off_write_mesh(const ssi_mesh *mesh, byte_buffer *contents, ssi_error *error);
ssi_status ssi_ply_write_mesh(const ssi_mesh *mesh, byte_buffer *contents, ssi_error *error);

#endif
