/* The public functions, each in the form that a scenario takes. */
#ifndef SSI_TESTS_SCENARIOS_CALLS_H
#define SSI_TESTS_SCENARIOS_CALLS_H

#include "tests/scenarios/scenario.h"

scenario_call create_surface, create_procedural, create_offset;
scenario_call intersect, self_intersect, section, triangulated_splines, triangulated_lines;
scenario_call closest_on_curve, closest_on_surface, intersect_curves, intersect_curve_surface;
scenario_call build_curves, rebuild_model, append_model, sew;
scenario_call survey_between, survey_within, survey_self, survey_sections;
scenario_call tessellate, decompose, decompose_curves, trim, trim_along, fillet, unite, common, cut;
scenario_call create_mesh, move_mesh, measure_mesh, intersect_meshes, self_intersect_mesh, section_mesh;
scenario_call mesh_with_surface, surface_with_mesh, imprint_meshes, trim_mesh, cut_mesh;
scenario_call read_file, read_and_move, document_surface, document_model;
scenario_call write_findings, write_model, write_mesh, write_pieces;

#endif
