/* ssi section */
#include "cli/command.h"
#include "cli/progress.h"
#include "cli/search.h"

#include <math.h>
#include <stdlib.h>

/* All results are held until they are written, and a plane that cuts one face takes some 15 kB. */
static const size_t MOST_PLANES = 100000;

/* Moving the plane n.x + d = 0 by m takes n.m from d. Plane k has m = move_b + k step n / |n|. */
static void plane_in_stack(const cli_arguments *arguments, size_t index, double plane[4])
{
    const double *first = arguments->plane.values;
    plane[3] =
        first[3] - (double)index * arguments->step.values[0] * hypot(hypot(first[0], first[1]), first[2]);
    for (size_t i = 0; i < 3; ++i) {
        plane[i] = first[i];
        plane[3] -= first[i] * arguments->move_b.values[i];
    }
}

static ssi_status make_planes(cli_context *context, size_t count)
{
    search_state *search = &context->search;
    search->planes = calloc(count, 4 * sizeof *search->planes);
    search->frames = calloc(count, sizeof *search->frames);
    ssi_status status = search->planes && search->frames ? SSI_OK : ssi_cli_no_memory(&context->error);
    for (size_t i = 0; search->planes && status == SSI_OK && i < count; ++i) {
        plane_in_stack(context->arguments, i, search->planes + 4 * i);
        status = ssi_section_plane(search->planes + 4 * i, &search->frames[i], &context->error);
    }
    return status;
}

static ssi_status cut_mesh_or_surface(cli_context *context, size_t count, bool by_mesh)
{
    ssi_status status =
        (by_mesh ? ssi_cli_prepare_mesh : ssi_cli_prepare_surfaces)(context->a, &context->error);
    for (size_t i = 0; status == SSI_OK && i < count; ++i) {
        const double *plane = context->search.planes + 4 * i;
        ssi_result *result = NULL;
        ssi_cli_progress_step(&context->options, i, count);
        status =
            by_mesh
                ? ssi_mesh_section(context->a->mesh, plane, &context->options, &result, &context->error)
                : ssi_section(context->a->surfaces[0], plane, &context->options, &result, &context->error);
        status = ssi_cli_search_record(context, 0, i, status, result);
    }
    return status;
}

static ssi_status cut_faces(cli_context *context, size_t count)
{
    ssi_status status = ssi_cli_prepare_model(context->a, &context->error);
    if (status != SSI_OK)
        return status;
    status = ssi_survey_sections(context->a->model, context->search.planes, count, &context->options,
                                 &context->search.survey, &context->error);
    return ssi_cli_search_record_survey(context, status);
}

static ssi_status compute(cli_context *context)
{
    const size_t count = context->arguments->count > 0 ? context->arguments->count : 1;
    const bool by_mesh = ssi_cli_goes_by_mesh(context),
               one_pair = context->a->surface_count == 1 && count == 1;
    ssi_status status = make_planes(context, count);
    if (status == SSI_OK)
        status =
            by_mesh || one_pair ? cut_mesh_or_surface(context, count, by_mesh) : cut_faces(context, count);
    return ssi_cli_search_conclude(context, status);
}

static exit_status run(const cli_arguments *arguments)
{
    const double *plane = arguments->plane.values;
    if (!arguments->plane.given)
        return ssi_cli_complain(STATUS_BAD_USAGE,
                                "section needs --plane a,b,c,d; for z = 2 that is 0,0,1,-2");
    if (arguments->step.given != (arguments->count > 0))
        return ssi_cli_complain(STATUS_BAD_USAGE, "a stack of planes needs both --step and --count");
    if (plane[0] == 0 && plane[1] == 0 && plane[2] == 0)
        return ssi_cli_complain(STATUS_FAILED, "--plane: the normal (a, b, c) must not be zero");
    if (arguments->count > 1 && arguments->step.values[0] == 0)
        return ssi_cli_complain(STATUS_FAILED, "--step must not be zero");
    if (arguments->count > MOST_PLANES)
        return ssi_cli_complain(STATUS_FAILED, "--count: a stack has at most %zu planes, not %zu",
                                MOST_PLANES, arguments->count);
    double last[4];
    plane_in_stack(arguments, arguments->count > 0 ? arguments->count - 1 : 0, last);
    if (!isfinite(last[3]))
        return ssi_cli_complain(STATUS_FAILED,
                                "--step or --move-b takes a plane beyond the range of numbers");
    return ssi_cli_search_run(NULL, compute, arguments);
}

const cli_command ssi_section_command = {
    .name = "section",
    .operands = "A --plane a,b,c,d [--step S --count N]",
    .summary = "A against a plane, or a stack of planes",
    .details =
        "Cuts everything in file A with an unbounded plane, or with N parallel planes that start at it\n"
        "and lie S apart. The planes take the place of B, and are numbered from 0.",
    .formats = FINDINGS_FORMATS,
    .example = "ssi section examples/wing-fuselage.json --plane 1,0,0,-1 --step 2 --count 5 -o frames.obj",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = SEARCH_OPTIONS | OPTIONS_MOVE | OPTIONS_PLANE | OPTIONS_STACK,
    .run = run,
};
