/* Tracks: the kinds of curve that the marcher can follow, and stations, the points that it stops at. */
#ifndef SSI_MARCH_TRACK_H
#define SSI_MARCH_TRACK_H

#include "fitting/fit.h"
#include "ssi/pair/site.h"

typedef struct station {
    fit_sample sample; /* The point, then the four parameters. */
    int span[PARAMETERS];
    double per_length[PARAMETERS]; /* The most that each parameter changes over a unit of length. */
    double slope;
    double slope_rate; /* Along the curve. */
    double curvature;  /* Of the gap, across the curve. */
    double gap;        /* What a contact is judged by: zero on an exact curve. */
    double half_gap;   /* The distance from the point to either surface. */
    bool exact;        /* The curve is defined here to well within the tolerance. */
} station;

typedef enum track_kind {
    TRACK_CROSSING, /* The surfaces cross. */
    TRACK_STRAIGHT, /* A straight line in one surface's domain, such as a border. */
    TRACK_VALLEY,   /* The floor of a valley of the gap. */
    TRACK_BAND      /* The middle of a strip of contact that is too flat to have a floor. */
} track_kind;

typedef struct track track;

struct track {
    track_kind kind;
    /* Moves a station that holds a guess onto the curve, and fills it in. If `fixed` is not -1, that
     * parameter must stay; a track that cannot do so fails. */
    bool (*settle)(job *task, const track *course, int fixed, station *stop);
    /* How far a point, with its site evaluated to first order, is beside the curve. May be NULL. */
    double (*stray)(job *task, site *where, vec3 point);
    roaming roam;
    double sense; /* 1, or -1 for the other way. */
    int line;     /* The parameter that a straight track keeps fixed, or -1. */
    int side;     /* A straight track's surface, and its direction in that domain. */
    double direction[2];
};

static inline vec3 station_point(const station *stop)
{
    return vec3_load(stop->sample.value);
}

static inline vec3 station_tangent(const station *stop)
{
    return vec3_load(stop->sample.first);
}

static inline double station_reach(const job *task, const station *stop)
{
    return ssi_contact_reach(task, stop->slope, stop->curvature);
}

place ssi_station_place(const station *stop);

/* Sets a sample's point and parameters, and leaves its derivatives. */
void ssi_sample_place(fit_sample *sample, const place *at, vec3 xyz);

/* A station that holds only a guess. */
station ssi_station_guess(const place *at, vec3 heading);

/* Fills in a station from the curve's point, unit tangent and curvature vector. */
void ssi_station_fill(station *stop, const site *where, vec3 point, vec3 tangent, vec3 curvature);

/* The guess at distance h along the osculating parabola. */
station ssi_station_ahead(const station *from, double h);

/* What the fitter needs to sample and judge a stretch of a track. */
typedef struct gauge {
    job *task;
    const track *course;
    const station *near; /* Gives the spans, and the width of a band. */
    double half_gap;     /* The part of the deviation that no fit can remove. */
    bool strict;         /* Distance from the curve itself counts too, not just from the surfaces. */
    fit_source source;
} gauge;

/* Prepares for stretches between the special lines round `span`. The gauge must not move afterwards. */
void ssi_gauge_begin(gauge *judge, job *task, const track *course, const station *near);

/* Aims at a stretch that ends this far from the surfaces. */
void ssi_gauge_aim(gauge *judge, double half_gap, bool strict, bool smooth);

#endif
