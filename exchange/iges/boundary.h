/* The loop of a trimmed face, and the choice between its two forms.
 *
 * A loop may be given both in space and in the surface's parameters. The curves in space are exact and need
 * no convention. But these loops have no direction, so only p-curves tell which part of a closed surface is
 * meant, and on a spline surface they spare a search. There they are used, provided that they match the
 * curves in space. */
#ifndef SSI_EXCHANGE_IGES_BOUNDARY_H
#define SSI_EXCHANGE_IGES_BOUNDARY_H

#include "exchange/iges/reader.h"

/* Either form may be empty. Both lie in the reader's scratch memory. */
typedef struct iges_boundary {
    const iges_entity *entity;
    iges_path in_space, in_parameters;
    bool prefers_space;
} iges_boundary;

/* Reads the loop that a parameter points to: entity 141 or 142, or a closed curve in space. */
ssi_status ssi_iges_follow_boundary(iges_reader *reader, const iges_entity *holder, size_t index,
                                    const ssi_placement *outer, iges_boundary *loop);

/* Decides which form bounds the face. If that is the p-curves, they become 2D curves on the definition.
 * @param other_form  The usual choice has failed, so take the other if it is at all plausible. */
ssi_status ssi_iges_choose_form(iges_reader *reader, const added_surface *base, bool other_form,
                                iges_boundary *loop, bool *by_pcurves);

#endif
