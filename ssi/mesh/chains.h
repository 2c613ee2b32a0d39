/* The result graph of a network: its links traced into chains and loops, which are split at branches. */
#ifndef SSI_MESH_CHAINS_H
#define SSI_MESH_CHAINS_H

#include "ssi/intersect.h"
#include "ssi/mesh/network.h"

/* Settles the network and traces it. A result is returned even if the work then fails; free it. */
ssi_result *ssi_trace_network(mesh_network *net, const ssi_options *options);

/* ssi_mesh_intersect() by a chosen cull. */
ssi_status ssi_mesh_intersect_by(const ssi_mesh *a, const ssi_mesh *b, cull_method method,
                                 const ssi_options *given, ssi_result **result, ssi_error *error);

#endif
