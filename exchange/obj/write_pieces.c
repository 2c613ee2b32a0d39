/* Decompositions as Wavefront OBJ: an object for each piece, which is a structured grid of quadrilaterals. */
#include "exchange/format.h"

enum {
    CELLS_ACROSS = 8,
    LEAST_CELLS_ALONG = 8,
    CELLS_PER_CURVED_SPAN = 4
};

static void write_row(const ssi_face *face, const ssi_piece *piece, double eta, byte_buffer *contents)
{
    for (size_t column = 0; column <= CELLS_ACROSS; ++column) {
        double uv[2], point[3];
        ssi_piece_evaluate(piece, (double)column / CELLS_ACROSS, eta, uv, NULL, NULL);
        ssi_surface_evaluate(face->surface, uv[0], uv[1], point, NULL, NULL);
        ssi_buffer_print(contents, "v %.17g %.17g %.17g\n", point[0], point[1], point[2]);
    }
}

/* A side may have a corner at any knot, so each gets a row. Returns the number of cells along eta. */
static size_t write_rows(const ssi_face *face, const ssi_piece *piece, byte_buffer *contents)
{
    const ssi_spline *side = &piece->left;
    size_t rows = 0;
    for (size_t span = side->degree; span < side->count; ++span) {
        const double low = side->knots[span], width = side->knots[span + 1] - low;
        const size_t cells =
            (size_t)(width * (LEAST_CELLS_ALONG - 1)) + (side->degree > 1 ? CELLS_PER_CURVED_SPAN : 1);
        for (size_t i = 0; width > 0 && i < cells; ++i, ++rows)
            write_row(face, piece, low + width * (double)i / (double)cells, contents);
    }
    write_row(face, piece, 1, contents);
    return rows;
}

/* `first` is the index in the file of the piece's first vertex. Returns that of the next piece. */
static size_t write_piece(const ssi_face *face, const ssi_piece *piece, size_t first, byte_buffer *contents)
{
    const size_t rows = write_rows(face, piece, contents), stride = CELLS_ACROSS + 1;
    const size_t second = face->reversed ? stride : 1, fourth = face->reversed ? 1 : stride;
    ssi_buffer_print(contents, "# grid of %zu rows of %zu vertices\n", rows + 1, stride);
    for (size_t cell = 0; cell < rows * CELLS_ACROSS; ++cell) {
        const size_t corner = first + cell / CELLS_ACROSS * stride + cell % CELLS_ACROSS;
        ssi_buffer_print(contents, "f %zu %zu %zu %zu\n", corner, corner + second, corner + stride + 1,
                         corner + fourth);
    }
    return first + (rows + 1) * stride;
}

ssi_status ssi_obj_write_pieces(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    const ssi_model *model = subject->body.model;
    size_t first = 1;
    ssi_buffer_print(contents, "# ssi pieces\n");
    for (size_t face = 0; face < ssi_model_face_count(model); ++face) {
        watch_progress(contents->hook, face, ssi_model_face_count(model));
        const ssi_decomposition *parts = subject->decompositions[face];
        for (size_t i = 0; i < ssi_decomposition_piece_count(parts) && !contents->failed; ++i) {
            const ssi_piece *piece = ssi_decomposition_piece(parts, i);
            ssi_buffer_print(contents, "o face_%zu_tile_%zu_piece_%zu\n", face, piece->tile, i);
            first = write_piece(ssi_model_face(model, face), piece, first, contents);
        }
    }
    return ssi_buffer_status(contents, error);
}
