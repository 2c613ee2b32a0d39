/* Whether a model keeps its promises. */
#include "kernel/base/error.h"
#include "kernel/brep/build/builder.h"

static ssi_status fail_at(const ssi_model *model, const ssi_face *face, const ssi_coedge *coedge,
                          const char *fault, ssi_error *error)
{
    const ssi_edge *edge = ssi_model_edge(model, coedge->edge);
    const vec3 place = edge ? curve_point(&edge->curve, curve_parameter(&edge->curve, 0.5))
                            : vec3_load(model->vertices[coedge->start].xyz);
    ssi_fail_at(error, SSI_BAD_INPUT, place, "%s at (%.9g, %.9g, %.9g)", fault, place.x, place.y, place.z);
    return ssi_blame_face(face->name, face->source, error);
}

/* What is wrong with a coedge and its joint to the next, or NULL. */
static const char *coedge_fault(const ssi_model *model, const ssi_coedge *coedge, const ssi_coedge *next)
{
    const double *from = coedge_corner(coedge, 1);
    const double *to = coedge_corner(next, 0);
    if (coedge->end != next->start)
        return "a loop is not closed";
    if (from[0] != to[0] || from[1] != to[1])
        return "a loop is not closed in the domain";
    const ssi_edge *edge = ssi_model_edge(model, coedge->edge);
    if (!edge)
        return coedge->start == coedge->end ? NULL : "a pole has two vertices";
    if ((coedge->reversed ? edge->end : edge->start) != coedge->start ||
        (coedge->reversed ? edge->start : edge->end) != coedge->end)
        return "a loop and its edge disagree on their vertices";
    return NULL;
}

ssi_status ssi_face_check_loops(const ssi_model *model, size_t index, ssi_error *error)
{
    const ssi_face *face = &model->faces[index];
    for (size_t l = 0; l < face->loop_count; ++l) {
        const ssi_loop *loop = &face->loops[l];
        for (size_t c = 0; c < loop->count; ++c) {
            const char *fault = coedge_fault(model, &loop->coedges[c], &loop->coedges[(c + 1) % loop->count]);
            if (fault)
                return fail_at(model, face, &loop->coedges[c], fault, error);
        }
    }
    return SSI_OK;
}

ssi_status ssi_face_check_pairing(const ssi_model *model, size_t index, ssi_error *error)
{
    const ssi_face *face = &model->faces[index];
    const ssi_coedge *unpaired =
        model->shells[face->shell].solid == SSI_NO_INDEX ? NULL : ssi_face_unpaired_coedge(model, index);
    if (!unpaired)
        return SSI_OK;
    return fail_at(model, face, unpaired,
                   model->edges[unpaired->edge].use_count % 2 ? "the solid is open along an edge"
                                                              : "two faces use an edge in the same sense",
                   error);
}

ssi_status ssi_model_check(const ssi_model *model, ssi_error *error)
{
    if (!model)
        return ssi_fail(error, SSI_BAD_INPUT, "model: is NULL");
    for (size_t i = 0; i < model->face_count; ++i)
        if (ssi_face_check_loops(model, i, error) != SSI_OK ||
            ssi_face_check_pairing(model, i, error) != SSI_OK)
            return SSI_BAD_INPUT;
    for (size_t i = 0; i < model->shell_count; ++i) {
        const ssi_solid *solid = ssi_model_solid(model, model->shells[i].solid);
        if (!solid || ssi_shell_faces_outward(model, i))
            continue;
        const ssi_face *face = &model->faces[model->shells[i].first_face];
        return fail_at(model, face, face->loops[0].coedges,
                       solid->first_shell == i ? "its shell faces into the solid"
                                               : "its void faces into the solid",
                       error);
    }
    return ssi_report(error, SSI_OK);
}
