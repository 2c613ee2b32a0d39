/* One round of blends on a solid, from the chosen edges to the edit that replaces them.
 *
 *   chains.c     joins tangent edges into bands, and picks those that can be made together
 *   seed.c       finds the first pose of each band
 *   roll.c       rolls along each band, with a new strip wherever a contact moves to another face
 *   cap.c        prepares the ends that the faces round a vertex cannot close as they are
 *   mitre.c      closes two bands on each other, and three or more chamfers with facets
 *   pivot.c      joins two bands round a very sharp edge
 *   corner.c     closes three or more fillets with what the ball leaves
 *   outline.c    walks the boundary of each band: along its contacts, and across the faces that it runs into
 *   cuts.c       cuts the old edges where that boundary meets them, and drops what lies under the blends
 *   zip.c        removes what is left of a face that has no width
 *   clearance.c  checks the result
 *
 * Each stage returns false after ssi_blend_fail(), when memory runs out, or when the call is cancelled. */
#ifndef SSI_MODELING_BLEND_CONTEXT_H
#define SSI_MODELING_BLEND_CONTEXT_H

#include "modeling/blend/trace.h"
#include "modeling/inspect/inspect.h"

/* A place where a blend's boundary meets an old edge, or the continuation of one beyond its end. */
typedef struct edge_hit {
    size_t edge;
    double position;  /* The edge's parameter. Beyond its domain, the excess is a length. */
    bool keeps_above; /* The edge goes on from here to greater positions; the other way it is under the blend.
                       */
    size_t vertex;    /* The edge's own, if the place is there; else SSI_NO_INDEX until it becomes a cut. */
    vec3 point;
    double t; /* On the strip. */
    int side; /* Of the contact that it is on, or -1. */
    const struct blend_band *band;
} edge_hit;

typedef ARRAY_OF(edge_hit) hit_list;

/* An edge of a band, in the band's direction. */
typedef struct band_link {
    size_t edge;
    bool reversed;
} band_link;

/* Where the boundary of a band passes from one strip to the next. */
typedef struct joint_crossing {
    size_t vertex;
    double across; /* Rises from contact 0 to contact 1. */
    bool forward;
} joint_crossing;

typedef struct band_strip {
    blend_strip strip;
    size_t face;       /* In the edit, or SSI_NO_INDEX while it has no edge. */
    double used[2];    /* The range of t that its edges cover. */
    edge_hit exits[2]; /* The smooth edges that its contacts cross into the next strip; or without an edge. */
    ARRAY_OF(joint_crossing) crossings; /* There. */
} band_strip;

typedef enum end_kind {
    END_CAP,    /* It runs on to the neighbouring faces. */
    END_MITRE,  /* It meets one other band. */
    END_CORNER, /* It meets several. */
    END_STOP,   /* Its neighbours go on almost straight, and a flat face closes it. */
    END_POINT   /* Its faces become tangent, so that it narrows to the vertex. */
} end_kind;

/* Unless it is a cap, the end's own edges lead from one contact to the other. */
typedef struct band_end {
    end_kind kind;
    size_t vertex;  /* Of the model. */
    size_t tips[2]; /* The vertices at which the contacts stop. */
    double t[2];    /* There, on the outermost strip. */

    /* Of a cap. */
    size_t cusp; /* The smooth edge beyond which the boundary of a support doubles back, or SSI_NO_INDEX. */
    edge_hit
        ties[2]; /* With a band, the end of a new edge from the vertex to a contact that meets no old one. */
} band_end;

/* The blend along a chain of tangent edges. */
typedef struct blend_band {
    ARRAY_OF(band_link) links; /* None in a band that a corner adds. */
    size_t edge;               /* That messages name, and whose source its faces get. */
    bool closed;
    double size, side; /* As in a roller. */
    double extent;     /* The size of the chain's box. */
    ARRAY_OF(band_strip *) strips;
    band_end ends[2];
    bool waits;    /* For a later round. */
    bool vanishes; /* The corners at its ends leave nothing of it. */
} blend_band;

/* An end of a band, as it arrives at its vertex. */
typedef struct arrival {
    blend_band *band;
    int end;
} arrival;

typedef ARRAY_OF(arrival) arrival_list;

/* The part of a ball between the sections at which some strips end. */
typedef struct ball_patch {
    vec3 centre;
    size_t face;
    size_t count;
    const arrival *arrivals;
} ball_patch;

