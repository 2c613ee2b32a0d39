#include "tests/scenarios/calls.h"

#include <stdio.h>
#include <unistd.h>

#define EXAMPLE(name) SSI_SOURCE_DIR "/examples/" name

/* A file is read from where it is named, unless there is an operand to write it from. */
static const scenario scenarios[] = {
    {"create nurbs", create_surface, .operands = {hills}},
    {"create high degree", create_surface, .operands = {high_degree}},
    {"create analytic", create_surface, .operands = {ring}},
    {"create revolved", create_surface, .operands = {vase}},
    {"create extruded", create_surface, .operands = {curtain}},
    {"create offset by definition", create_surface, .operands = {raised_vase}},
    {"create offset", create_offset, .operands = {hills}},
    {"create offset of offset", create_offset, .operands = {raised_hills}},
    {"create procedural", create_procedural, .operands = {ripples}},
    {"create unbounded procedural", create_procedural, .operands = {unbounded_ripples}},

    {"intersect nets", intersect, .operands = {hills, dunes}},
    {"intersect high degree", intersect, .operands = {high_degree, ball}},
    {"intersect swept", intersect, .operands = {vase, curtain}},
    {"intersect branching", intersect, .operands = {pipe_along_x, pipe_along_y}},
    {"intersect tangent", intersect, .operands = {ring, lid}},
    {"intersect creased", intersect, .operands = {folds, ball}},
    {"intersect at apex", intersect, .operands = {funnel, table}},
    {"intersect overlapping", intersect, .operands = {dunes, dunes}},
    {"intersect offset", intersect, {raised_hills, ball}, .tolerance = 1e-4},
    {"intersect offset of revolved", intersect, {raised_vase, table}, .tolerance = 1e-3},
    {"intersect procedural", intersect, {ripples, ball}, .tolerance = 1e-4},
    {"intersect offset of procedural", intersect, {raised_ripples, unbounded_ripples}, .tolerance = 1e-3},
    {"intersect out of work", intersect, {ring, ball}, .max_work = 40, .expected = SSI_INCOMPLETE},
    {"self-intersect", self_intersect, .operands = {looped_sheet}},
    {"self-intersect net", self_intersect, .operands = {hills}},
    {"section", section, .operands = {hills}},
    {"triangulated splines", triangulated_splines, {hills, ball}, .tolerance = 1e-3},
    {"triangulated lines", triangulated_lines, {raised_hills, pipe_along_x}, .tolerance = 1e-2},
    {"triangulated branching", triangulated_splines, {pipe_along_x, pipe_along_y}, .tolerance = 1e-3},

    {"closest on curve", closest_on_curve, .operands = {wave}},
    {"closest on surface", closest_on_surface, .operands = {hills}, .allocates_nothing = true},
    {"closest on offset", closest_on_surface, {raised_hills}, .tolerance = 1e-4},
    {"curve with curve", intersect_curves, .operands = {wave, other_wave}},
    {"curve along curve", intersect_curves, .operands = {wave, wave}},
    {"curve with surface", intersect_curve_surface, .operands = {wave, hills}},
    {"curve in surface", intersect_curve_surface, .operands = {curtain, curtain}},
    {"curve with procedural", intersect_curve_surface, {wave, ripples}, .tolerance = 1e-4},

    {"build from curves", build_curves, .operands = {wave}},
    {"build solid", rebuild_model, .operands = {drilled_block}},
    {"build sheets", rebuild_model, .operands = {crossing_sheets}},
    {"build round poles", rebuild_model, .operands = {notched_ball}},
    {"build free-form", rebuild_model, .operands = {vase}},
    {"append", append_model, .operands = {crossing_sheets}},
    {"append offset", append_model, .operands = {raised_hills}},
    {"copy solids", copy_solids, .operands = {drilled_block}},
    {"sew", sew, .operands = {loose_faces}},

    {"survey between", survey_between, {drilled_block, balls}, .tolerance = 1e-4},
    {"survey flush", survey_between, {drilled_block, flush_block}, .tolerance = 1e-3},
    {"survey of three faces", survey_between, {ground, crossing_sheets}, .tolerance = 1e-3},
    {"survey crossing curves", survey_between, {lid, crossing_sheets}, .tolerance = 1e-3},
    {"survey offset", survey_between, {raised_hills, plate}, .tolerance = 1e-3},
    {"survey within", survey_within, {crossing_sheets}, .tolerance = 1e-4},
    {"survey within solid", survey_within, .operands = {drilled_block}},
    {"survey self", survey_self, .operands = {looped_sheet}},
    {"survey sections", survey_sections, .operands = {drilled_block}},
    {"survey out of work", survey_between, {ring, ball}, .max_work = 40, .expected = SSI_INCOMPLETE},

    {"tessellate solid", tessellate, .operands = {drilled_block}},
    {"tessellate sheets", tessellate, .operands = {crossing_sheets}},
    {"tessellate creased", tessellate, .operands = {folds}},
    {"tessellate round poles", tessellate, .operands = {notched_ball}},
    {"tessellate net", tessellate, .operands = {hills}},
    {"tessellate offset", tessellate, .operands = {raised_vase}},
    {"decompose face", decompose, .operands = {plate}},
    {"decompose curves", decompose_curves, .operands = {holes}},
    {"trim", trim, {plate, balls}, .tolerance = 1e-4},
    {"trim net", trim, {dunes, ball}, .tolerance = 1e-4},
    {"trim by crossing knives", trim, {lid, crossing_sheets}, .tolerance = 1e-4},
    {"trim along", trim_along, {table, plate}, .tolerance = 1e-2},
    {"fillet exact", fillet, .operands = {post_on_table}},
    {"fillet free-form", fillet, {post_on_hills}, .tolerance = 1e-3},
    {"fillet over creases", fillet, {post_on_folds}, .tolerance = 1e-3, .expected = SSI_INCOMPLETE},
    {"fillet over holes", fillet, {post_on_plate}, .tolerance = 1e-4},
    {"fillet tangent", fillet, {tangent_sheets}, .tolerance = 1e-3, .expected = SSI_BAD_INPUT},
    {"boolean cut", cut, .operands = {block, drills}},
    {"boolean flush", unite, .operands = {drilled_block, flush_block}},
    {"boolean with a void", cut, .operands = {block, core}},
    {"boolean along an edge", unite, .operands = {block, corner_block}},
    {"boolean curved", common, {drills, balls}, .tolerance = 1e-4},
    {"boolean with itself", unite, .operands = {drilled_block, drilled_block}},
    {"boolean out of work", cut, {drills, balls}, .max_work = 3, .expected = SSI_INCOMPLETE},

    {"make box", make_box, .operands = {NULL}},
    {"make cone", make_cone, .operands = {NULL}},
    {"make torus", make_torus, .operands = {NULL}},
    {"extrude", extrude_profile, .operands = {NULL}},
    {"revolve", revolve_polygon, .operands = {NULL}},
    {"turn", turn_model, .operands = {drilled_block}},
    {"mirror", mirror_model, .operands = {block}},
    {"classify", classify_point, .operands = {block}},
    {"nearest face", nearest_face, {hills}, .allocates_nothing = true},
    {"split by sheet", split, .operands = {core, table}},
    {"split by plane", split_by_plane, .operands = {block}},
    {"blend corners", fillet_edges, .operands = {block}},
    {"blend free-form", fillet_edges, {pipe_tee}, .tolerance = 1e-4},
    {"blend chamfers", chamfer_edges, .operands = {block}},
    {"blend too large", fillet_too_large, {block}, .expected = SSI_BAD_INPUT},
    {"merge", merge, .operands = {fused_blocks}},

    {"mesh create", create_mesh, .operands = {lumpy_mesh}},
    {"mesh move", move_mesh, .operands = {lumpy_mesh}},
    {"mesh measure", measure_mesh, .operands = {lumpy_mesh}},
    {"mesh intersect", intersect_meshes, .operands = {lumpy_mesh, ring_mesh}},
    {"mesh intersect coplanar", intersect_meshes, .operands = {flat_grid, turned_grid}},
    {"mesh self-intersect", self_intersect_mesh, .operands = {tangled_mesh}},
    {"mesh with a sliver", self_intersect_mesh, .operands = {sliver_mesh}},
    {"mesh in surface", mesh_with_surface, {flat_grid, ground}, .tolerance = 1e-2},
    {"mesh section", section_mesh, .operands = {ring_mesh}},
    {"mesh with surface", mesh_with_surface, {lumpy_mesh, dunes}, .tolerance = 1e-2},
    {"surface with mesh", surface_with_mesh, {ripples, ring_mesh}, .tolerance = 1e-2},
    {"mesh imprint", imprint_meshes, .operands = {lumpy_mesh, ring_mesh}},
    {"mesh imprint coplanar", imprint_meshes, .operands = {flat_grid, turned_grid}},
    {"mesh trim", trim_mesh, .operands = {ring_mesh, flat_grid}},
    {"mesh boolean", cut_mesh, .operands = {lumpy_mesh, ring_mesh}},
    {"mesh boolean with itself", cut_mesh, .operands = {ring_mesh, ring_mesh}},

    {"read surfaces", read_and_move, .file = EXAMPLE("wing-fuselage.json")},
    {"document surface", document_surface, .file = EXAMPLE("wing-fuselage.json")},
    {"document model", document_model, .file = EXAMPLE("wing-fuselage.json")},
    {"read model json", read_and_move, {drilled_block}, .file = "model.json"},
    {"read net json", read_file, {hills}, .file = "model.json"},
    {"read step", read_file, {drilled_block}, .file = "model.step"},
    {"read net step", read_file, {hills}, .file = "model.step"},
    {"compressed step in memory", pass_through_memory, {hills}, .file = "model.stpZ"},
    {"read stl", read_and_move, {lumpy_mesh}, .file = "mesh.stl"},
    {"read obj", read_file, {lumpy_mesh}, .file = "mesh.obj"},
    {"read off", read_file, {lumpy_mesh}, .file = "mesh.off"},
    {"read ply", read_file, {lumpy_mesh}, .file = "mesh.ply"},

    {"write findings json", write_findings, {model_findings}, .file = "findings.json"},
    {"write findings obj", write_findings, {model_findings}, .file = "findings.obj"},
    {"write findings step", write_findings, {model_findings}, .file = "findings.step"},
    {"write findings iges", write_findings, {model_findings}, .file = "findings.igs"},
    {"write findings html", write_findings, {flat_findings}, .file = "findings.html"},
    {"write findings svg", write_findings, {model_findings}, .file = "findings.svg"},
    {"write mesh findings json", write_findings, {mesh_findings}, .file = "findings.json"},
    {"write mesh findings html", write_findings, {mesh_findings}, .file = "findings.html"},
    {"write model json", write_model, {drilled_block}, .file = "model.json"},
    {"write net json", write_model, {hills}, .file = "model.json"},
    {"write model step", write_model, {crossing_sheets}, .file = "model.step"},
    {"write solid step", write_model, {drilled_block}, .file = "model.step"},
    {"write capped step", write_model, {notched_ball}, .file = "model.step"},
    {"write net step", write_model, {hills}, .file = "model.step"},
    {"write offset step", write_model, {raised_vase}, .file = "model.step"},
    {"write model html", write_model, {drilled_block}, .file = "model.html"},
    {"write model svg", write_model, {drilled_block}, .file = "model.svg"},
    {"write model stl", write_model, {drilled_block}, .file = "model.stl"},
    {"write mesh stl", write_mesh, {lumpy_mesh}, .file = "mesh.stl"},
    {"write mesh obj", write_mesh, {lumpy_mesh}, .file = "mesh.obj"},
    {"write mesh off", write_mesh, {lumpy_mesh}, .file = "mesh.off"},
    {"write mesh ply", write_mesh, {lumpy_mesh}, .file = "mesh.ply"},
    {"write mesh html", write_mesh, {lumpy_mesh}, .file = "mesh.html"},
    {"write pieces json", write_pieces, {plate_pieces}, .file = "pieces.json"},
    {"write pieces obj", write_pieces, {plate_pieces}, .file = "pieces.obj"},
    {"write pieces svg", write_pieces, {plate_pieces}, .file = "pieces.svg"},
};

