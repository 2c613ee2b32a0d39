#include "modeling/inspect/inspect.h"

void ssi_edge_normals(const ssi_model *model, size_t edge, double t, vec3 normals[2])
{
    for (size_t i = 0; i < 2; ++i) {
        const ssi_edge_use use = model->edges[edge].uses[i];
        double uv[2];
        ssi_spline_evaluate(&model_coedge(model, use)->pcurve, t, uv, NULL);
        normals[!model_use_is_forward(model, use)] = ssi_face_normal(&model->faces[use.face], uv);
    }
}

double ssi_edge_bend(const ssi_model *model, size_t edge, double t)
{
    vec3 normals[2] = {0};
    ssi_edge_normals(model, edge, t, normals);
    const vec3 turn = cross(normals[0], normals[1]);
    return copysign(atan2(norm(turn), dot(normals[0], normals[1])),
                    dot(turn, spline_tangent(&model->edges[edge].curve, t)));
}

ssi_convexity ssi_edge_convexity(const ssi_model *model, size_t edge)
{
    static const double shares[] = {0.1, 0.5, 0.9};
    const ssi_edge *own = model ? ssi_model_edge(model, edge) : NULL;
    if (!own || own->use_count != 2 ||
        model_use_is_forward(model, own->uses[0]) == model_use_is_forward(model, own->uses[1]))
        return SSI_EDGE_UNPAIRED;
    const ssi_spline *curve = &own->curve;
    bool convex = false;
    bool concave = false;
    for (size_t span = curve->degree; span < curve->count; ++span)
        for (size_t i = 0; curve_has_span(curve, span) && i < sizeof shares / sizeof *shares; ++i) {
            const double *knots = curve->knots + span;
            const double bend = ssi_edge_bend(model, edge, knots[0] + shares[i] * (knots[1] - knots[0]));
            convex = convex || bend > SMOOTH_ANGLE;
            concave = concave || bend < -SMOOTH_ANGLE;
        }
    if (convex)
        return concave ? SSI_EDGE_MIXED : SSI_EDGE_CONVEX;
    return concave ? SSI_EDGE_CONCAVE : SSI_EDGE_SMOOTH;
}