typedef struct blend_context {
    model_edit edit;
    const ssi_model *model;
    arena *memory;
    double tolerance;
    bool chamfer;
    bool refused; /* The edit's error says why. */
    bool misused; /* The choice of edges is at fault, whatever their sizes. */

    double *sizes;              /* For each edge; 0 unless it is chosen. */
    size_t *first_end, *ends;   /* The ends of edges but seams at each vertex, as 2 edge + end. */
    unsigned char *convexities; /* One more than each edge's, once it is known. */
    blend_band **band_of;       /* For each edge. */
    ARRAY_OF(blend_band *) bands;
    ARRAY_OF(ball_patch) balls;

    hit_list cuts;
    ARRAY_OF(size_t) anchors;  /* The vertices of new edges. */
    ARRAY_OF(size_t) buried;   /* Old edges that lie under a blend, besides the chosen ones. */
    ARRAY_OF(size_t) contacts; /* New edges along which a blend meets its support. */
    bool *continued;           /* For each old edge: it was made longer. */
    double looseness;          /* The greatest gap that the input is known to leave in the result. */
} blend_context;

/* Records why a band cannot be made, and returns false. `face` is one of the model's that the reason ends by
 * naming, or SSI_NO_INDEX. */
bool ssi_blend_fail(blend_context *context, const blend_band *band, vec3 place, const char *reason,
                    size_t face);

ssi_convexity ssi_blend_convexity(blend_context *context, size_t edge);

/* Points that are nearer to a blend's boundary than this are on it, if they belong to this edge. */
double ssi_blend_snap(const blend_context *context, size_t edge);

/* Locates a point of a carrier against a face of a model. */
ssi_location ssi_blend_locate(blend_context *context, const ssi_face *face, vec3 point, double margin);

/* These return SSI_NO_INDEX when memory runs out. */

/* The vertex of new edges at a point. */
size_t ssi_blend_vertex(blend_context *context, vec3 point);

/* A new face on an analytic surface, whose normal at the point `on` is near to `normal`. */
size_t ssi_blend_add_face(blend_context *context, const blend_band *band, const ssi_analytic *surface,
                          vec3 on, vec3 normal);

/* The face of a strip, which is made to hold its section at t. */
size_t ssi_blend_strip_face(blend_context *context, const blend_band *band, band_strip *strip, double t);

/* Adds an edge. Without a curve, that is made from its shape. */
bool ssi_blend_add_edge(blend_context *context, edit_edge edge);

/* Adds the edge along a trace that has ended. */
bool ssi_blend_add_trace(blend_context *context, const blend_band *band, curve_trace *trace, edit_edge edge);

/* Gives a hit its vertex, if it has none. */
bool ssi_blend_place_hit(blend_context *context, edge_hit *hit);

bool ssi_blend_support(blend_context *context, size_t face, blend_support *support);

/* Gives a roller the faces of a link as its flanks. */
bool ssi_band_take_flanks(blend_context *context, const blend_band *band, size_t link, roller *tool);

/* As ssi_strip_start(), but refuses a strip that would pass through its axis. */
bool ssi_band_start_strip(blend_context *context, const blend_band *band, const roller *tool,
                          const roller_pose *pose, blend_strip *strip);

/* Appends a strip that has been begun to one end of a band. NULL when memory runs out. */
band_strip *ssi_band_add_strip(blend_context *context, blend_band *band, const blend_strip *strip, int end);

/* How far a point lies inside the wedge of a strip, along all of it; negative outside, though less so than it
 * may be. Its curved sides are moved out by `slack`. */
double ssi_wedge_depth(const blend_strip *strip, const strip_place *place, vec3 point, double slack);

/* The hits of the edges of a face on a strip. With a `side` of -1, those through which the boundary of the
 * blend may leave that face. Otherwise, those at which that contact crosses a smooth edge. */
bool ssi_blend_find_hits(blend_context *context, const blend_band *band, const blend_strip *strip,
                         size_t face, int side, hit_list *hits);

/* The point of an edge at a position, which may lie beyond its ends. Not finite if there is none. */
vec3 ssi_blend_edge_point(blend_context *context, size_t edge, double position);

/* Moves t to where a contact meets a field; or, unless `side` is -1, that contact of the field's strip. */
bool ssi_contact_meets(blend_context *context, blend_strip *strip, int contact, distance_field field,
                       int side, double *t);

/* Drops the outermost strip of a band if an end at t falls short of it, and says whether it did. */
bool ssi_band_retreat(const blend_context *context, arrival at, double t);

/* The ends of this round's bands at a vertex. */
bool ssi_blend_arrivals(blend_context *context, size_t vertex, arrival_list *arrivals);

/* Makes the right support of one arrival the left support of the next, by dropping outer strips of either. */
bool ssi_blend_share_support(blend_context *context, arrival first, arrival second);

