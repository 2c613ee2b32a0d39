/* Surfaces as plain data: checking, copying and preparing them in an arena. */
#ifndef SSI_KERNEL_BREP_DEFINITION_H
#define SSI_KERNEL_BREP_DEFINITION_H

#include "kernel/brep/model.h"

/* Checks enough for the definition to be copied; the constructors check the rest. */
ssi_status ssi_definition_check(const ssi_definition *definition, ssi_error *error);

/* The surface under all offsets. */
const ssi_definition *ssi_definition_core(const ssi_definition *definition);

/* A deep copy of a checked definition, with every point placed unless `placement` is NULL; directions and
 * sizes are left to the caller, who gets the copy of the core to change.
 * NULL when memory runs out. */
ssi_definition *ssi_definition_copy(arena *memory, const ssi_definition *definition,
                                    const ssi_placement *placement, ssi_definition **core);

/* A copy that lies in the arena, without slack, and is released with it. NULL when memory runs out. */
const ssi_surface *ssi_surface_keep(arena *memory, const ssi_surface *surface, watch *hook);

/* Prepares a surface and keeps it so. */
ssi_status ssi_definition_prepare(arena *memory, const ssi_definition *definition,
                                  const ssi_surface **surface, ssi_error *error);

/* The same, and it can be cancelled. */
ssi_status ssi_definition_prepare_watched(watch *hook, arena *memory, const ssi_definition *definition,
                                          const ssi_surface **surface, ssi_error *error);

#endif
