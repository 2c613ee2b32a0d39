/* Simple solids, profiles and their sweeps, and placed copies, each in one call.
 *
 * Every function sets its model on SSI_OK, and to NULL otherwise; free it with ssi_model_free(). NULL options
 * select every default. The faces of a new model have the sources 0, 1, 2 and so on. Angles are in radians,
 * and turn by the right-hand rule. */
#ifndef SSI_PRIMITIVES_H
#define SSI_PRIMITIVES_H

#include "ssi/builder.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A box along the axes, from two opposite corners in any order. */
SSI_API ssi_status ssi_make_box(const double corner[3], const double opposite[3], const ssi_options *options,
                                ssi_model **model, ssi_error *error);

/** @param base, top  The centres of its ends. */
SSI_API ssi_status ssi_make_cylinder(const double base[3], const double top[3], double radius,
                                     const ssi_options *options, ssi_model **model, ssi_error *error);

/** One of the radii may be zero. */
SSI_API ssi_status ssi_make_cone(const double base[3], const double top[3], double base_radius,
                                 double top_radius, const ssi_options *options, ssi_model **model,
                                 ssi_error *error);

SSI_API ssi_status ssi_make_sphere(const double centre[3], double radius, const ssi_options *options,
                                   ssi_model **model, ssi_error *error);

/** @param radius        From the axis to the middle of the tube.
 * @param minor_radius  Of the tube; less than `radius`. */
SSI_API ssi_status ssi_make_torus(const double centre[3], const double axis[3], double radius,
                                  double minor_radius, const ssi_options *options, ssi_model **model,
                                  ssi_error *error);

/** A profile: a sheet of one flat face, whose normal sees the corners run counter-clockwise.
 * @param corners  xyz of `count` points. The last is joined to the first, and need not repeat it.
 * @param middles  NULL for straight sides. Otherwise xyz of a point for each corner, through which the side
 *                 from that corner to the next passes: as a circular arc, unless the three are in line.
 * @return SSI_BAD_INPUT if the outline is not flat, or crosses or touches itself. */
SSI_API ssi_status ssi_make_polygon(const double *corners, const double *middles, size_t count,
                                    const ssi_options *options, ssi_model **profile, ssi_error *error);

/** A profile from 3D curves in one plane. Each curve starts where the one before it ends, until a loop is
 * closed; the next begins another loop, such as a hole. Lines, circles and ellipses are recognised. */
SSI_API ssi_status ssi_make_profile(const ssi_spline *curves, size_t count, const ssi_options *options,
                                    ssi_model **profile, ssi_error *error);

/** A solid for each face of a profile, which is any model whose faces are all flat.
 * @param direction  The whole move, which must leave the plane of each face. */
SSI_API ssi_status ssi_extrude(const ssi_model *profile, const double direction[3],
                               const ssi_options *options, ssi_model **model, ssi_error *error);

/** The same by turning. The axis lies in the plane of each face, and may touch the face but not divide it.
 * @param angle  At most a full turn, either way. */
SSI_API ssi_status ssi_revolve(const ssi_model *profile, const double origin[3], const double axis[3],
                               double angle, const ssi_options *options, ssi_model **model, ssi_error *error);

/* Placed copies. They keep the order, the names and the history of all faces, edges and vertices. */

SSI_API ssi_status ssi_model_move(const ssi_model *model, const double by[3], const ssi_options *options,
                                  ssi_model **moved, ssi_error *error);

/** About the axis through `origin`. Quarter turns about x, y and z are exact. */
SSI_API ssi_status ssi_model_turn(const ssi_model *model, const double origin[3], const double axis[3],
                                  double angle, const ssi_options *options, ssi_model **turned,
                                  ssi_error *error);

/** In the plane through `origin`. Solids still face outward. */
SSI_API ssi_status ssi_model_mirror(const ssi_model *model, const double origin[3], const double normal[3],
                                    const ssi_options *options, ssi_model **mirrored, ssi_error *error);

/** @param placement  A rotation or mirror, one scale and a move. */
SSI_API ssi_status ssi_model_place(const ssi_model *model, const ssi_placement *placement,
                                   const ssi_options *options, ssi_model **placed, ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
