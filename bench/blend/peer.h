/* OpenCASCADE's BRepFilletAPI_MakeFillet, and its BRepCheck_Analyzer as the judge of both sides' results. */
#ifndef SSI_BENCH_BLEND_PEER_H
#define SSI_BENCH_BLEND_PEER_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct peer_solid peer_solid;

/* NULL unless the STEP file holds one solid, which passes the check. */
peer_solid *ssi_bench_peer_read(const char *path);
void ssi_bench_peer_free(peer_solid *solid);

/* The processor time that it takes to fillet the edge nearest to a point; negative unless the result passes
 * the check. It runs in a process of its own, since it may crash or not end. */
double ssi_bench_peer_fillet(const peer_solid *solid, const double point[3], double radius);

#ifdef __cplusplus
}
#endif

#endif
