#include "exchange/view/describe.h"

#include "kernel/curve/spline.h"
#include "ssi/inspect.h"

#include <math.h>
#include <string.h>

/* A point of an edge is rounded to about this share of the edge's size. */
static const double POINT_PRECISION = 1e-6;

void ssi_view_append_summary(const ssi_model *model, byte_buffer *contents)
{
    const size_t solids = ssi_model_solid_count(model), faces = ssi_model_face_count(model);
    if (solids > 0)
        ssi_buffer_print(contents, "%zu solid%s, ", solids, solids == 1 ? "" : "s");
    ssi_buffer_print(contents, "%zu face%s, %s %.7g", faces, faces == 1 ? "" : "s",
                     solids > 0 ? "volume" : "area",
                     solids > 0 ? ssi_model_volume(model) : ssi_model_area(model));
}

bool ssi_view_has_two_operands(const ssi_model *model)
{
    for (size_t i = 0; i < ssi_model_face_count(model); ++i) {
        if (ssi_model_face(model, i)->operand == 1)
            return true;
    }
    return false;
}

/* A blend is known by its name, which also survives in a file. */
const char *ssi_view_origin(const ssi_face *face, bool two_operands)
{
    if (two_operands && face->operand != SSI_NO_INDEX)
        return face->operand == 0 ? "from A" : "from B";
    if (strcmp(face->name, "fillet") == 0 || strcmp(face->name, "chamfer") == 0)
        return face->name;
    return two_operands ? "new" : "original";
}

bool ssi_view_is_seam(const ssi_edge *edge)
{
    return edge->use_count == 2 && edge->uses[0].face == edge->uses[1].face;
}

void ssi_view_append_edge(const ssi_model *model, size_t index, byte_buffer *contents)
{
    static const char *const words[] = {[SSI_EDGE_SMOOTH] = "smooth ",
                                        [SSI_EDGE_CONVEX] = "convex ",
                                        [SSI_EDGE_CONCAVE] = "concave ",
                                        [SSI_EDGE_MIXED] = "convex and concave ",
                                        [SSI_EDGE_UNPAIRED] = ""};
    const ssi_shape *shape = ssi_model_edge(model, index)->shape;
    ssi_buffer_print(contents, "edge %zu: %s%s", index, words[ssi_edge_convexity(model, index)],
                     shape ? ssi_shape_type_name(shape->type) : "spline");
}

void ssi_view_append_edge_point(const ssi_edge *edge, byte_buffer *contents)
{
    const ssi_spline *curve = &edge->curve;
    const double step = pow(10, floor(log10(POINT_PRECISION * box_diagonal(ssi_spline_box(curve)))));
    double point[3];
    ssi_spline_evaluate(curve, (curve->knots[curve->degree] + curve->knots[curve->count]) / 2, point, NULL);
    for (size_t i = 0; i < 3; ++i) {
        const double rounded = round(point[i] / step) * step + 0.0; /* The sum has no negative zero. */
        ssi_buffer_print(contents, "%s%.15g", i > 0 ? "," : "", isfinite(rounded) ? rounded : point[i]);
    }
}
