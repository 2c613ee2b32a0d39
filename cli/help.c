#include "cli/help.h"

#include "cli/options.h"

void ssi_cli_print_overview(FILE *stream)
{
    fputs("Usage: " HELP_USAGE "\n\n" HELP_PURPOSE "\n" HELP_INPUTS "\n\nCommands:\n", stream);
    for (const cli_command *const *command = ssi_cli_commands; *command; ++command)
        fprintf(stream, "  %-10s %s\n", (*command)->name, (*command)->summary);
    fprintf(stream, "\nExample:\n  %s\n" HELP_EXAMPLES "\n\n", ssi_intersect_command.example);
    fputs("ssi COMMAND --help shows a command's options and an example. ssi --version prints the version,\n"
          "and ssi --manual the source of the manual page.\n"
          "Exit status: " HELP_STATUSES "\n",
          stream);
}

void ssi_cli_print_help(const cli_command *command)
{
    printf("Usage: ssi %s %s [OPTION...]\n\n%s\n\nOptions:\n", command->name, command->operands,
           command->details);
    for (const cli_option *option = ssi_cli_options; option->name; ++option) {
        if (!(option->group & command->option_groups))
            continue;
        char form[OPTION_FORM_SIZE];
        ssi_cli_option_form(option, form);
        printf("  %-23s %s\n", form, option->help);
    }
    puts("\n" HELP_INPUTS);
    if (command->formats)
        printf("Writes %s.\n", command->formats);
    printf("\nExample:\n  %s\n" HELP_EXAMPLES "\n\nExit status: " HELP_STATUSES "\n", command->example);
}
