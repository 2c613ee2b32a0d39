/* The local geometry of the two surfaces at a place: tangent planes, projection, and the gap between them. */
#ifndef SSI_PAIR_SITE_H
#define SSI_PAIR_SITE_H

#include "ssi/pair/job.h"

/* One surface at a point. A move d in the tangent plane changes its parameters by d . dual[0] and d .
 * dual[1]. The normal and the duals are zero where the surface has no tangent plane, as at a pole. */
typedef struct sheet {
    surface_jet jet;
    vec3 normal;
    vec3 dual[2];
    bool regular;
} sheet;

typedef struct site {
    place at;
    sheet on[2];
} site;

/* How parameters may move. */
typedef enum roaming {
    ROAM_NOT,    /* The spans stay, and their formulas are extended. */
    ROAM_SMOOTH, /* Across smooth joints; the formulas are extended beyond special ones. */
    ROAM_FREE    /* Across all joints and seams, and up to the borders. */
} roaming;

/* The point of one side, without derivatives. */
vec3 ssi_place_point(job *task, const place *at, int side);

/* The place with these parameters, in the spans nearest to `hint`. */
place ssi_place_near_spans(const job *task, const double uv[PARAMETERS], const int hint[PARAMETERS]);

/* Whether a parameter is exactly on a border, seam or crease. */
bool ssi_is_on_special_line(const job *task, const place *at, int parameter);

/* Puts a place that has passed the special lines round its spans back onto them. Fails if that moves it by
 * more than `leeway`, given how much each parameter changes over a unit of length; never if that is NULL. */
bool ssi_hold_inside(const job *task, place *at, const double per_length[PARAMETERS], double leeway);

/* The most that each parameter changes over a unit of length. */
void ssi_site_per_length(const site *where, double per_length[PARAMETERS]);

/* Evaluates one side to order 1 or 2. */
void ssi_site_evaluate(job *task, site *where, int side, int order);

/* Evaluates both sides at a place to second order. */
void ssi_site_at(job *task, const place *at, site *where);

/* Changes one parameter. Returns false if a border held it back. */
bool ssi_place_move(const job *task, place *at, int parameter, double step, roaming roam);

/* Moves one side's parameters as the move d in its tangent plane asks, by at most a span each.
 * Returns false if a border held them back. */
bool ssi_site_move(const job *task, site *where, int side, vec3 d, roaming roam);

/* Moves a sheet by a short step in its tangent plane, without evaluating it again. */
void ssi_sheet_nudge(sheet *on, vec3 d);

/* Moves one side to its nearest point to `target`, and leaves it evaluated to second order. Fails at a
 * point with no tangent plane, or without convergence. */
bool ssi_site_project(job *task, site *where, int side, vec3 target, roaming roam);

/* Moves A to its nearest point to `target`, and B to its nearest point to that. */
bool ssi_site_walk(job *task, site *where, vec3 target, roaming roam);

static inline vec3 site_middle(const site *where)
{
    return lerp(where->on[0].jet.point, where->on[1].jet.point, 0.5);
}

static inline double site_distance(const site *where)
{
    return distance(where->on[0].jet.point, where->on[1].jet.point);
}

/* The oriented distance of A from B. */
static inline double site_gap(const site *where)
{
    return dot(sub(where->on[0].jet.point, where->on[1].jet.point), where->on[1].normal);
}

/* Na x Nb: the direction of the curve, as long as the slope. */
static inline vec3 site_crossing(const site *where)
{
    return cross(where->on[0].normal, where->on[1].normal);
}

/* The gradient of the gap on A. */
static inline vec3 site_gradient(const site *where)
{
    return cross(site_crossing(where), where->on[0].normal);
}

static inline bool site_is_regular(const site *where)
{
    return where->on[0].regular && where->on[1].regular;
}

/* The second derivative of a surface along the tangent vectors x and y. */
static inline vec3 sheet_second(const sheet *on, vec3 x, vec3 y)
{
    const double xu = dot(x, on->dual[0]);
    const double xv = dot(x, on->dual[1]);
    const double yu = dot(y, on->dual[0]);
    const double yv = dot(y, on->dual[1]);
    return add_scaled(add_scaled(scale(on->jet.duu, xu * yu), xu * yv + xv * yu, on->jet.duv), xv * yv,
                      on->jet.dvv);
}

/* The second fundamental form. */
static inline double sheet_form(const sheet *on, vec3 x, vec3 y)
{
    return dot(sheet_second(on, x, y), on->normal);
}

/* The Hessian of the gap: the difference of the second fundamental forms. */
static inline double site_hessian(const site *where, vec3 x, vec3 y)
{
    return dot(where->on[0].normal, where->on[1].normal) * sheet_form(&where->on[0], x, y) -
           sheet_form(&where->on[1], x, y);
}

/* The principal values and directions of the gap's Hessian; |major| >= |minor|. */
typedef struct gap_shape {
    double major, minor;
    vec3 across, along;
} gap_shape;

gap_shape ssi_site_shape(const site *where);

/* The point common to both tangent planes and the plane through `anchor` with normal `third`. */
vec3 ssi_site_meeting(const site *where, vec3 anchor, vec3 third);

/* Whether the surfaces count as tangent: the slope is flat, or lost in round-off for this curvature. */
bool ssi_is_tangent(const job *task, double slope, double curvature);

/* How far from a point, with this slope and curvature of the gap, the same contact can extend sideways. */
double ssi_contact_reach(const job *task, double slope, double curvature);

/* Whether the gap stays within the capture limit on the way from a place, at `from`, to another point. */
bool ssi_is_connected(job *task, const place *at, vec3 from, vec3 to);

/* Newton's method on the gradient of the gap, within `radius` of the site. Leaves the site where the slope
 * was least, or first below `enough`. At a degenerate point convergence is linear. */
void ssi_site_flatten(job *task, site *where, double radius, double enough);

#endif
