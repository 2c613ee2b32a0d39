/* The topology of a model. */
#include "exchange/step/caps.h"
#include "exchange/step/corners.h"
#include "exchange/step/shape_pcurves.h"
#include "exchange/step/step.h"
#include "exchange/step/writer.h"
#include "kernel/base/union_find.h"

typedef struct written_surface {
    size_t id;
    step_parameter_map map;
} written_surface;

typedef struct model_writer {
    step_writer *writer;
    const ssi_model *model;
    step_corners corners;
    size_t plane_context; /* Of p-curves. */
    size_t *vertices,
        *edges; /* The numbers of the cones' vertices and of the edges, or 0 until they are written. */
    written_surface *surfaces; /* One for each face: readers match p-curves to faces by their surfaces. */
} model_writer;

static size_t put_point(model_writer *out, size_t vertex)
{
    const size_t point =
        ssi_step_put_point(out->writer, vec3_load(ssi_model_vertex(out->model, vertex)->xyz));
    return ssi_step_put(out->writer, "VERTEX_POINT('',%#)", point);
}

static size_t put_vertex(model_writer *out, size_t edge, int end)
{
    size_t *id = &out->vertices[set_of(out->corners.cones, 2 * edge + (size_t)end)];
    if (*id == 0)
        *id = put_point(out, end ? out->model->edges[edge].end : out->model->edges[edge].start);
    return *id;
}

static const vec3 *shifts_of(const model_writer *out, const ssi_edge *edge)
{
    return out->corners.shifts + 2 * (edge - out->model->edges);
}

/* The curve of an edge, or with a face, a p-curve on it. */
static size_t put_shifted(model_writer *out, const ssi_edge *edge, const ssi_face *face, ssi_spline spline)
{
    (void)ssi_step_shift_spline(&out->writer->memory, shifts_of(out, edge), face, &spline);
    return ssi_step_put_spline(out->writer, NULL, &spline,
                               face ? &out->surfaces[face - out->model->faces].map : NULL);
}

static size_t put_pcurve(model_writer *out, const ssi_edge *edge, const ssi_edge_use *use)
{
    const ssi_coedge *coedge = &ssi_model_face(out->model, use->face)->loops[use->loop].coedges[use->coedge];
    const written_surface *surface = &out->surfaces[use->face];
    const ssi_face *face = &out->model->faces[use->face];
    ssi_spline pcurve = coedge->pcurve;
    if (edge->shape)
        (void)ssi_step_pcurve_of_shape(&out->writer->memory, edge, face->surface, &pcurve);
    const size_t curve = put_shifted(out, edge, face, pcurve);
    const size_t holder =
        ssi_step_put(out->writer, "DEFINITIONAL_REPRESENTATION('',(%#),%#)", curve, out->plane_context);
    return ssi_step_put(out->writer, "PCURVE('',%#,%#)", surface->id, holder);
}

static bool is_plane(const ssi_definition *definition)
{
    return definition->type == SSI_DEFINITION_ANALYTIC && definition->analytic.type == SSI_PLANE;
}

/* Readers project anything onto a plane. */
static size_t put_edge_geometry(model_writer *out, const ssi_edge *edge)
{
    const ssi_shape shape = edge->shape ? ssi_step_shift_shape(edge, shifts_of(out, edge))
                                        : (ssi_shape){SSI_SHAPE_NONE, .radius = 0};
    const size_t curve =
        edge->shape ? ssi_step_put_shape(out->writer, &shape) : put_shifted(out, edge, NULL, edge->curve);
    size_t pcurves[2];
    step_ids list = {pcurves, 0, 2};
    for (size_t i = 0; i < edge->use_count && edge->use_count <= 2; ++i) {
        if (!is_plane(ssi_model_face(out->model, edge->uses[i].face)->definition))
            pcurves[list.count++] = put_pcurve(out, edge, &edge->uses[i]);
    }
    if (list.count == 0)
        return curve;
    const bool seam = list.count == 2 && edge->uses[0].face == edge->uses[1].face;
    if (seam && model_coedge(out->model, edge->uses[0])->reversed) {
        const size_t against = pcurves[0];
        pcurves[0] = pcurves[1];
        pcurves[1] = against;
    }
    return ssi_step_put(out->writer, "%t_CURVE(%s,%#,%l,.CURVE_3D.)", seam ? "SEAM" : "SURFACE",
                        edge->shape ? NULL : STEP_SAME_PARAMETER, curve, &list);
}

static size_t put_edge(model_writer *out, size_t index)
{
    if (out->edges[index] == 0) {
        const ssi_edge *edge = ssi_model_edge(out->model, index);
        const size_t start = put_vertex(out, index, 0), end = put_vertex(out, index, 1);
        out->edges[index] = ssi_step_put(out->writer, "EDGE_CURVE('',%#,%#,%#,.T.)", start, end,
                                         put_edge_geometry(out, edge));
    }
    return out->edges[index];
}

/* Where a loop runs along a seam to a pole and straight back, it starts on the way back. OpenCASCADE takes
 * the two uses for a slit if they follow each other, and then picks the wrong side of what is left. */
