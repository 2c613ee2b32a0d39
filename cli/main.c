/* The ssi program: finds the command and runs it. */
#include "cli/command.h"
#include "cli/heap.h"
#include "cli/help.h"
#include "cli/manual.h"
#include "cli/signals.h"
#include "cli/system.h"

#include <stdlib.h>
#include <string.h>

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static exit_status run_command(int count, char *const *words)
{
    cli_arguments arguments = {.help = asks_for_help(words[0])};
    const cli_command *command = ssi_cli_find_command(words[arguments.help ? 1 : 0]);
    if (!command)
        return STATUS_BAD_USAGE;
    exit_status status =
        arguments.help ? STATUS_DONE : ssi_cli_parse(command, count - 1, words + 1, &arguments);
    if (status == STATUS_DONE && arguments.help)
        ssi_cli_print_help(command);
    else if (status == STATUS_DONE)
        status = command->run(&arguments);
    free(arguments.edge_points.xyz);
    return status;
}

static exit_status run(int count, char *const *words)
{
    if (count < 1) {
        ssi_cli_print_overview(stderr);
        return STATUS_BAD_USAGE;
    }
    if (strcmp(words[0], "--version") == 0)
        printf("ssi %s\n", ssi_version());
    else if (strcmp(words[0], "--manual") == 0)
        ssi_cli_print_manual();
    else if (asks_for_help(words[0]) && (count == 1 || asks_for_help(words[1])))
        ssi_cli_print_overview(stdout);
    else
        return run_command(count, words);
    return STATUS_DONE;
}

int main(int count, char **words)
{
    ssi_keep_freed_memory();
    ssi_cli_catch_signals();
    words = ssi_cli_start(&count, words);
    if (!words)
        return (int)ssi_cli_complain(STATUS_FAILED, "%s", ssi_status_name(SSI_NO_MEMORY));
    return (int)ssi_cli_flush(run(count - 1, words + 1));
}
