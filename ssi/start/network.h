/* What the search proves, kept as a whole. The leaves are the boxes of the four parameters that no bound
 * cleared, each with a simple shape. The nodes are the points where the intersection meets their faces. A
 * node is a member of every leaf that holds it, and links join members within one leaf, so neighbours join by
 * index.
 */
#ifndef SSI_START_NETWORK_H
#define SSI_START_NETWORK_H

#include "kernel/base/box_tree.h"
#include "ssi/pair/solve.h"

typedef enum leaf_kind {
    LEAF_CROSSING, /* The intersection has at most one point at each height, or one of each sense. */
    LEAF_VALLEY,   /* The gap has one extremum at each height, and that is in contact. */
    LEAF_BAND,     /* As a valley, but too flat across to have a floor. Its centre is a row of nodes. */
    LEAF_FLAT,     /* The gap is in contact throughout. */
    LEAF_FOLD      /* Flat, and both sides are one piece of a surface against itself. */
} leaf_kind;

typedef struct leaf {
    leaf_kind kind;
    double low[PARAMETERS], high[PARAMETERS];
    int span[PARAMETERS];
    box3 box; /* Holds all of its nodes. */
    height_function order;
    double slope;      /* A lower bound along a crossing. */
    bool two_branches; /* A crossing has both senses. */
    bool whole;        /* It is a whole pair of patches, and flat. */
    size_t overlap;    /* The overlap that it is part of, or SSI_NO_INDEX. */
    bool absorbed;     /* It is part of an overlap or a fold, and holds no curve of its own. */
    size_t first_member, member_count;
} leaf;

typedef struct node {
    place at;
    vec3 xyz;      /* Midway between the surfaces. */
    size_t leader; /* The node that it was merged into, or itself. */
    size_t part;   /* The least node that links join it to. */
    double gap;
    double level;             /* The gap; but between the two curves of a shallow valley, its depth. */
    vec3 crossing;            /* Na x Nb */
    double speed[PARAMETERS]; /* The lengths of the derivatives. */
    double rate[PARAMETERS];  /* How fast each parameter changes along Na x Nb. */
    bool pole;
    bool on_spike; /* A surface has narrowed here to a few tolerances, on its way to a pole. */
    bool on_crossing;
    bool crossed;    /* The surfaces truly cross here, or on both sides of its valley. */
    bool on_centre;  /* Of a band. */
    bool on_floor;   /* Of a valley. */
    bool floor_end;  /* The floor of a valley meets a border here. */
    bool in_contact; /* It is a member of a leaf that is no crossing. */
    bool absorbed;   /* It is a member of a leaf that is. */
    bool singular;   /* It is the centre of a contact that is a point. */
} node;

/* An interval of a leaf's face that is in contact throughout. */
typedef struct stretch {
    size_t leaf;
    int parameter, end; /* The face. */
    double low, high;   /* In the other parameter of the same surface. */
    size_t node[2];     /* At its ends. */
} stretch;

typedef struct member {
    size_t node;
    size_t source; /* The node itself, or the one merged into it that lies in the leaf. */
    size_t leaf;
    place at; /* In the leaf's spans, and on its side of any seam. */
    double height;
    int sense;        /* In a crossing leaf: of Na x Nb along the height. */
    double off_floor; /* In a valley: how far the gap is from its extremum. */
    size_t piece;
    size_t stretch_set; /* Members that a stretch joins share this. */
} member;

/* A connected part of the intersection within a leaf. It has no hole. Its members are consecutive, and unless
 * the leaf is flat they are in order of height. */
typedef struct piece {
    size_t first_member, member_count;
} piece;

typedef enum link_kind {
    LINK_ARC,      /* Along the crossing curve. */
    LINK_ISOLINE,  /* Along a face. */
    LINK_FLOOR,    /* Along a valley. */
    LINK_STRAIGHT, /* Directly, through a contact. */
} link_kind;

typedef struct link_path {
    link_kind kind;
    size_t node[2];
    place at[2];
    size_t member[2];
    size_t leaf; /* SSI_NO_INDEX for a spoke of a singular point, which has no members either. */
    int line;    /* The parameter that an isoline keeps. */
    int sense;   /* Of Na x Nb from the first node to the second in a crossing leaf; else 0. */
    double length;
    double cost;    /* The length, raised where a neighbouring link would be the better curve. */
    size_t overlap; /* The overlap that it bounds, or SSI_NO_INDEX. */
    bool shallow;   /* It is within a contact, although it may be an arc. */
    bool to_pinch;  /* It is the spoke that ends a curve at a pinch point. */
    bool chosen;    /* It is part of the result. */
} link_path;

typedef struct network {
    pair_context *ctx;
    ARRAY_OF(leaf) leaves;
    ARRAY_OF(node) nodes;
    ARRAY_OF(stretch) stretches;
    ARRAY_OF(member) members; /* Leaf by leaf. */
    ARRAY_OF(piece) pieces;
    ARRAY_OF(link_path) links;
    box_tree leaf_tree;
} network;

/* For each node, the indices of some things that it is part of. */
typedef struct incidence {
    size_t *first; /* Those of node i are items[first[i]] up to items[first[i + 1]]. */
    size_t *items;
} incidence;

/* Whether a length is less than the width of the contact round a crossing at the node. */
static inline bool is_within_tube(const network *net, const node *point, double length)
{
    return length * norm(point->crossing) <= 4 * net->ctx->limit.hold;
}

/* The node at an evaluated point. */
node ssi_node_at(const pair_context *ctx, const pair_jet *where);

/* How many borders and creases of one surface a place is on, at most: two at a corner. */
int ssi_count_borders(const pair_context *ctx, const place *at);

/* Adds a node, and returns its index; SSI_NO_INDEX when memory runs out. */
size_t ssi_add_node(network *net, const pair_jet *where);

/* Whether a node, at this place, is in contact with the line on which a parameter has a value. */
bool ssi_lies_on_line(pair_context *ctx, const node *point, const place *at, int parameter, double value);

/* Whether a leaf holds a node, and if so where. */
bool ssi_leaf_holds(pair_context *ctx, const leaf *box, const node *point, place *at);

/* Merges the nodes that are at one place, and makes each a member of the leaves that hold it. */
void ssi_assign_members(network *net);

/* Divides each leaf into pieces, and links their members. */
void ssi_link_members(network *net);

/* Gives a link's end at a pole the free parameter of its other end. */
void ssi_align_poles(const pair_context *ctx, place ends[2]);

/* These are false when memory runs out. */
bool ssi_list_members(const network *net, incidence *members);
bool ssi_list_links(const network *net, bool chosen_only, incidence *links);

/* Whether a link is a crossing curve that stands clear of any contact. */
static inline bool link_is_resolved(const link_path *way)
{
    return way->kind == LINK_ARC && !way->shallow;
}

static inline size_t link_other_node(const link_path *way, size_t own)
{
    return way->node[way->node[0] == own ? 1 : 0];
}

static inline bool leaf_is_ordered(const leaf *box)
{
    return box->kind < LEAF_FLAT;
}

/* The line of the patch grid that a face of a leaf lies on, if that is a border, seam or crease; else NULL.
 */
static inline const joint *leaf_special_face(const pair_context *ctx, const leaf *box, int parameter, int end)
{
    const joint *line = &context_axis(ctx, parameter)->joints[box->span[parameter] + end];
    return line->at == (end == 0 ? box->low : box->high)[parameter] && joint_is_special(line) ? line : NULL;
}

#endif
