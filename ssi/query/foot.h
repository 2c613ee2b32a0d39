/* The foot of a point on a net: a local minimum of the distance, by Newton's method within a window. */
#ifndef SSI_QUERY_FOOT_H
#define SSI_QUERY_FOOT_H

#include "ssi/query/net.h"

typedef struct net_foot {
    double uv[2];
    surface_jet jet;
    double distance;
    bool held[2]; /* The window keeps this parameter from moving to where the net is nearer. */
} net_foot;

/* Descends from `start`, clamped to the window, which may reach beyond the unit square. */
net_foot ssi_find_foot(const query_net *net, const net_window *window, vec3 target, const double start[2]);

#endif
