/* Whether the ball has room, and the words for where it has none. Each refusal is SSI_BAD_INPUT. */
#ifndef SSI_MODELING_FILLET_ROOM_H
#define SSI_MODELING_FILLET_ROOM_H

#include "modeling/fillet/ball.h"

/* Whether the support curves towards the ball more tightly than the ball does. */
bool ssi_fillet_offset_folds(const ball_contact *contact);

/* Refuses such a contact. */
ssi_status ssi_fillet_check_contact(const fillet_context *context, int side, const ball_contact *contact);

/* The same for both contacts, and for a spine that curves so tightly that the blend would fold. */
ssi_status ssi_fillet_check_ball(const fillet_context *context, const ball *at);

/* The same all along a path. */
ssi_status ssi_fillet_check_curvature(const fillet_path *path);

/* The same, and the ball must also cut into no other part of a support. */
ssi_status ssi_fillet_check_path(const fillet_path *path);

/* Refuses a ball that rolls where a track's offset folds, if samples find one. It is far quicker than
 * intersecting the offsets there, and a fold that it misses still shows on the path. */
ssi_status ssi_fillet_check_folds(fillet_context *context, int side, const fillet_track *track);

/* Always refuses: says where a ball that touches both faces nowhere comes nearest to doing so. */
ssi_status ssi_fillet_report_no_place(const fillet_context *context);

#endif