static size_t first_coedge(const ssi_loop *loop)
{
    const size_t turn = ssi_step_turning_pole(loop);
    return turn == SSI_NO_INDEX ? 0 : turn + 1;
}

/* STEP has no edges along poles. */
static size_t put_loop(model_writer *out, const ssi_loop *loop)
{
    step_ids coedges = {0};
    const size_t first = first_coedge(loop);
    for (size_t i = 0; i < loop->count; ++i) {
        const ssi_coedge *coedge = &loop->coedges[(first + i) % loop->count];
        if (coedge->edge != SSI_NO_INDEX)
            step_push(out->writer, &coedges,
                      ssi_step_put(out->writer, "ORIENTED_EDGE('',*,*,%#,%b)", put_edge(out, coedge->edge),
                                   !coedge->reversed));
    }
    if (coedges.count == 0)
        return ssi_step_put(out->writer, "VERTEX_LOOP('',%#)", put_point(out, loop->coedges[0].start));
    return ssi_step_put(out->writer, "EDGE_LOOP('',%l)", &coedges);
}

/* A model's loops run round Su x Sv and STEP's round the face's normal, so one flag serves both. */
static size_t put_face(model_writer *out, size_t index, bool turned)
{
    const ssi_face *face = ssi_model_face(out->model, index);
    const bool same_sense = face->reversed == turned;
    step_ids bounds = {0};
    watch_progress(out->writer->contents->hook, index, ssi_model_face_count(out->model));
    const step_bounds *loops = &out->corners.bounds[index];
    for (size_t i = 0; i < loops->count; ++i)
        step_push(out->writer, &bounds,
                  ssi_step_put(out->writer, "FACE_%tBOUND('',%#,%b)", i == 0 ? "OUTER_" : "",
                               put_loop(out, &loops->items[i]), same_sense));
    return ssi_step_put(out->writer, "%t(%s,%l,%#,%b)",
                        step_face_is_advanced(face) ? "ADVANCED_FACE" : "FACE_SURFACE", face->name, &bounds,
                        out->surfaces[index].id, same_sense);
}

static size_t put_shell(model_writer *out, size_t index, bool turned)
{
    const ssi_shell *shell = ssi_model_shell(out->model, index);
    step_ids faces = {0};
    for (size_t i = 0; i < shell->face_count; ++i)
        step_push(out->writer, &faces, put_face(out, shell->first_face + i, turned));
    return ssi_step_put(out->writer, "%t_SHELL('',%l)", shell->solid != SSI_NO_INDEX ? "CLOSED" : "OPEN",
                        &faces);
}

/* A void is written as the shell of its own volume, and then reversed. */
static size_t put_solid(model_writer *out, const ssi_solid *solid)
{
    const size_t outer = put_shell(out, solid->first_shell, false);
    if (solid->shell_count == 1)
        return ssi_step_put(out->writer, "MANIFOLD_SOLID_BREP(%s,%#)", solid->name, outer);
    step_ids voids = {0};
    for (size_t i = 1; i < solid->shell_count; ++i)
        step_push(out->writer, &voids,
                  ssi_step_put(out->writer, "ORIENTED_CLOSED_SHELL('',*,%#,.F.)",
                               put_shell(out, solid->first_shell + i, true)));
    return ssi_step_put(out->writer, "BREP_WITH_VOIDS(%s,%#,%l)", solid->name, outer, &voids);
}

void ssi_step_put_model(step_writer *writer, const ssi_model *model, step_ids *solids, step_ids *sheets)
{
    model_writer out = {
        .writer = writer,
        .model = model,
        .vertices = ssi_arena_take_zeroed(&writer->memory, 2 * ssi_model_edge_count(model), sizeof(size_t)),
        .edges = ssi_arena_take_zeroed(&writer->memory, ssi_model_edge_count(model), sizeof(size_t)),
        .surfaces = ssi_arena_take(&writer->memory, ssi_model_face_count(model), sizeof(written_surface))};
    if (!out.vertices || !out.edges || !out.surfaces ||
        !ssi_step_study_corners(model, &writer->memory, &out.corners))
        return;
    out.plane_context =
        ssi_step_put(writer, "(GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() "
                             "REPRESENTATION_CONTEXT('',''))");
    for (size_t i = 0; i < ssi_model_face_count(model); ++i)
        out.surfaces[i].id = ssi_step_put_surface(writer, ssi_model_face(model, i), &out.surfaces[i].map);
    for (size_t i = 0; i < ssi_model_solid_count(model); ++i)
        step_push(writer, solids, put_solid(&out, ssi_model_solid(model, i)));
    for (size_t i = 0; i < ssi_model_shell_count(model); ++i) {
        const ssi_shell *shell = ssi_model_shell(model, i);
        if (shell->solid == SSI_NO_INDEX && shell->face_count > 0)
            step_push(writer, sheets,
                      ssi_step_put(writer, "SHELL_BASED_SURFACE_MODEL('',(%#))", put_shell(&out, i, false)));
    }
}
