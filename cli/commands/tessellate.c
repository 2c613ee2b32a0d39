/* ssi tessellate */
#include "ssi/tessellate.h"
#include "cli/command.h"
#include "cli/context.h"
#include "cli/facts.h"

#include <math.h>
#include <stdio.h>

static const double LEAST_DEGREES = 1, MOST_DEGREES = 60;

static ssi_status compute(cli_context *context)
{
    const cli_arguments *arguments = context->arguments;
    ssi_status status = ssi_cli_prepare_model(context->a, &context->error);
    if (status != SSI_OK)
        return status;
    ssi_tessellation *tessellation = NULL;
    status = ssi_tessellate(context->a->model, arguments->chord, arguments->angle.values[0] / 180 * M_PI,
                            &context->options, &tessellation, &context->error);
    if (tessellation) {
        ssi_error error;
        context->deviation = ssi_tessellation_deviation(tessellation);
        if (ssi_mesh_create(ssi_tessellation_triangles(tessellation), NULL, &context->mesh, &error) !=
            SSI_OK) {
            context->error = error;
            status = error.status;
        }
    }
    ssi_tessellation_free(tessellation);
    if (status == SSI_OK && arguments->chord > 0 && context->deviation > arguments->chord)
        (void)snprintf(context->warning, sizeof context->warning,
                       "the triangles stray by %.3g, as the file's edges lie off its surfaces",
                       context->deviation);
    return ssi_cli_within_files(context, status, NULL);
}

static ssi_status summarise(cli_context *context)
{
    const ssi_status status = ssi_cli_print_facts(
        NULL, context->mesh, ssi_document_unit(context->a->document), false, &context->error);
    if (status == SSI_OK)
        printf("deviation: %.3g\n", context->deviation);
    return status;
}

static exit_status run(const cli_arguments *arguments)
{
    const double angle = arguments->angle.values[0];
    if (arguments->angle.given && (angle < LEAST_DEGREES || angle > MOST_DEGREES))
        return ssi_cli_complain(STATUS_FAILED, "--angle must be from %g to %g degrees, not %g", LEAST_DEGREES,
                                MOST_DEGREES, angle);
    return ssi_cli_run_plan(&(command_plan){SSI_CONTENT_MESH, .compute = compute, .summarise = summarise},
                            arguments, 1);
}

const cli_command ssi_tessellate_command = {
    .name = "tessellate",
    .operands = "A",
    .summary = "the faces of A as triangles",
    .details =
        "Covers every face of A with triangles. Faces that share an edge share its points, so the mesh\n"
        "of a solid is watertight. STL is written in binary.",
    .formats = ".stl, .obj, .off, .ply or .html",
    .example = "ssi tessellate examples/wing-fuselage.json --tol 0.001 -o aircraft.stl",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_CHORD,
    .run = run,
};
