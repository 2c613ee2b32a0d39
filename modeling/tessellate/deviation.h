/* Measuring a face's surface: how large a triangle may be, and how far a given one lies from it. */
#ifndef SSI_MODELING_TESSELLATE_DEVIATION_H
#define SSI_MODELING_TESSELLATE_DEVIATION_H

#include "kernel/mesh/delaunay.h"
#include "kernel/surface/analytic.h"
#include "ssi/model.h"

/* Samples may miss the worst place of a triangle by a little, so what they find is raised by this factor. */
#define DEVIATION_MARGIN 1.04

/* A face's surface, and what is known of it beforehand. Positions are relative to the surface's origin. */
typedef struct face_surface {
    const ssi_surface *surface;
    const analytic_form *form; /* NULL unless distances have a closed form. */
    double domain[2][2];       /* Of the face. */
    double chord;
    double size;      /* Of the face. */
    double shortest;  /* No curvature asks for a shorter edge. */
    double axis_side; /* On a turned analytic surface: the sign of the profile's radius in this face. */
    bool creased;     /* A crease runs through the domain. */
    int span[2];      /* Of the last evaluation. */
} face_surface;

/* A point of the surface. */
typedef struct spot {
    double uv[2];
    vec3 point;
    vec3 normal;
    metric size; /* In which an edge of length 1 just meets the chord tolerance. */
    int pole;    /* On a pole: the direction along which the point does not move. Otherwise NONE. */
} spot;

typedef struct reading {
    double distance;   /* The greatest that was found, with the margin. */
    double weights[3]; /* The barycentric coordinates of that place. */
    double alignment;  /* The mean cosine of the angle between the triangle and the surface. */
} reading;

face_surface ssi_face_surface_create(const ssi_face *face, double chord);

static inline bool face_surface_is_flat(const face_surface *surface)
{
    return surface->form && surface->form->type == SSI_PLANE;
}

/* A box of the surface's domain, by its first and last joint in each direction. */
typedef struct joint_window {
    int joints[2][2];
} joint_window;

/* The window that reaches from a point to the nearest creases. */
joint_window ssi_crease_window(const face_surface *surface, const double uv[2]);

/* Evaluates at the nearest place in a window, on its inner side; NULL is the whole domain. */
void ssi_face_surface_evaluate(face_surface *surface, const joint_window *window, const double uv[2],
                               int order, surface_jet *jet);

spot ssi_face_surface_spot(face_surface *surface, const double uv[2]);

/* The joint of the crease inside the face's domain on which one parameter has this value, or NONE. */
int ssi_crease_at(const face_surface *surface, int direction, double at);

/* Whether a coordinate that moves from one value to another leaves a place beside a crease and reaches that
 * crease. If so, `at` receives the first such crease, or `to` if that lies on it. */
bool ssi_reaches_crease(const face_surface *surface, int direction, double from, double to, double *at);

/* Measures a triangle whose corners may be moved by `gaps`. It stops at the first distance beyond `limit`. */
reading ssi_triangle_deviation(face_surface *surface, const spot *const corners[3], const double gaps[3],
                               double limit);

#endif
