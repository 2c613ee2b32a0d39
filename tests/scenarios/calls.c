#include "tests/scenarios/calls.h"

#include <string.h>

static const double PLANES[] = {0.01, 0.02, 1, 0, 1, 0, 0, -0.1, 0, 1, 0, 0};
static const double POINT[3] = {0.1, 0.2, 0.7};

ssi_status create_surface(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_surface_create(&given->a.definition, options, stale(&out->surface), &out->error);
}

ssi_status create_procedural(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_surface_create_procedural(&given->a.procedural, options, stale(&out->surface), &out->error);
}

ssi_status create_offset(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_surface_create_offset(given->a.surface, 0.001, options, stale(&out->surface), &out->error);
}

ssi_status intersect(const scene *given, const ssi_options *options, outcome *out)
{
    ssi_options with_polylines = *options;
    with_polylines.optimisation_tolerance = 1e-3;
    return ssi_intersect(given->a.surface, given->b.surface, &with_polylines, stale(&out->result),
                         &out->error);
}

ssi_status self_intersect(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_self_intersect(given->a.surface, options, stale(&out->result), &out->error);
}

ssi_status section(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_section(given->a.surface, PLANES, options, stale(&out->result), &out->error);
}

static ssi_status triangulated(ssi_curve_form form, const scene *given, const ssi_options *options,
                               outcome *out)
{
    ssi_options coarse = *options;
    coarse.search_tolerance = given->a.size == LARGE ? 0 : 0.02;
    return ssi_intersect_triangulated(given->a.surface, given->b.surface, form, &coarse, stale(&out->result),
                                      &out->error);
}

ssi_status triangulated_splines(const scene *given, const ssi_options *options, outcome *out)
{
    return triangulated(SSI_CURVES_SPLINE, given, options, out);
}

ssi_status triangulated_lines(const scene *given, const ssi_options *options, outcome *out)
{
    return triangulated(SSI_CURVES_LINEAR, given, options, out);
}

ssi_status closest_on_curve(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_closest_on_curve(given->a.curves, POINT, options, &out->closest, &out->error);
}

ssi_status closest_on_surface(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_closest_on_surface(given->a.surface, POINT, options, &out->closest, &out->error);
}

ssi_status intersect_curves(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_intersect_curves(given->a.curves, given->b.curves, options, stale(&out->hits), &out->error);
}

ssi_status intersect_curve_surface(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_intersect_curve_surface(given->a.curves, given->b.surface, options, stale(&out->hits),
                                       &out->error);
}

/* Building models */

typedef ssi_status filling(const operand *source, ssi_builder *builder, ssi_error *error);

static ssi_status build(filling *fill, const scene *given, const ssi_options *options, outcome *out)
{
    ssi_builder *builder = NULL;
    ssi_status status = ssi_builder_create(options, stale(&builder), &out->error);
    if (status == SSI_OK)
        status = fill(&given->a, builder, &out->error);
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, stale(&out->model), &out->error);
    ssi_builder_free(builder);
    return status;
}

