/* The plots of a picture. Each shows one face's domain, one plane or one mesh, with all that lies on it. */
#ifndef SSI_EXCHANGE_VIEW_PANELS_H
#define SSI_EXCHANGE_VIEW_PANELS_H

#include "exchange/format.h"
#include "exchange/view/text.h"
#include "kernel/base/memory.h"
#include "kernel/math/vector.h"

/* One side of a pair, and the face, plane or mesh that it is. */
typedef struct pair_side {
    size_t operand;
    size_t index;
    size_t pair;
    size_t side;
} pair_side;

typedef struct panel {
    size_t operand;
    size_t index;
    const pair_side *sides;
    size_t side_count;
} panel;

typedef struct picture {
    const file_subject *subject;
    ssi_findings findings; /* For a lone model or mesh: no pairs, and that as the first operand. */
    arena memory;
    ARRAY_OF(panel) panels; /* In order of operand and index. */
    box3 section_box;       /* Of all curves, in the coordinates of their planes. */
} picture;

/* Lists what pairs lie on, or each face if the subject is a model. Release the picture's memory afterwards,
 * also on failure. */
ssi_status ssi_view_plan(const file_subject *subject, picture *view, ssi_error *error);

pair_side ssi_view_side(const picture *view, size_t pair, size_t side);

/* Whether an operand stands for the planes of a section. */
bool ssi_view_is_plane(const picture *view, size_t operand);

/* Appends, for example, "B: face 3 (deck)". */
void ssi_view_append_title(const picture *view, size_t operand, size_t index, text_syntax syntax,
                           byte_buffer *contents);

/* Holds every curve and vertex of a section, so that the plots of a stack have one scale. */
box3 ssi_view_section_box(const ssi_findings *findings, arena *memory);

/* Appends an <svg> element. */
void ssi_view_draw_panel(const picture *view, const panel *shown, byte_buffer *contents);

#endif
