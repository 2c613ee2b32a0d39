/* The public functions, each in the form that a scenario takes. */
#ifndef SSI_TESTS_SCENARIOS_CALLS_H
#define SSI_TESTS_SCENARIOS_CALLS_H

#include "tests/scenarios/scenario.h"

#include <string.h>

/* Fills an output pointer with rubbish, which the call must overwrite even if it fails. */
static inline void *stale(void *output)
{
    return memset(output, 0xA5, sizeof(void *));
}

scenario_call create_surface, create_procedural, create_offset;
scenario_call intersect, self_intersect, section, triangulated_splines, triangulated_lines;
scenario_call closest_on_curve, closest_on_surface, intersect_curves, intersect_curve_surface;
scenario_call build_curves, rebuild_model, append_model, sew, copy_solids;
scenario_call survey_between, survey_within, survey_self, survey_sections;
scenario_call tessellate, decompose, decompose_curves, trim, trim_along, fillet, unite, common, cut;
scenario_call make_box, make_cone, make_torus, extrude_profile, revolve_polygon, turn_model, mirror_model;
scenario_call classify_point, nearest_face, split, split_by_plane, merge, fillet_edges, chamfer_edges,
    fillet_too_large;
scenario_call create_mesh, move_mesh, measure_mesh, intersect_meshes, self_intersect_mesh, section_mesh;
scenario_call mesh_with_surface, surface_with_mesh, imprint_meshes, trim_mesh, cut_mesh;
scenario_call read_file, read_and_move, pass_through_memory, document_surface, document_model;
scenario_call write_findings, write_model, write_mesh, write_pieces;

#endif
