/* ssi section */
#include "cli/command.h"
#include "cli/job.h"

#include <math.h>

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

/* Called only for planes that ssi_section() has accepted. */
static ssi_analytic plane_frame(const cli_arguments *arguments, size_t index)
{
    double plane[4];
    ssi_analytic frame = {0};
    plane_in_stack(arguments, index, plane);
    (void)ssi_section_plane(plane, &frame, NULL);
    return frame;
}

static ssi_status cut_with_each_plane(pair_job *job)
{
    const size_t plane_count = job->arguments->count > 0 ? job->arguments->count : 1;
    for (size_t b = 0; b < plane_count; ++b) {
        double plane[4];
        plane_in_stack(job->arguments, b, plane);
        for (size_t a = 0; a < job->a->count; ++a) {
            ssi_result *result = NULL;
            ssi_status status = ssi_section(job->a->surfaces[a], plane, &job->options, &result, &job->error);
            status = ssi_cli_job_record(job, a, b, status, result);
            if (status != SSI_OK)
                return status;
        }
    }
    return SSI_OK;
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
    return ssi_cli_job_run(&(job_plan){.search = cut_with_each_plane, .plane_frame = plane_frame}, arguments);
}

const cli_command ssi_section_command = {
    .name = "section",
    .operands = "A --plane a,b,c,d [--step S --count N]",
    .summary = "each surface of A against a plane, or a stack of planes",
    .details =
        "Cuts every surface of file A with an unbounded plane, or with N parallel planes that start at it\n"
        "and lie S apart. The planes take the place of B, and are numbered from 0.",
    .example = "ssi section examples/wing-fuselage.json --plane 1,0,0,-1 --step 2 --count 5 -o frames.obj",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_MOVE | OPTIONS_PLANE | OPTIONS_ENGINE,
    .run = run,
};
