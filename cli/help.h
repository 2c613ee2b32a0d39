/* What --help prints. The manual page is made of the same words. */
#ifndef SSI_CLI_HELP_H
#define SSI_CLI_HELP_H

#include "cli/command.h"

#include <stdio.h>

#define HELP_USAGE "ssi COMMAND FILE... [OPTION...]"
#define HELP_PURPOSE "Intersects and trims surfaces, CAD models and meshes."
#define HELP_INPUTS "Reads .json, .step, .igs, .stl, .obj, .off and .ply; - is JSON on standard input."
#define HELP_EXAMPLES "The folder examples/ is in the source, and is installed in share/doc/ssi."
#define HELP_STATUSES "0 done, 1 bad input or a failed write, 2 bad usage, 3 incomplete."

void ssi_cli_print_overview(FILE *stream);

void ssi_cli_print_help(const cli_command *command);

#endif
