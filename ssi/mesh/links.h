/* The edges of a settled network that belong to curves, with the kind of contact along each. */
#ifndef SSI_MESH_LINKS_H
#define SSI_MESH_LINKS_H

#include "ssi/mesh/network.h"

typedef struct mesh_link {
    uint32_t segment; /* One that runs along it, which gives its nodes and triangles. */
    uint8_t contact;  /* An ssi_contact. */
    int8_t sense;     /* 1 if its curve should run from `from` to `to`, -1 if back, 0 if either will do. */
} mesh_link;

typedef struct link_set {
    ARRAY_OF(mesh_link) list;
    size_t *areas; /* The patches, in sets that are connected. */
} link_set;

/* An edge with overlap on two sides is inside an area, and is no link. False on failure. */
bool ssi_find_links(mesh_network *net, link_set *links);

#endif
