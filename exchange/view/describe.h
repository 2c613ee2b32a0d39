/* What a picture says of a model, its faces and its edges. The words need no escaping. */
#ifndef SSI_EXCHANGE_VIEW_DESCRIBE_H
#define SSI_EXCHANGE_VIEW_DESCRIBE_H

#include "exchange/buffer.h"
#include "ssi/model.h"

/* Appends, for example, "1 solid, 7 faces, volume 11214.6". Without a solid it gives the area. */
void ssi_view_append_summary(const ssi_model *model, byte_buffer *contents);

/* Whether some face came from the second operand of an operation. */
bool ssi_view_has_two_operands(const ssi_model *model);

/* "from A", "from B", "original", "fillet", "chamfer" or "new". */
const char *ssi_view_origin(const ssi_face *face, bool two_operands);

/* A seam is no edge of the shape. */
bool ssi_view_is_seam(const ssi_edge *edge);

/* Appends, for example, "edge 4: convex line". */
void ssi_view_append_edge(const ssi_model *model, size_t index, byte_buffer *contents);

/* Appends a point in the middle of an edge, as "20,0,10". */
void ssi_view_append_edge_point(const ssi_edge *edge, byte_buffer *contents);

#endif
