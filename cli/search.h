/* What the commands that intersect have in common: collecting pairs, and reporting them. */
#ifndef SSI_CLI_SEARCH_H
#define SSI_CLI_SEARCH_H

#include "cli/context.h"

/* For `formats` in a cli_command. */
#define FINDINGS_FORMATS ".json, .obj, .step, .igs, .html or .svg"

enum {
    SEARCH_OPTIONS =
        OPTIONS_COMMON | OPTIONS_OUTPUT | OPTIONS_TOLERANCE | OPTIONS_ENGINE | OPTIONS_WORK | OPTIONS_SEARCH
};

/* Runs a search on all the command's operands. */
exit_status ssi_cli_search_run(exit_status (*arrange)(cli_context *context),
                               ssi_status (*compute)(cli_context *context), const cli_arguments *arguments);

/* Whether A goes by the mesh route: it is a mesh, or --method asks for that. */
bool ssi_cli_goes_by_mesh(const cli_context *context);

/* Takes the status and result of a call that was given `&context->error`. Anything but SSI_OK ends the
 * search; an incomplete result does not. */
ssi_status ssi_cli_search_record(cli_context *context, size_t a, size_t b, ssi_status status,
                                 ssi_result *result);

/* The same for a call that has set `context->search.survey`. */
ssi_status ssi_cli_search_record_survey(cli_context *context, ssi_status status);

/* Ends a computation: turns SSI_OK into SSI_INCOMPLETE, with a message, if some pair is. */
ssi_status ssi_cli_search_conclude(cli_context *context, ssi_status status);

/* Writes the output or prints the summary. */
ssi_status ssi_cli_search_report(cli_context *context);

void ssi_cli_search_forget(search_state *search);

/* Writes which two things a pair is, such as "surface 0 (wing) and plane 3". */
void ssi_cli_describe_pair(const cli_context *context, const ssi_finding *pair, char *text, size_t size);

#endif
