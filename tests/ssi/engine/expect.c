#include "tests/ssi/engine/expect.h"
#include "tests/support/rounds.h"

#include "tests/ssi/engine/random_pairs.h"

#include <check.h>

ssi_result *sound_result(const figure *a, const figure *b, double tolerance)
{
    ssi_surface *surfaces[2] = {create_surface(a), b ? create_surface(b) : NULL};
    ssi_options options = SSI_OPTIONS_INIT;
    options.tolerance = tolerance;
    ssi_result *result = NULL;
    ck_assert_int_eq(b ? ssi_intersect(surfaces[0], surfaces[1], &options, &result, NULL)
                       : ssi_self_intersect(surfaces[0], &options, &result, NULL),
                     SSI_OK);
    const verdict found = judge_result(surfaces[0], surfaces[1], result);
    ck_assert_str_eq(found.fault, "");
    ssi_surface_free(surfaces[0]);
    ssi_surface_free(surfaces[1]);
    return result;
}

void expect_topology(const char *name, const verdict *found, const topology *wanted, double slack)
{
    const topology *got = &found->shape;
    ck_assert_msg(found->fault[0] == '\0', "%s: %s", name, found->fault);
    ck_assert_msg(same_topology(got, wanted, slack) &&
                      fabs(got->tangent_length - wanted->tangent_length) <= slack,
                  "%s: %d components, %d loops, %d ends, %d branches of valence %d, %d touches, %d overlaps, "
                  "length %.6g (%.6g tangent)",
                  name, got->components, got->loops, got->ends, got->branches, got->most_valence,
                  got->touches, got->overlaps, got->length, got->tangent_length);
}

void expect_in_every_form(const char *name, const figure pair[2], double tolerance, const topology *wanted,
                          double slack, int disguises)
{
    for (int form = 0; form <= rounds(disguises); ++form) {
        random_pair shown = {{pair[0], pair[1]}, tolerance};
        const double scale_by =
            form == 0 ? 1 : disguise_pair((uint64_t)form * 977 + (uint64_t)name[0], &shown);
        verdict found = judge_figures(&shown.surface[0], &shown.surface[1], shown.tolerance);
        found.shape.length /= scale_by;
        found.shape.tangent_length /= scale_by;
        expect_topology(name, &found, wanted, slack);
    }
}

int count_vertices(const ssi_result *result, ssi_vertex_kind kind)
{
    int count = 0;
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i)
        count += ssi_result_vertex(result, i)->kind == kind;
    return count;
}

double distance_to_vertex(const ssi_result *result, ssi_vertex_kind kind, vec3 point)
{
    double least = HUGE_VAL;
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i)
        if (ssi_result_vertex(result, i)->kind == kind)
            least = lesser(least, distance(point, vec3_load(ssi_result_vertex(result, i)->xyz)));
    return least;
}

vec3 curve_point_at(const ssi_graph_curve *curve, double t)
{
    double xyz[3];
    ssi_spline_evaluate(&curve->curve, t, xyz, NULL);
    return vec3_load(xyz);
}
