/* ssi make, ssi sweep and ssi place */
#include "cli/command.h"
#include "cli/context.h"
#include "cli/options.h"
#include "ssi/primitives.h"

#include <math.h>

#define SOLIDS "box|cylinder|cone|sphere|torus"

/* In the order of those words. */
typedef enum solid_kind {
    BOX,
    CYLINDER,
    CONE,
    SPHERE,
    TORUS
} solid_kind;

static double radians(double degrees)
{
    return degrees / 180 * acos(-1);
}

static ssi_status make(cli_context *context)
{
    const cli_arguments *given = context->arguments;
    const double *from = given->from.values, *to = given->to.values;
    const double radius = given->radius.values[0], second = given->second_radius.values[0];
    const double axis[3] = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    switch ((solid_kind)given->operation) {
    case BOX:
        return ssi_make_box(from, to, &context->options, &context->model, &context->error);
    case CYLINDER:
        return ssi_make_cylinder(from, to, radius, &context->options, &context->model, &context->error);
    case CONE:
        return ssi_make_cone(from, to, radius, second, &context->options, &context->model, &context->error);
    case SPHERE:
        return ssi_make_sphere(from, radius, &context->options, &context->model, &context->error);
    default:
        return ssi_make_torus(from, given->to.given ? axis : (const double[]){0, 0, 1}, radius, second,
                              &context->options, &context->model, &context->error);
    }
}

static exit_status run_make(const cli_arguments *arguments)
{
    static const char *const options[] = {"--to", "--to and --radius",
                                          "--to and --radius, and may have --second-radius", "--radius",
                                          "--radius and --second-radius, and may have --to"};
    cli_arguments chosen = *arguments;
    if (arguments->operand_count == 0)
        return ssi_cli_complain(STATUS_BAD_USAGE, "make needs one of " SOLIDS);
    const exit_status status = ssi_cli_choose("make", SOLIDS, arguments->operands[0], &chosen.operation);
    if (status != STATUS_DONE)
        return status;
    const solid_kind kind = (solid_kind)chosen.operation;
    if ((kind != TORUS && chosen.to.given != (kind != SPHERE)) || chosen.radius.given != (kind != BOX) ||
        (kind != CONE && chosen.second_radius.given != (kind == TORUS)))
        return ssi_cli_complain(STATUS_BAD_USAGE, "besides --from, a %s has just %s", arguments->operands[0],
                                options[kind]);
    return ssi_cli_run_plan(&(command_plan){SSI_CONTENT_MODEL, .compute = make}, &chosen, 0);
}

static ssi_status sweep(cli_context *context)
{
    const cli_arguments *given = context->arguments;
    const double *turn = given->turn.values;
    ssi_status status = ssi_cli_prepare_model(context->a, &context->error);
    if (status != SSI_OK)
        return status;
    status = given->move.given ? ssi_extrude(context->a->model, given->move.values, &context->options,
                                             &context->model, &context->error)
                               : ssi_revolve(context->a->model, turn, turn + 3, radians(turn[6]),
                                             &context->options, &context->model, &context->error);
    return ssi_cli_within_files(context, status, NULL);
}

static exit_status run_sweep(const cli_arguments *arguments)
{
    if (arguments->move.given == arguments->turn.given)
        return ssi_cli_complain(STATUS_BAD_USAGE,
                                "sweep needs either --move, to extrude, or --turn, to revolve");
    return ssi_cli_run_plan(&(command_plan){SSI_CONTENT_MODEL, .compute = sweep}, arguments, 1);
}

static ssi_status mirror(cli_context *context, const ssi_model *model)
{
    ssi_analytic plane;
    const ssi_status status = ssi_section_plane(context->arguments->mirror.values, &plane, &context->error);
    return status != SSI_OK ? status
                            : ssi_model_mirror(model, plane.origin, plane.axis, &context->options,
                                               &context->model, &context->error);
}

static ssi_status place(cli_context *context)
{
    const cli_arguments *given = context->arguments;
    const double *turn = given->turn.values;
    ssi_status status = ssi_cli_prepare_model(context->a, &context->error);
    if (status == SSI_OK && given->mirror.given)
        status = mirror(context, context->a->model);
    for (int step = 0; step < 2 && status == SSI_OK; ++step) {
        ssi_model *before = context->model;
        const ssi_model *model = before ? before : context->a->model;
        if (!(step ? given->move : given->turn).given)
            continue;
        status = step ? ssi_model_move(model, given->move.values, &context->options, &context->model,
                                       &context->error)
                      : ssi_model_turn(model, turn, turn + 3, radians(turn[6]), &context->options,
                                       &context->model, &context->error);
        ssi_model_free(before);
    }
    return status;
}

static exit_status run_place(const cli_arguments *arguments)
{
    if (!arguments->move.given && !arguments->turn.given && !arguments->mirror.given)
        return ssi_cli_complain(STATUS_BAD_USAGE, "place needs --mirror, --turn or --move");
    return ssi_cli_run_plan(&(command_plan){SSI_CONTENT_MODEL, .compute = place}, arguments, 1);
}

const cli_command ssi_make_command = {
    .name = "make",
    .operands = SOLIDS,
    .summary = "a simple solid",
    .details =
        "A box runs from one corner to the opposite one, and a cylinder or cone from the centre of its\n"
        "base to that of its top. A sphere or torus has its centre at --from.",
    .formats = MODEL_FORMATS,
    .example = "ssi make cylinder --from 0,0,0 --to 0,0,20 --radius 5 -o rod.step",
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_MAKE,
    .run = run_make,
};

const cli_command ssi_sweep_command = {
    .name = "sweep",
    .operands = "A --move X,Y,Z | A --turn ...",
    .summary = "the flat faces of A, extruded or revolved",
    .details =
        "Makes the solid that each flat face of A sweeps as it moves, or as it turns about an axis in its\n"
        "own plane.",
    .formats = MODEL_FORMATS,
    .example = "ssi sweep examples/plate.json --move 0,0,0.5 -o slab.step",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_SWEEP,
    .run = run_sweep,
};

const cli_command ssi_place_command = {
    .name = "place",
    .operands = "A [--mirror ...] [--turn ...] [--move X,Y,Z]",
    .summary = "A mirrored, turned or moved",
    .details = "Mirrors, turns and moves the faces of A, in that order.",
    .formats = MODEL_FORMATS,
    .example = "ssi place examples/block.json --turn 0,0,0,0,0,1,30 --move 5,0,0 -o placed.step",
    .least_operands = 1,
    .most_operands = 1,
    .option_groups = OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_SWEEP | OPTIONS_PLACE,
    .run = run_place,
};
