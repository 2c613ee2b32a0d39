/* Point inversion: the parameters of the point of a surface that is nearest to a target. */
#ifndef SSI_KERNEL_SURFACE_INVERT_H
#define SSI_KERNEL_SURFACE_INVERT_H

#include "kernel/math/nearest.h"
#include "kernel/surface/surface.h"

/* What the searches on one surface share. Their targets are in model coordinates. */
typedef struct surface_inversion {
    const ssi_surface *surface;
    double tolerance; /* Below this, distances are not told apart. */
    bool closed[2];   /* The direction repeats beyond the domain. */
    watch *hook;      /* Optional. */
} surface_inversion;

/* Local: moves uv to a foot of the target near it, and returns the distance. In a closed direction uv may lie
 * and stay beyond the domain. */
double ssi_surface_descend(const surface_inversion *inversion, vec3 target, double uv[2]);

/* Global, however the surface coils or folds: writes a foot in the domain and returns its distance. Where the
 * surface has nets, bounds show that no point is nearer by more than the tolerance and a thousandth of that
 * distance. An offset or a caller's surface has none, and is searched from a grid in each patch. */
double ssi_surface_invert(const surface_inversion *inversion, vec3 target, double uv[2]);

/* The search behind it, on nets that follow `first` in memory, with the target in their coordinates. Returns
 * the index of the net that holds the foot, which stands however soon the search stops. */
int ssi_nets_nearest(nearest_finder *finder, const bezier_net *first, const box_node *tree, vec3 target,
                     net_foot *foot);

/* The first net of a surface that has nets. */
bezier_net ssi_surface_first_net(const ssi_surface *surface);

/* The surface whose patch tree, widened by *margin, holds this one: itself, or the base of an offset. */
const ssi_surface *ssi_surface_bounding_patches(const ssi_surface *surface, double *margin);

/* A grid of parameters in each patch, which is fine enough for its degree to seed a search. */
int ssi_patch_sample_count(const ssi_surface *surface);
void ssi_patch_sample(const ssi_surface *surface, const int span[2], int index, double uv[2]);

#endif
