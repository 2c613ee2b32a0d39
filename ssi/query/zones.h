/* Joins close pieces into contacts.
 *
 * A zone is a connected set of pieces, and gives one point or one overlap. An interval is a part of a zone
 * that keeps one direction and passes the start of no closed curve, so it has a plain range on both operands.
 */
#ifndef SSI_QUERY_ZONES_H
#define SSI_QUERY_ZONES_H

#include "ssi/query/search.h"

/* Some pieces that are next to each other in the pair's list. */
typedef struct piece_list {
    const close_piece *items;
    size_t count;
} piece_list;

/* Labels the pieces, and sorts them by zone, then by interval, then along A. False when memory runs out. */
bool ssi_join_pieces(query_pair *pair);

/* Take the first zone, or interval, off a sorted list that is not empty. */
piece_list ssi_take_zone(piece_list *rest);
piece_list ssi_take_interval(piece_list *rest);

/* The first and last position on A. */
void ssi_interval_positions(piece_list interval, double positions[2]);

#endif
