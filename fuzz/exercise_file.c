#include "fuzz/exercise.h"
#include "ssi/exchange.h"

#include <math.h>
#include <string.h>

static void check_loop(outcome *seen, const ssi_model *model, const ssi_loop *loop)
{
    ssi_exercise_require(seen, loop->count > 0, "a loop has coedges");
    for (size_t i = 0; i < loop->count; ++i) {
        const ssi_coedge *coedge = &loop->coedges[i];
        ssi_exercise_require(seen, coedge->edge == SSI_NO_INDEX || ssi_model_edge(model, coedge->edge),
                             "a coedge's edge exists");
        ssi_exercise_require(seen, ssi_model_vertex(model, coedge->start), "a coedge's vertex exists");
        ssi_exercise_require(seen, coedge->end == loop->coedges[(i + 1) % loop->count].start,
                             "a loop is closed");
        for (size_t k = 0; k < 2 * coedge->pcurve.count; ++k)
            ssi_exercise_require(seen, isfinite(coedge->pcurve.points[k]), "a p-curve is finite");
    }
}

static void check_model(outcome *seen, const ssi_model *model)
{
    for (size_t i = 0; i < ssi_model_vertex_count(model); ++i) {
        const ssi_vertex *vertex = ssi_model_vertex(model, i);
        ssi_exercise_require(seen,
                             isfinite(vertex->xyz[0] + vertex->xyz[1] + vertex->xyz[2] + vertex->tolerance),
                             "a vertex is finite");
    }
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i) {
        const ssi_edge *edge = ssi_model_edge(model, i);
        ssi_exercise_require(seen, isfinite(edge->tolerance), "an edge's tolerance is finite");
        for (size_t k = 0; k < 3 * edge->curve.count; ++k)
            ssi_exercise_require(seen, isfinite(edge->curve.points[k]), "an edge is finite");
    }
    for (size_t i = 0; i < ssi_model_face_count(model); ++i) {
        const ssi_face *face = ssi_model_face(model, i);
        ssi_exercise_evaluate(seen, face->surface, true);
        ssi_exercise_require(seen, face->loop_count > 0, "a face has a loop");
        for (size_t k = 0; k < face->loop_count; ++k)
            check_loop(seen, model, &face->loops[k]);
        for (int k = 0; k < 3; ++k)
            ssi_exercise_require(seen, isfinite(face->high[k] - face->low[k]), "a face's box is finite");
    }
    /* A file may hold a solid that is not closed, so only the check's own conduct counts. */
    ssi_error error = {0};
    outcome verdict = {0};
    (void)ssi_exercise_call(&verdict, ssi_model_check(model, &error), &error);
    ssi_exercise_require(seen, !verdict.breach, verdict.breach);
}

static void check_mesh(outcome *seen, const ssi_mesh *mesh)
{
    ssi_mesh_measures measures = {0};
    ssi_exercise_require(seen, ssi_mesh_measure(mesh, NULL, &measures, NULL) == SSI_OK,
                         "a mesh has measures");
    ssi_exercise_require(seen, isfinite(measures.area + measures.volume), "a mesh's measures are finite");
}

static void check_warning(void *seen, const char *message)
{
    ssi_exercise_require(seen, message[0] && !strpbrk(message, "\n\r\033"), "a warning is one plain line");
}

outcome ssi_exercise_file(const char *path)
{
    outcome seen = {0};
    ssi_error error = {0};
    ssi_document *document = NULL;
    const ssi_options options = {.size = sizeof options, .user = &seen, .warn = check_warning};
    if (!ssi_exercise_call(&seen, ssi_document_read(path, &options, &document, &error), &error)) {
        ssi_exercise_require(&seen, !document, "a refusal gives no document");
        return seen;
    }
    if (ssi_document_mesh(document))
        check_mesh(&seen, ssi_document_mesh(document));
    if (ssi_document_model(document))
        check_model(&seen, ssi_document_model(document));
    ssi_model *model = NULL;
    if (ssi_document_surface_count(document) > 0 &&
        ssi_exercise_call(&seen, ssi_document_create_model(document, NULL, &model, &error), &error))
        check_model(&seen, model);
    ssi_model_free(model);
    ssi_document_free(document);
    return seen;
}
