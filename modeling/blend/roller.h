/* One cross-section of a blend between two supports, which are carriers or sharp edges.
 *
 * Seen from outside the solid, support 0 lies to the left of the blend's heading and support 1 to its right.
 */
#ifndef SSI_MODELING_BLEND_ROLLER_H
#define SSI_MODELING_BLEND_ROLLER_H

#include "modeling/blend/section.h"
#include "modeling/edit/edit.h"

typedef struct blend_support {
    carrier surface;
    size_t face;

    /* A pivot is a sharp edge round which the ball rolls: a curve, or else a parameter line of the free-form
     * carrier. The foot's parameter `along` runs along it, and the other is `level`. */
    bool is_pivot;
    const ssi_spline *curve;
    int along;
    double level;
} blend_support;

/* What a stretch of a blend is made with. */
typedef struct roller {
    blend_support supports[2];
    blend_support flanks[2]; /* Of a chamfer: the faces that meet in its edge. */
    bool chamfer;
    bool may_fold;         /* Beside a pivot, as it does where that leans over the ball. */
    bool keeps_parameters; /* Its sections hold those of the contacts, which must not cross a seam. */
    double size;           /* The ball's radius, or the distance from the edge. */
    double side;           /* 1 if the ball is outside the solid, at a concave edge; else -1. */
    double tolerance;
    watch *hook;
} roller;

typedef struct roller_pose {
    vec3 centre;  /* Of the ball; for a chamfer, the point of its edge. */
    vec3 heading; /* A unit vector at right angles to the section. */
    carrier_foot contacts[2];
    carrier_foot flanks[2];
} roller_pose;

/* Newton's method from a nearby pose, to the one whose centre lies in a plane. On failure the pose stays. */
bool ssi_roller_settle(const roller *tool, vec3 point, vec3 normal, roller_pose *pose);

/* The pose that is level with a point of the edge between the supports, whose unit tangent is given. */
bool ssi_roller_start(const roller *tool, vec3 point, vec3 tangent, roller_pose *pose);

/* The point of a pivot at a parameter. A curve goes on along its tangents. */
vec3 ssi_pivot_point(const blend_support *pivot, double t, vec3 *tangent);

/* The first support that is more tightly hollow than the ball, or -1. */
int ssi_roller_tight_side(const roller *tool, const roller_pose *pose);

blend_section ssi_roller_section(const roller *tool, const roller_pose *pose);

#endif