/* Orders arrivals so that the right support of each is the left support of the next. */
bool ssi_blend_order_arrivals(blend_context *context, arrival_list *arrivals);

/* Makes a contact, on the left (hand 0) or right of an arrival, stop at a vertex, which may be SSI_NO_INDEX
 * for lack of memory. */
bool ssi_blend_stop_contact(blend_context *context, arrival at, int hand, double t, size_t vertex);

/* Adds the edge between two vertices in which the field of a face meets the strip of an arrival, starting
 * near t. With `onward`, it runs from the left of the arrival to its right. */
bool ssi_blend_draw_across(blend_context *context, distance_field field, size_t face, arrival at, double t,
                           const size_t ends[2], bool onward);

/* The stages. */
bool ssi_blend_form_bands(blend_context *context);
bool ssi_blend_plant_seed(blend_context *context, blend_band *band);
bool ssi_blend_roll(blend_context *context, blend_band *band);
bool ssi_blend_prepare_cap(blend_context *context, arrival at);
bool ssi_blend_close_mitre(blend_context *context, arrival_list *pair);
/* For the two arrivals of a mitre, and where their outer contacts meet the third edge. If the ball cannot
 * roll round that, nothing changes, and *rolled is false. */
bool ssi_blend_roll_round(blend_context *context, const arrival pair[2], edge_hit hits[2], bool *rolled);
bool ssi_blend_close_balls(blend_context *context);
bool ssi_blend_close_facet(blend_context *context, arrival_list *arrivals);
bool ssi_blend_walk(blend_context *context, blend_band *band);
bool ssi_blend_cut_edges(blend_context *context);
bool ssi_blend_zip(blend_context *context);
bool ssi_blend_check(blend_context *context, const ssi_model *result);

/* In widths of a strip: how far it may run on to find the faces that cap it, as at a corner of 3 degrees. */
#define CAP_OVERRUN 20.0

static inline size_t link_face(const blend_context *context, band_link link, int side)
{
    return context->edit.edges.items[link.edge].faces[side != link.reversed];
}

static inline size_t link_vertex(const blend_context *context, band_link link, int end)
{
    return context->edit.edges.items[link.edge].ends[end != link.reversed];
}

static inline vec3 link_tangent(const blend_context *context, band_link link, double share)
{
    const ssi_spline *curve = &context->model->edges[link.edge].curve;
    const vec3 tangent =
        unit(spline_tangent(curve, curve_parameter(curve, link.reversed ? 1 - share : share)));
    return scale(tangent, link.reversed ? -1 : 1);
}

static inline vec3 vertex_point(const blend_context *context, size_t vertex)
{
    return context->edit.vertices.items[vertex];
}

static inline band_strip *outer_strip(const blend_band *band, int end)
{
    return band->strips.items[end ? band->strips.count - 1 : 0];
}

static inline band_end *end_of(arrival at)
{
    return &at.band->ends[at.end];
}

static inline blend_strip *arrival_strip(arrival at)
{
    return &outer_strip(at.band, at.end)->strip;
}

/* The side of its band that is on the left (hand 0) or right of an arrival. */
static inline int arrival_side(arrival at, int hand)
{
    return at.end ? hand : !hand;
}

static inline const blend_support *arrival_support(arrival at, int hand)
{
    return &arrival_strip(at)->tool.supports[arrival_side(at, hand)];
}

/* The link with which an arrival comes to its vertex, and its face on one hand. */
static inline band_link arrival_link(arrival at)
{
    return at.band->links.items[at.end ? at.band->links.count - 1 : 0];
}

static inline size_t arrival_face(const blend_context *context, arrival at, int hand)
{
    return link_face(context, arrival_link(at), arrival_side(at, hand));
}

static inline vec3 contact_at(arrival at, int hand, double t)
{
    return ssi_strip_section(arrival_strip(at), t).contacts[arrival_side(at, hand)];
}

/* The edge at an index of the context's `ends`, as it leaves its vertex. */
static inline band_link outgoing_link(const blend_context *context, size_t index)
{
    return (band_link){context->ends[index] / 2, context->ends[index] % 2 == 1};
}

/* How far a parameter lies beyond another, towards an end of a strip. On one that turns, it is less than a
 * turn, and at least -`slack`. */
static inline double strip_ahead(const blend_strip *strip, double from, double t, int end, double slack)
{
    const double ahead = end ? t - from : from - t;
    return strip->motion == STRIP_TURNS ? ahead - FULL_TURN * floor((ahead + slack) / FULL_TURN) : ahead;
}

static inline bool blend_goes_on(blend_context *context)
{
    return !context->memory->failed && watch_goes_on(&context->edit.hook, 16);
}

#endif
