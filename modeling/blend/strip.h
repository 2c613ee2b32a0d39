/* A strip is the surface that a roller sweeps on one pair of supports, before anything trims it. Its
 * parameter t rises along the heading, and is 0 at the pose that it began with.
 *
 * The wedge of a strip lies between it and the sharp edge: the material that it takes away or adds. */
#ifndef SSI_MODELING_BLEND_STRIP_H
#define SSI_MODELING_BLEND_STRIP_H

#include "modeling/blend/roller.h"

typedef enum strip_motion {
    STRIP_SLIDES, /* Along a line; t is a length. */
    STRIP_TURNS,  /* About an axis; t is an angle. */
    STRIP_SWEEPS  /* Along fitted spans; t is close to the length of the spine. */
} strip_motion;

typedef struct strip_section {
    vec3 centre, heading;
    vec3 contacts[2];
} strip_section;

typedef struct span_start {
    double t;
    double uv[2][2]; /* Of the contacts. */
} span_start;

typedef struct blend_strip {
    roller tool;
    strip_motion motion;
    strip_section home; /* At t = 0. */
    double width;       /* The scale of the section: from the sharp edge to a contact, or between those. */
    double pace;        /* The greatest length that the section moves for each unit of t. */
    vec3 origin, axis;
    /* Where a ball fills a groove it stands still, and turns about its other contact. The contact in the
     * groove then follows the great circle at right angles to this unit vector. Zero otherwise. */
    vec3 groove;

    /* Of one that sweeps. */
    ARRAY_OF(blend_span) spans;
    ARRAY_OF(span_start) starts; /* Of each span. */
    roller_pose tips[2];         /* At the ends of `reach`. */
    double steps[2];             /* The lengths to try next there; 0 where the strip can grow no further. */
    double deviation;

    double reach[2]; /* The range of t in which it is known. */
    double range[2]; /* The range that belongs to its blend, short of any overrun at an end. */
    bool closed;     /* That range comes back to its start. */
} blend_strip;

/* A point, seen from the section that it lies in. */
typedef struct strip_place {
    double t;
    strip_section at;
    double height;    /* From the strip, towards the wedge. */
    vec3 normal;      /* Its gradient. */
    double inward[2]; /* From each contact, towards the other. */
    vec3 across[2];   /* Their gradients. */
} strip_place;

/* Begins a strip at a pose. It slides or turns if the supports allow that exactly, over the length `extent`.
 */
void ssi_strip_start(blend_strip *strip, const roller *tool, const roller_pose *pose, double extent);

/* Begins a strip in which the ball stands still, if the support on one side is a groove that it fills. */
bool ssi_strip_start_in_groove(blend_strip *strip, const roller *tool, const roller_pose *pose, int side);

/* Adds one span at an end (0 or 1) of a strip that sweeps. `goal`, unless NULL, is a pose at which to stop if
 * the span gets there. False if the roller cannot go on, or memory runs out. */
bool ssi_strip_grow(blend_strip *strip, int end, const roller_pose *goal, arena *memory);

/* Grows a strip until its reach holds t, or as far as it goes. */
void ssi_strip_grow_to(blend_strip *strip, double t, arena *memory);

/* The strips on which a roller, one of whose supports is a pivot, goes from one pose to another. The contact
 * may move along the pivot and come back, and the second strip begins where it turns. Returns their number,
 * which is 0 if the roller does not get there. */
size_t ssi_strips_round_pivot(const roller *tool, const roller_pose ends[2], arena *memory,
                              blend_strip strips[2]);

strip_section ssi_strip_section(const blend_strip *strip, double t);

/* A foot near a contact, from which to look for others. */
carrier_foot ssi_strip_guide(const blend_strip *strip, double t, int side);

/* The section as a pose, from which a roller can settle. */
roller_pose ssi_strip_pose(const blend_strip *strip, double t);

/* Of several sections that hold the point, it takes one near `hint`; or, if that is NULL, the nearest. */
strip_place ssi_strip_locate(const blend_strip *strip, vec3 point, const double *hint);

/* The point of a section at a share of the way from contact 0 to contact 1. */
vec3 ssi_strip_point(const blend_strip *strip, const strip_section *at, double share);

/* The line or arc of a section between two of its points. */
ssi_shape ssi_strip_cross_shape(const blend_strip *strip, const strip_section *at, vec3 from, vec3 to);

/* Holds the wedge over a range of t. */
box3 ssi_strip_box(const blend_strip *strip, const double range[2]);

/* The curve of a contact over a range of t, which may fall. It sets `pcurve` only on a strip that sweeps.
 * These are false when memory runs out. */
bool ssi_strip_contact(const blend_strip *strip, int side, const double range[2], arena *memory,
                       ssi_spline *curve, ssi_shape *shape, ssi_spline *pcurve);

/* A surface that holds a range of t, and that faces out of the solid. */
bool ssi_strip_carrier(const blend_strip *strip, const double range[2], arena *memory, carrier *surface);

/* A point within its section. Distances from the strip change no faster than this does, however fast the
 * point moves along the strip. */
static inline vec3 section_coordinates(const strip_place *place, vec3 point)
{
    const vec3 arm = sub(point, place->at.contacts[0]);
    const vec3 chord = sub(place->at.contacts[1], place->at.contacts[0]);
    return (vec3){dot(arm, unit(chord)), dot(arm, cross(place->at.heading, unit(chord))), norm(chord)};
}

static inline double strip_middle(const blend_strip *strip)
{
    return isfinite(strip->range[0] + strip->range[1]) ? (strip->range[0] + strip->range[1]) / 2 : 0;
}

#endif
