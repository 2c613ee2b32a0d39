/* The local geometry of the two surfaces at a place: tangent planes, projection, and the gap between them. */
#ifndef SSI_PAIR_JET_H
#define SSI_PAIR_JET_H

#include "ssi/pair/context.h"

/* One surface at a point. A move d in the tangent plane changes its parameters by d . dual[0] and d .
 * dual[1]. The normal and the duals are zero where the surface has no tangent plane, as at a pole. */
typedef struct local_surface {
    surface_jet jet;
    vec3 normal;
    vec3 dual[2];
    bool regular;
} local_surface;

typedef struct pair_jet {
    place at;
    local_surface on[2];
} pair_jet;

/* How parameters may move. */
typedef enum roaming {
    ROAM_NOT,    /* The spans stay, and their formulas are extended. */
    ROAM_SMOOTH, /* Across smooth joints; the formulas are extended beyond special ones. */
    ROAM_FREE    /* Across all joints and seams, and up to the borders. */
} roaming;

static inline double place_span_width(const pair_context *ctx, const place *at, int parameter)
{
    const joint *start = &context_axis(ctx, parameter)->joints[at->span[parameter]];
    return start[1].at - start[0].at;
}

/* The point of one side, without derivatives. */
vec3 ssi_place_point(pair_context *ctx, const place *at, int side);

/* The place with these parameters, in the spans nearest to `hint`. */
place ssi_place_near_spans(const pair_context *ctx, const double uv[PARAMETERS], const int hint[PARAMETERS]);

/* Whether a parameter is exactly on a border, seam or crease. */
bool ssi_is_on_special_line(const pair_context *ctx, const place *at, int parameter);

/* Puts a place that has passed the special lines round its spans back onto them. Returns whether it had. */
bool ssi_hold_inside(const pair_context *ctx, place *at);

/* The place at the fraction t of the way between two that no special line parts. */
place ssi_place_between(const pair_context *ctx, const place *from, const place *to, double t);

/* Exchanges the two sides, for a surface against itself. */
static inline place place_swapped(const place *at)
{
    return (place){{at->uv[2], at->uv[3], at->uv[0], at->uv[1]},
                   {at->span[2], at->span[3], at->span[0], at->span[1]}};
}

/* The pole that one side of a place lies on, or NULL. Its other parameter is then `*free_parameter`. */
const joint *ssi_place_pole(const pair_context *ctx, const place *at, int side, int *free_parameter);

/* Evaluates one side to order 1 or 2. */
void ssi_pair_evaluate(pair_context *ctx, pair_jet *where, int side, int order);

/* Evaluates both sides at a place to second order. */
void ssi_pair_at(pair_context *ctx, const place *at, pair_jet *where);

/* Both sides at some parameters, to first order. */
pair_jet ssi_pair_of(pair_context *ctx, const double uv[PARAMETERS]);

/* Changes one parameter. Returns false if a border held it back. */
bool ssi_place_move(const pair_context *ctx, place *at, int parameter, double step, roaming roam);

/* Moves one side's parameters as the move d in its tangent plane asks, by at most a span each.
 * Returns false if a border held them back. */
bool ssi_pair_move(const pair_context *ctx, pair_jet *where, int side, vec3 d, roaming roam);

/* Moves one side by a short step in its tangent plane, without evaluating it again. */
void ssi_local_nudge(local_surface *on, vec3 d);

/* Moves one side to its nearest point to `target`, and leaves it evaluated to second order. Fails at a
 * point with no tangent plane, or without convergence. */
bool ssi_pair_project(pair_context *ctx, pair_jet *where, int side, vec3 target, roaming roam);

/* Moves A to its nearest point to `target`, and B to its nearest point to that. */
bool ssi_pair_walk(pair_context *ctx, pair_jet *where, vec3 target, roaming roam);

/* The derivative of a surface by one of the four parameters. */
static inline vec3 pair_derivative(const pair_jet *where, int parameter)
{
    const surface_jet *jet = &where->on[parameter / 2].jet;
    return parameter % 2 == 0 ? jet->du : jet->dv;
}

static inline vec3 pair_middle(const pair_jet *where)
{
    return lerp(where->on[0].jet.point, where->on[1].jet.point, 0.5);
}

static inline double pair_distance(const pair_jet *where)
{
    return distance(where->on[0].jet.point, where->on[1].jet.point);
}

/* The oriented distance of A from B. */
static inline double pair_gap(const pair_jet *where)
{
    return dot(sub(where->on[0].jet.point, where->on[1].jet.point), where->on[1].normal);
}

/* Na x Nb: the direction of the curve, as long as the slope. */
static inline vec3 pair_crossing(const pair_jet *where)
{
    return cross(where->on[0].normal, where->on[1].normal);
}

/* The gradient of the gap on A. */
static inline vec3 pair_gradient(const pair_jet *where)
{
    return cross(pair_crossing(where), where->on[0].normal);
}

static inline bool pair_is_regular(const pair_jet *where)
{
    return where->on[0].regular && where->on[1].regular;
}

/* The distance, less any part along the surfaces, as where one border lies just beyond another. */
static inline double pair_normal_distance(const pair_jet *where)
{
    const vec3 miss = sub(where->on[0].jet.point, where->on[1].jet.point);
    return pair_is_regular(where)
               ? greater(fabs(dot(miss, where->on[0].normal)), fabs(dot(miss, where->on[1].normal)))
               : norm(miss);
}

/* Whether the crossing curve passes within a few tolerances. */
static inline bool pair_is_on_crossing(const pair_context *ctx, const pair_jet *where)
{
    return pair_normal_distance(where) <= ctx->limit.hold * norm(pair_crossing(where)) + 4 * ctx->limit.noise;
}

/* The second derivative of a surface along the tangent vectors x and y. */
static inline vec3 local_second(const local_surface *on, vec3 x, vec3 y)
{
    const double xu = dot(x, on->dual[0]);
    const double xv = dot(x, on->dual[1]);
    const double yu = dot(y, on->dual[0]);
    const double yv = dot(y, on->dual[1]);
    return add_scaled(add_scaled(scale(on->jet.duu, xu * yu), xu * yv + xv * yu, on->jet.duv), xv * yv,
                      on->jet.dvv);
}

/* The second fundamental form. */
static inline double local_form(const local_surface *on, vec3 x, vec3 y)
{
    return dot(local_second(on, x, y), on->normal);
}

/* The Hessian of the gap: the difference of the second fundamental forms. */
static inline double pair_hessian(const pair_jet *where, vec3 x, vec3 y)
{
    return dot(where->on[0].normal, where->on[1].normal) * local_form(&where->on[0], x, y) -
           local_form(&where->on[1], x, y);
}

/* The principal values and directions of the gap's Hessian; |major| >= |minor|. */
typedef struct gap_shape {
    double major, minor;
    vec3 across, along;
} gap_shape;

gap_shape ssi_pair_shape(const pair_jet *where);

/* The point common to both tangent planes and the plane through `anchor` with normal `third`. */
vec3 ssi_pair_meeting(const pair_jet *where, vec3 anchor, vec3 third);

#endif
