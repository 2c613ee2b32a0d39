/* Decompositions as JSON: for each face its surface, tiles, pieces and bisectors. */
#include "exchange/format.h"
#include "exchange/json/writer.h"

static void fill_piece(byte_buffer *out, const void *parts, size_t index)
{
    const ssi_piece *piece = ssi_decomposition_piece(parts, index);
    ssi_json_put_whole(out, "tile", piece->tile);
    ssi_json_put_spline(out, "left", &piece->left);
    ssi_json_put_spline(out, "right", &piece->right);
}

static void fill_tile(byte_buffer *out, const void *parts, size_t index)
{
    const ssi_tile *tile = ssi_decomposition_tile(parts, index);
    ssi_json_put_whole(out, "loop", tile->loop);
    ssi_json_put_whole(out, "first_piece", tile->first_piece);
    ssi_json_put_whole(out, "piece_count", tile->piece_count);
}

static void fill_bisector(byte_buffer *out, const void *parts, size_t index)
{
    const ssi_bisector *bisector = ssi_decomposition_bisector(parts, index);
    ssi_json_put_wholes(out, "tiles", bisector->tiles, 2);
    ssi_json_put_spline(out, "curve", &bisector->curve);
}

static void fill_face(byte_buffer *out, const void *source, size_t index)
{
    const file_subject *subject = source;
    const ssi_face *face = ssi_model_face(subject->body.model, index);
    const ssi_decomposition *parts = subject->decompositions[index];
    ssi_json_put_whole(out, "face", index);
    ssi_json_put_text(out, "name", face->name);
    ssi_json_put_number(out, "area", ssi_face_area(face));
    ssi_json_put_flag(out, "reversed", face->reversed);
    ssi_json_open_object(out, "surface");
    ssi_json_put_definition(out, face->definition);
    ssi_json_close_object(out);
    ssi_json_put_objects(out, "tiles", ssi_decomposition_tile_count(parts), fill_tile, parts);
    ssi_json_put_objects(out, "pieces", ssi_decomposition_piece_count(parts), fill_piece, parts);
    ssi_json_put_objects(out, "bisectors", ssi_decomposition_bisector_count(parts), fill_bisector, parts);
}

ssi_status ssi_json_write_pieces(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    ssi_json_begin_file(contents, "ssi-pieces");
    ssi_json_put_lines(contents, "faces", ssi_model_face_count(subject->body.model), fill_face, subject);
    return ssi_json_end_file(contents, error);
}
