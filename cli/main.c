/* The ssi program: finds the command and runs it. */
#include "cli/command.h"
#include "cli/heap.h"
#include "cli/spelling.h"

#include <stdio.h>
#include <string.h>

static const cli_command *const commands[] = {&ssi_intersect_command,
                                              &ssi_self_command,
                                              &ssi_section_command,
                                              &ssi_info_command,
                                              &ssi_convert_command,
                                              &ssi_trim_command,
                                              &ssi_decompose_command,
                                              &ssi_tessellate_command,
                                              &ssi_fillet_command,
                                              &ssi_boolean_command,
                                              NULL};

static const char input_formats[] = "Reads .json, .step, .igs, .stl, .obj, .off and .ply.\n";

static const char exit_statuses[] =
    "Exit status: 0 done, 1 bad input or a failed write, 2 bad usage, 3 incomplete.\n";

static void print_overview(FILE *stream)
{
    fputs("Usage: ssi COMMAND FILE... [OPTION...]\n\nIntersects and trims surfaces, CAD models and "
          "meshes.\n\nCommands:\n",
          stream);
    for (const cli_command *const *command = commands; *command; ++command)
        fprintf(stream, "  %-10s %s\n", (*command)->name, (*command)->summary);
    fprintf(stream, "\n%s", input_formats);
    fputs("ssi COMMAND --help shows a command's options and an example; ssi --version, the version.\n",
          stream);
    fputs(exit_statuses, stream);
}

static exit_status print_help(const cli_command *command)
{
    printf("Usage: ssi %s %s [OPTION...]\n\n%s\n\nOptions:\n", command->name, command->operands,
           command->details);
    ssi_cli_print_options(command->option_groups);
    printf("\n%s", input_formats);
    if (command->formats)
        printf("Writes %s.\n", command->formats);
    printf("\nExample:\n  %s\n\n%s", command->example, exit_statuses);
    return STATUS_DONE;
}

/* NULL, after a complaint, if there is none of that name. */
static const cli_command *find_command(const char *name)
{
    word_guess guess = {.typed = name};
    for (const cli_command *const *command = commands; *command; ++command) {
        if (strcmp(name, (*command)->name) == 0)
            return *command;
        ssi_cli_offer_word(&guess, (*command)->name);
    }
    ssi_cli_offer_word(&guess, "--version");
    ssi_cli_offer_word(&guess, "--help");
    if (guess.best)
        (void)ssi_cli_complain(STATUS_BAD_USAGE, "unknown command \"%s\"; did you mean %s?", name,
                               guess.best);
    else
        (void)ssi_cli_complain(STATUS_BAD_USAGE, "unknown command \"%s\"; ssi --help lists the commands",
                               name);
    return NULL;
}

static exit_status run(int count, char *const *words)
{
    if (count < 1) {
        print_overview(stderr);
        return STATUS_BAD_USAGE;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("ssi %s\n", ssi_version());
        return STATUS_DONE;
    }
    const bool wants_help =
        strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 || strcmp(words[0], "help") == 0;
    if (wants_help && count == 1) {
        print_overview(stdout);
        return STATUS_DONE;
    }
    const cli_command *command = find_command(words[wants_help ? 1 : 0]);
    if (!command)
        return STATUS_BAD_USAGE;
    if (wants_help)
        return print_help(command);
    cli_arguments arguments;
    const exit_status status = ssi_cli_parse(command, count - 1, words + 1, &arguments);
    if (status != STATUS_DONE)
        return status;
    return arguments.help ? print_help(command) : command->run(&arguments);
}

int main(int count, char **words)
{
    ssi_keep_freed_memory();
    ssi_cli_catch_signals();
    return ssi_cli_finish(run(count - 1, words + 1));
}
