/* One position of the ball, and how it moves. All points are in model coordinates. */
#ifndef SSI_MODELING_FILLET_BALL_H
#define SSI_MODELING_FILLET_BALL_H

#include "modeling/blend/section.h"
#include "modeling/fillet/context.h"

/* How the ball stands on one support. */
typedef struct ball_contact {
    double uv[2];
    int span[2];      /* Whose formula is used, also a little beyond it. */
    vec3 point;       /* On the support. */
    vec3 centre;      /* On its offset. */
    vec3 normal;      /* The unit vector from the one to the other. */
    vec3 tangents[2]; /* Of the support, by u and v. */
    vec3 slopes[2];   /* Of the offset. */
    bool regular;     /* Not at a pole of the support or of the offset. */
} ball_contact;

typedef struct ball {
    ball_contact on[2];
    vec3 centre;
} ball;

/* Derivatives by the length of the spine. */
typedef struct ball_motion {
    vec3 centre;
    vec3 points[2];
    double uv[2][2];
} ball_motion;

/* A parameter of a contact. */
typedef struct ball_axis {
    int side;
    int direction;
} ball_axis;

static inline const surface_axis *path_axis(const fillet_path *path, ball_axis which)
{
    return &path->tracks[which.side]->base->axes[which.direction];
}

/* Sets the rest of a contact from its uv and span. */
void ssi_ball_stand(const fillet_track *track, ball_contact *contact);

/* The contact at a point of a track, in the span that holds it. */
ball_contact ssi_ball_contact(const fillet_track *track, double u, double v);

/* The ball at the guide's parameter t, in the spans of `like`; or, if that is NULL, in those that hold it. */
ball ssi_ball_guess(const fillet_path *path, double t, const ball *like);

/* Newton's method, which makes a guess exact with its centre in a plane. On failure the guess stays. */
bool ssi_ball_settle(const fillet_path *path, vec3 point, vec3 normal, ball *at);

/* The same, with one parameter held to a value. It fails unless that is within a few tolerances. */
bool ssi_ball_pin(const fillet_path *path, ball_axis which, double value, ball *at);

/* False at a pole and where the supports' normals are parallel, as the ball has no one direction there. */
bool ssi_ball_motion(const ball *at, ball_motion *motion);

/* `heading` is the spine's rough direction, which tells the side of a half circle. */
blend_section ssi_ball_section(const fillet_context *context, const ball *at, vec3 heading);

/* The section's derivative, for a ball that moves at `speed` times its motion. */
blend_section ssi_ball_section_rate(const fillet_context *context, const ball *at, const ball_motion *motion,
                                    double speed);

#endif
