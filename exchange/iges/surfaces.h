/* Surface entities as definitions, with the way from the standard's parameters to the definition's. */
#ifndef SSI_EXCHANGE_IGES_SURFACES_H
#define SSI_EXCHANGE_IGES_SURFACES_H

#include "exchange/iges/curves.h"

/* One parameter of the definition is shift + scale * (one of the standard's), taken to the parameter of
 * `curve` if there is one. */
typedef struct parameter_map {
    double shift, scale;
    const iges_curve *curve;
    bool turns; /* It is an angle, which a p-curve may give whole turns away. */
} parameter_map;

typedef struct iges_surface {
    const iges_entity *entity;
    ssi_definition definition;
    bool unbounded;       /* As ssi_builder_add_surface() has it. */
    bool endless;         /* It has no finite area, so it is no face by itself. */
    bool unparametrised;  /* The file gives it no parameters, so p-curves mean nothing. */
    bool swapped;         /* The standard's first parameter gives v, and its second u. */
    bool closed[2];       /* In u and in v, so that p-curves may pass the seam. */
    bool flipped;         /* The standard's normal is -(Su x Sv). */
    parameter_map map[2]; /* To u and to v. */
    double domain[2][2];  /* Of the definition, unless it is unbounded. */
    double range[2][2];   /* The part that the entity stands for; it may pass a seam. */
} iges_surface;

/* Reads an open entity, placed by its own transform and then by `outer`, into the file's memory. */
ssi_status ssi_iges_read_surface(iges_file *file, const iges_entity *entity, const ssi_placement *outer,
                                 iges_surface *surface);

bool ssi_iges_is_surface(int type);

/* Each of these sets the definition and the parameters' maps. The placement includes the entity's own. */
typedef ssi_status surface_reader(iges_file *file, const iges_entity *entity, const ssi_placement *placement,
                                  iges_surface *surface);
surface_reader ssi_iges_read_nurbs_surface, ssi_iges_read_power_surface, ssi_iges_read_ruled_surface,
    ssi_iges_read_revolved_surface, ssi_iges_read_tabulated_cylinder;

/* Fails unless the placement keeps shapes. The factor is negative for a mirror. */
ssi_status ssi_iges_require_uniform(const iges_file *file, const iges_entity *entity,
                                    const ssi_placement *placement, double *factor);

/* The map from [0, 1] onto a curve. */
parameter_map ssi_iges_map_onto(const iges_curve *curve);

/* Turns the pieces of a loop, in place, from the standard's parameters into 2D curves in the definition's.
 * @param usable  False if they have no meaning on this surface, or lie well outside it. */
ssi_status ssi_iges_map_path(const iges_file *file, const iges_surface *surface, arena *memory,
                             iges_path *path, bool *usable);

#endif