size_t scenario_count(void)
{
    return sizeof scenarios / sizeof *scenarios;
}

const scenario *scenario_at(size_t index)
{
    return &scenarios[index];
}

scenario scenario_of_file(const char *path)
{
    return (scenario){path, read_file, .file = path};
}

bool scenario_writes(const scenario *plan)
{
    return plan->call == write_findings || plan->call == write_model || plan->call == write_mesh ||
           plan->call == write_pieces;
}

void scene_begin(scene *given, const scenario *plan, operand_size size)
{
    *given = (scene){.plan = plan};
    operand_make(&given->a, plan->operands[0], size);
    operand_make(&given->b, plan->operands[1], size);
    ssi_error error;
    if (plan->call == document_surface || plan->call == document_model)
        require(ssi_document_read(plan->file, NULL, &given->a.document, &error), &error);
    if (!plan->file || !plan->operands[0] || scenario_writes(plan))
        return;
    (void)snprintf(given->input, sizeof given->input, "input-%s", plan->file);
    require(given->a.mesh ? ssi_write_mesh(given->input, given->a.mesh, NULL, NULL, &error)
                          : ssi_write_model(given->input, given->a.model, NULL, NULL, &error),
            &error);
}

/* Leaves the operand empty if the file cannot be read. */
static void read_operand(operand *made, const char *path, double share)
{
    ssi_document *document = NULL;
    ssi_error error;
    if (ssi_document_read(path, NULL, &document, NULL) != SSI_OK)
        return;
    double low[3] = {0}, high[3] = {0}, by[3];
    if (ssi_document_mesh(document))
        ssi_mesh_box(ssi_document_mesh(document), low, high);
    else if (ssi_document_model(document))
        ssi_model_box(ssi_document_model(document), low, high);
    for (int i = 0; i < 3; ++i)
        by[i] = share * (1 + 0.3 * i) * (high[i] - low[i]);
    require(ssi_document_move(document, by, NULL, &error), &error);
    require(ssi_document_mesh(document)
                ? ssi_mesh_create(ssi_mesh_triangles(ssi_document_mesh(document)), NULL, &made->mesh, &error)
                : ssi_document_create_model(document, NULL, &made->model, &error),
            &error);
    ssi_document_free(document);
}

