/* A face made ready for many pairs: its surface cropped to it, and its edges under a tree. */
#ifndef SSI_MODELING_SURVEY_VIEW_H
#define SSI_MODELING_SURVEY_VIEW_H

#include "kernel/base/box_tree.h"
#include "kernel/brep/model.h"
#include "kernel/surface/analytic.h"
#include "modeling/survey/survey.h"

/* A curve with what makes it quick to intersect. */
typedef struct boxed_curve {
    const ssi_spline *spline;
    box3 box;
    bool straight; /* A segment, at a constant speed. */
} boxed_curve;

/* An edge of a face; a seam is listed once. */
typedef struct rim_edge {
    size_t index;
    const ssi_edge *edge;
    boxed_curve curve;
    double reach; /* A curve that meets the edge's p-curve passes this near to its 3D curve. */
    bool seam;
} rim_edge;

typedef struct face_view {
    const ssi_model *model;
    const ssi_face *face; /* NULL for the plane of a section, which has no rim. */
    size_t index;
    const ssi_surface *surface; /* With nets. NULL if it could not be given any. */
    bool analytic;
    analytic_form form; /* Its centre is in model coordinates. */
    box3 box;
    const rim_edge *rim;
    box_tree rim_tree;
} face_view;

static inline bool view_is_whole(const face_view *view)
{
    return !view->face || view->face->whole;
}

static inline bool view_is_plane(const face_view *view)
{
    return view->analytic && view->form.type == SSI_PLANE;
}

static inline bool view_holds(const face_view *view, const double uv[2])
{
    return view_is_whole(view) || ssi_face_locate(view->face, uv, NULL) != SSI_OUTSIDE;
}

boxed_curve ssi_boxed_curve(const ssi_spline *spline, double tolerance);

/* `surface` is the face's own or its fitted twin, or NULL. False when memory runs out. */
bool ssi_view_of_face(arena *memory, const ssi_model *model, size_t index, const ssi_surface *surface,
                      double tolerance, face_view *view);

face_view ssi_view_of_plane(const ssi_surface *plane, size_t index);

/* The place at parameter t of an edge. `uv`, a point near it, chooses between the two uses of a seam. */
face_spot ssi_view_spot(const face_view *view, const rim_edge *rim, double t, const double uv[2]);

/* The nearest edge within `reaches` times its own reach of a point, with the parameter there; or NULL. */
const rim_edge *ssi_view_edge_near(const face_view *view, vec3 point, double reaches, double *t);

bool ssi_view_uses_edge(const face_view *view, const ssi_edge *edge);

/* False only if the surface is farther than `reach` from the point. Exact for an endless analytic surface. */
bool ssi_view_may_reach(const face_view *view, vec3 point, double reach);

/* False only if the face has no point in a box of its parameters. */
bool ssi_view_may_enter(const face_view *view, const double box[2][2]);

#endif
