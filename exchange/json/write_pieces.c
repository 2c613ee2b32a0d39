/* Decompositions as JSON: for each face its surface, tiles, pieces and bisectors. */
#include "exchange/format.h"
#include "exchange/json/values.h"

static json_t *piece_object(const ssi_piece *piece)
{
    json_t *object = ssi_json_with(json_object(), "tile", ssi_json_whole(piece->tile));
    object = ssi_json_with(object, "left", ssi_json_from_spline(&piece->left));
    return ssi_json_with(object, "right", ssi_json_from_spline(&piece->right));
}

static json_t *tile_object(const ssi_tile *tile)
{
    json_t *object = ssi_json_with(json_object(), "loop", ssi_json_whole(tile->loop));
    object = ssi_json_with(object, "first_piece", ssi_json_whole(tile->first_piece));
    return ssi_json_with(object, "piece_count", ssi_json_whole(tile->piece_count));
}

static json_t *bisector_object(const ssi_bisector *bisector)
{
    json_t *tiles = ssi_json_and(json_array(), ssi_json_whole(bisector->tiles[0]));
    json_t *object =
        ssi_json_with(json_object(), "tiles", ssi_json_and(tiles, ssi_json_whole(bisector->tiles[1])));
    return ssi_json_with(object, "curve", ssi_json_from_spline(&bisector->curve));
}

static json_t *face_object(const void *source, size_t index)
{
    const file_subject *subject = source;
    const ssi_face *face = ssi_model_face(subject->body.model, index);
    const ssi_decomposition *parts = subject->decompositions[index];
    json_t *tiles = json_array(), *pieces = json_array(), *bisectors = json_array();
    for (size_t i = 0; i < ssi_decomposition_tile_count(parts); ++i)
        tiles = ssi_json_and(tiles, tile_object(ssi_decomposition_tile(parts, i)));
    for (size_t i = 0; i < ssi_decomposition_piece_count(parts); ++i)
        pieces = ssi_json_and(pieces, piece_object(ssi_decomposition_piece(parts, i)));
    for (size_t i = 0; i < ssi_decomposition_bisector_count(parts); ++i)
        bisectors = ssi_json_and(bisectors, bisector_object(ssi_decomposition_bisector(parts, i)));
    json_t *object =
        ssi_json_with_name(ssi_json_with(json_object(), "face", ssi_json_whole(index)), "name", face->name);
    object = ssi_json_with(object, "area", ssi_json_number(ssi_face_area(face)));
    object = ssi_json_with(object, "reversed", json_boolean(face->reversed));
    object = ssi_json_with(object, "surface", ssi_json_from_definition(face->definition));
    object = ssi_json_with(ssi_json_with(object, "tiles", tiles), "pieces", pieces);
    return ssi_json_with(object, "bisectors", bisectors);
}

ssi_status ssi_json_write_pieces(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    ssi_json_begin_file("ssi-pieces", contents);
    ssi_json_append_list("faces", ssi_model_face_count(subject->body.model), face_object, subject, contents);
    ssi_buffer_print(contents, "}\n");
    return ssi_buffer_status(contents, error);
}