bool scene_begin_on_file(scene *given, scenario *plan, const char *path, size_t index)
{
    static const scenario on_models[] = {{"survey", .call = survey_between},
                                         {"within", .call = survey_within},
                                         {"tessellate", .call = tessellate},
                                         {"trim", .call = trim},
                                         {"cut", .call = cut},
                                         {"write", write_model, .file = "model.step"}};
    static const scenario on_meshes[] = {{"intersect", .call = intersect_meshes}, {"cut", .call = cut_mesh}};
    *plan = (scenario){"read", read_file, .file = path};
    scene_begin(given, plan, SMALL);
    if (index-- == 0)
        return true;
    read_operand(&given->a, path, 0);
    const size_t count = given->a.model ? sizeof on_models : given->a.mesh ? sizeof on_meshes : 0;
    if (index >= count / sizeof(scenario)) {
        scene_end(given);
        return false;
    }
    read_operand(&given->b, path, 0.07);
    *plan = given->a.model ? on_models[index] : on_meshes[index];
    return true;
}

void scene_end(scene *given)
{
    operand_release(&given->a);
    operand_release(&given->b);
    if (given->input[0])
        (void)unlink(given->input);
}

ssi_status scene_run(const scene *given, ssi_options options, int tag, outcome *out)
{
    const scenario *plan = given->plan;
    *out = (outcome){0};
    if (scenario_writes(plan))
        (void)snprintf(out->path, sizeof out->path, "output-%d-%s", tag, plan->file);
    options.size = sizeof options;
    options.tolerance = given->a.size == LARGE && plan->call != trim_along ? 0 : plan->tolerance;
    options.max_work = plan->max_work;
    return plan->call(given, &options, out);
}
