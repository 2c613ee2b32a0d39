/* Divides a curve A, against each net of B, into parts proved apart and pieces proved close. */
#ifndef SSI_QUERY_SEARCH_H
#define SSI_QUERY_SEARCH_H

#include "ssi/query/context.h"
#include "ssi/query/operand.h"

/* A piece of one segment of A that lies within two tolerances of one net of B. */
typedef struct close_piece {
    int segment, patch;
    double range[2];  /* In the segment's own parameter. */
    net_window cover; /* Holds the piece's feet. */
    double uv[2];     /* The foot of its middle. */
    double gap;       /* At its middle. */
    double least_gap; /* A lower bound. */
    bool reversed;    /* B is a curve and runs against A. A piece too short to tell is listed both ways. */
    size_t zone, interval; /* See zones.h. */
} close_piece;

/* Two operands about one origin. */
typedef struct query_pair {
    query_context *context;
    query_operand a, b;
    ARRAY_OF(close_piece) pieces;
} query_pair;

/* A place on A as one number: the segment plus its own parameter. */
static inline double piece_position(const close_piece *piece, int end)
{
    return piece->segment + piece->range[end];
}

static inline double piece_middle(const close_piece *piece)
{
    return (piece->range[0] + piece->range[1]) / 2;
}

/* Fills in the pieces. Returns how many of A's segments were finished: all, unless the call stopped. */
int ssi_find_close_pieces(query_pair *pair);

#endif