/* A profile that passes through every operation on curves, drawn out into a face. */
static ssi_status fill_with_curves(const operand *source, ssi_builder *builder, ssi_error *error)
{
    static const ssi_shape arc = {SSI_SHAPE_CIRCLE, {4, 0.1, 0}, {0, 1, 0}, {-1, 0, 0}, 1, 1, {0, 3}};
    static const ssi_open_conic parabola = {false, {5, 0.1, 0}, {0, 0, -1}, {1, 0, 0}, {0, 1}};
    static const ssi_placement stretch = {{{2, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    ssi_spline parts[3];
    ssi_definition wall = {.type = SSI_DEFINITION_EXTRUDED,
                           .extruded = {.direction = {0, 1, 0}, .range = {0, 1}}};
    ssi_spline *profile = &wall.extruded.curve;
    ssi_face_input face = {0};
    ssi_status status = ssi_builder_curve_between(builder, source->curves, 0.1, 1, &parts[0], error);
    if (status == SSI_OK)
        status = ssi_builder_curve_from_shape(builder, &arc, 3, &parts[1], error);
    if (status == SSI_OK)
        status = ssi_builder_curve_from_open_conic(builder, &parabola, 3, &parts[2], error);
    if (status == SSI_OK)
        status = ssi_builder_curve_join(builder, parts, 3, profile, error);
    if (status == SSI_OK)
        status = ssi_builder_curve_between_points(builder, profile, POINT, parabola.origin, profile, error);
    if (status == SSI_OK)
        status = ssi_builder_curve_reverse(builder, profile, profile, error);
    if (status == SSI_OK)
        status = ssi_builder_curve_transform(builder, profile, &stretch, 3, profile, error);
    if (status == SSI_OK)
        status = ssi_builder_add_surface(builder, &wall, false, &face.surface, error);
    return status == SSI_OK ? ssi_builder_add_face(builder, &face, error) : status;
}

enum {
    MOST_COEDGES = 4096
};

static ssi_status copy_face(const ssi_face *face, ssi_builder *builder, ssi_error *error)
{
    ssi_coedge_input coedges[MOST_COEDGES];
    ssi_loop_input loops[MOST_COEDGES];
    size_t used = 0;
    for (size_t i = 0; i < face->loop_count; ++i) {
        loops[i] = (ssi_loop_input){0, coedges + used, i == 0};
        for (size_t k = 0; k < face->loops[i].count && used < MOST_COEDGES; ++k) {
            const ssi_coedge *coedge = &face->loops[i].coedges[k];
            if (coedge->edge == SSI_NO_INDEX)
                continue;
            coedges[used++] = (ssi_coedge_input){.edge = coedge->edge, .reversed = coedge->reversed};
            ++loops[i].count;
        }
    }
    ssi_face_input copy = {0,     face->reversed,      "face", face->source, face->loop_count,
                           loops, SSI_LOOPS_BY_SURFACE};
    const ssi_status status = ssi_builder_add_surface(builder, face->definition, false, &copy.surface, error);
    return status == SSI_OK ? ssi_builder_add_face(builder, &copy, error) : status;
}

/* The model as most files give it, with edges in space and no p-curves. */
static ssi_status fill_with_parts(const operand *source, ssi_builder *builder, ssi_error *error)
{
    const ssi_model *model = source->model;
    size_t index = 0;
    ssi_status status = SSI_OK;
    if (ssi_model_solid_count(model) > 0)
        status = ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, "solid", 1, error);
    for (size_t i = 0; status == SSI_OK && i < ssi_model_vertex_count(model); ++i)
        status = ssi_builder_add_vertex(builder, ssi_model_vertex(model, i)->xyz, i, &index, error);
    for (size_t i = 0; status == SSI_OK && i < ssi_model_edge_count(model); ++i) {
        const ssi_edge *edge = ssi_model_edge(model, i);
        const ssi_edge_input copy = {edge->start, edge->end, edge->curve, .trim = true};
        status = ssi_builder_add_edge(builder, &copy, &index, error);
    }
    for (size_t i = 0; status == SSI_OK && i < ssi_model_face_count(model); ++i)
        status = copy_face(ssi_model_face(model, i), builder, error);
    return status;
}

static ssi_status fill_with_mirror_image(const operand *source, ssi_builder *builder, ssi_error *error)
{
    static const ssi_placement mirror = {{{0, 2, 0, 1}, {2, 0, 0, 0}, {0, 0, 2, 0}}};
    return ssi_builder_append(builder, source->model, &mirror, "copy", error);
}

ssi_status build_curves(const scene *given, const ssi_options *options, outcome *out)
{
    return build(fill_with_curves, given, options, out);
}

ssi_status rebuild_model(const scene *given, const ssi_options *options, outcome *out)
{
    return build(fill_with_parts, given, options, out);
}

ssi_status append_model(const scene *given, const ssi_options *options, outcome *out)
{
    return build(fill_with_mirror_image, given, options, out);
}

ssi_status sew(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_model_sew(given->a.model, 1e-6, options, stale(&out->model), &out->error);
}

ssi_status copy_solids(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_model_copy_solids(given->a.model, 0, 1, options, stale(&out->model), &out->error);
}

/* Whole models */

ssi_status survey_between(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_survey_between(given->a.model, given->b.model, options, stale(&out->survey), &out->error);
}

ssi_status survey_within(const scene *given, const ssi_options *options, outcome *out)
{
    ssi_options with_polylines = *options;
    with_polylines.optimisation_tolerance = 1e-2;
    return ssi_survey_within(given->a.model, &with_polylines, stale(&out->survey), &out->error);
}

ssi_status survey_self(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_survey_self(given->a.model, options, stale(&out->survey), &out->error);
}

ssi_status survey_sections(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_survey_sections(given->a.model, PLANES, 3, options, stale(&out->survey), &out->error);
}

ssi_status tessellate(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_tessellate(given->a.model, given->a.size == LARGE ? 2e-4 : 0.05,
                          given->a.size == LARGE ? 0 : 1, options, stale(&out->tessellation), &out->error);
}

ssi_status decompose(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_decompose(ssi_model_face(given->a.model, 0), options, stale(&out->pieces), &out->error);
}

ssi_status decompose_curves(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_decompose_curves(given->a.curves, given->a.curve_count, options, stale(&out->pieces),
                                &out->error);
}

ssi_status trim(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_trim(given->a.model, given->b.model, SSI_KEEP_FRONT, options, stale(&out->model), &out->error);
}

/* Along the edges of B's first face, which lies in A's with the same parameters. */
ssi_status trim_along(const scene *given, const ssi_options *options, outcome *out)
{
    ssi_cut cuts[MOST_COEDGES];
    size_t count = 0;
    const ssi_face *face = ssi_model_face(given->b.model, 0);
    for (size_t i = 1; i < face->loop_count; ++i)
        for (size_t k = 0; k < face->loops[i].count && count < MOST_COEDGES; ++k) {
            const ssi_coedge *coedge = &face->loops[i].coedges[k];
            cuts[count++] = (ssi_cut){0, ssi_model_edge(given->b.model, coedge->edge)->curve, coedge->pcurve};
        }
    return ssi_trim_along(given->a.model, cuts, count, SSI_KEEP_BACK, options, stale(&out->model),
                          &out->error);
}

ssi_status fillet(const scene *given, const ssi_options *options, outcome *out)
{
    static const ssi_ball_side sides[2] = {SSI_BALL_IN_FRONT, SSI_BALL_IN_FRONT};
    ssi_fillet *blends = NULL;
    ssi_status status = ssi_fillet_create(given->a.model, given->a.size == LARGE ? 0.02 : 0.1, sides, options,
                                          stale(&blends), &out->error);
    if (status == SSI_OK)
        status = ssi_fillet_create_model(blends, true, options, stale(&out->model), &out->error);
    ssi_fillet_free(blends);
    return status;
}

static ssi_status combine(ssi_boolean_operation operation, const scene *given, const ssi_options *options,
                          outcome *out)
{
    return ssi_boolean(given->a.model, given->b.model, operation, options, stale(&out->model), &out->error);
}

ssi_status unite(const scene *given, const ssi_options *options, outcome *out)
{
    return combine(SSI_BOOLEAN_UNION, given, options, out);
}

ssi_status common(const scene *given, const ssi_options *options, outcome *out)
{
    return combine(SSI_BOOLEAN_COMMON, given, options, out);
}

ssi_status cut(const scene *given, const ssi_options *options, outcome *out)
{
    return combine(SSI_BOOLEAN_CUT, given, options, out);
}

/* Meshes */

ssi_status create_mesh(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_mesh_create(ssi_mesh_triangles(given->a.mesh), options, stale(out->meshes), &out->error);
}

ssi_status move_mesh(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_mesh_create_moved(given->a.mesh, POINT, options, stale(out->meshes), &out->error);
}

ssi_status measure_mesh(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_mesh_measure(given->a.mesh, options, &out->measures, &out->error);
}

ssi_status intersect_meshes(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_mesh_intersect(given->a.mesh, given->b.mesh, options, stale(&out->result), &out->error);
}

ssi_status self_intersect_mesh(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_mesh_self_intersect(given->a.mesh, options, stale(&out->result), &out->error);
}

ssi_status section_mesh(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_mesh_section(given->a.mesh, PLANES, options, stale(&out->result), &out->error);
}

ssi_status mesh_with_surface(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_mesh_intersect_surface(given->a.mesh, given->b.surface, options, stale(&out->result),
                                      &out->error);
}

ssi_status surface_with_mesh(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_surface_intersect_mesh(given->a.surface, given->b.mesh, options, stale(&out->result),
                                      &out->error);
}

ssi_status imprint_meshes(const scene *given, const ssi_options *options, outcome *out)
{
    (void)stale(&out->meshes[1]);
    return ssi_mesh_imprint(given->a.mesh, given->b.mesh, options, stale(out->meshes), &out->error);
}

ssi_status trim_mesh(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_mesh_trim(given->a.mesh, given->b.mesh, SSI_KEEP_FRONT, options, stale(out->meshes),
                         &out->error);
}

ssi_status cut_mesh(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_mesh_boolean(given->a.mesh, given->b.mesh, SSI_BOOLEAN_CUT, options, stale(out->meshes),
                            &out->error);
}

/* Files */

ssi_status read_file(const scene *given, const ssi_options *options, outcome *out)
{
    const char *path = given->input[0] ? given->input : given->plan->file;
    return ssi_document_read(path, options, stale(&out->document), &out->error);
}

ssi_status read_and_move(const scene *given, const ssi_options *options, outcome *out)
{
    ssi_status status = read_file(given, options, out);
    if (status == SSI_OK)
        status = ssi_document_move(out->document, POINT, options, &out->error);
    if (status != SSI_OK) {
        ssi_document_free(out->document);
        out->document = NULL;
    }
    return status;
}

ssi_status pass_through_memory(const scene *given, const ssi_options *options, outcome *out)
{
    const char *format = given->plan->file;
    ssi_bytes bytes;
    ssi_status status = ssi_write_model_to_memory(format, given->a.model, NULL, options, &bytes, &out->error);
    if (status == SSI_OK)
        status = ssi_document_read_memory(bytes.data, bytes.size, format, options, stale(&out->document),
                                          &out->error);
    ssi_bytes_free(&bytes);
    return status;
}

ssi_status document_surface(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_document_create_surface(given->a.document, 0, options, stale(&out->surface), &out->error);
}

ssi_status document_model(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_document_create_model(given->a.document, options, stale(&out->model), &out->error);
}

ssi_status write_findings(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_write_findings(out->path, &given->a.findings, options, &out->error);
}

ssi_status write_model(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_write_model(out->path, given->a.model, "model", options, &out->error);
}

ssi_status write_mesh(const scene *given, const ssi_options *options, outcome *out)
{
    return ssi_write_mesh(out->path, given->a.mesh, "mesh", options, &out->error);
}

ssi_status write_pieces(const scene *given, const ssi_options *options, outcome *out)
{
    const ssi_decomposition *const pieces[] = {given->a.pieces};
    return ssi_write_pieces(out->path, given->a.model, pieces, options, &out->error);
}
