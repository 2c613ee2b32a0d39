/* A command of the ssi program. To add one, define it in a file of its own and list it in command.c. */
#ifndef SSI_CLI_COMMAND_H
#define SSI_CLI_COMMAND_H

#include "cli/arguments.h"
#include "cli/exit.h"

typedef struct cli_command {
    const char *name;
    const char *operands; /* As the usage line shows them. */
    const char *summary;  /* One line, for the list of commands. */
    const char *details;
    const char *formats; /* That -o takes; NULL if there is no -o. */
    const char *example;
    size_t least_operands;
    size_t most_operands;
    unsigned option_groups; /* A set of option_group bits. */
    exit_status (*run)(const cli_arguments *arguments);
} cli_command;

/* For `formats`, where the result is faces or a mesh. */
#define BODY_FORMATS ".stl, .obj, .off, .ply or .html; faces also as .step, .json or .svg"

/* Where it is always faces. */
#define MODEL_FORMATS ".step, .json, .html, .svg, .stl, .obj, .off or .ply"

extern const cli_command ssi_intersect_command, ssi_self_command, ssi_section_command, ssi_info_command,
    ssi_convert_command, ssi_trim_command, ssi_decompose_command, ssi_tessellate_command, ssi_fillet_command,
    ssi_chamfer_command, ssi_boolean_command, ssi_split_command, ssi_merge_command, ssi_make_command,
    ssi_sweep_command, ssi_place_command, ssi_locate_command;

/* In the order of the help. It ends with NULL. */
extern const cli_command *const ssi_cli_commands[];

/* NULL, after a complaint, if there is none of that name. */
const cli_command *ssi_cli_find_command(const char *name);

/* Writes the commands that take a group of options, as "intersect, self and section". */
void ssi_cli_list_commands(option_group group, char *text, size_t size);

#endif
