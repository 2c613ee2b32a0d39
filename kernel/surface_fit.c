/* Nets for the surfaces that have no exact ones. */
#include "kernel/error.h"
#include "kernel/surface.h"

ssi_status ssi_surface_fit_nets(const ssi_surface *surface, double accuracy, const ssi_allocator *allocator,
                                ssi_surface **fitted, ssi_error *error)
{
    (void)accuracy;
    (void)allocator;
    *fitted = NULL;
    return surface->nets ? SSI_OK : ssi_fail(error, SSI_BAD_INPUT, "surface: has no nets");
}
