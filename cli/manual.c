#include "cli/manual.h"

#include "cli/help.h"
#include "cli/options.h"

/* Prints roff as it is, and then text. In that, a bare "-" would be set as a hyphen, which no shell takes for
 * the start of an option, and a line that starts with "." would be a request. */
static void put(const char *roff, const char *text)
{
    fputs(roff, stdout);
    for (const char *letter = text; *letter; ++letter) {
        if (*letter == '.' && (letter == text || letter[-1] == '\n'))
            fputs("\\&", stdout);
        if (*letter == '-')
            putchar('\\');
        putchar(*letter);
    }
}

static void print_command(const cli_command *command)
{
    put("\n.SS \"ssi ", command->name);
    put(" ", command->operands);
    put("\"\n", command->details);
    if (command->formats) {
        put("\n.PP\nWrites ", command->formats);
        putchar('.');
    }
    put("\n.IP\n.EX\n", command->example);
    fputs("\n.EE", stdout);
}

static void print_option(const cli_option *option)
{
    char form[OPTION_FORM_SIZE], takers[256];
    ssi_cli_option_form(option, form);
    ssi_cli_list_commands(option->group, takers, sizeof takers);
    put("\n.TP\n.B ", form);
    put("\n", option->help);
    if (option->group != OPTIONS_COMMON) {
        put("\n.br\n(for ", takers);
        putchar(')');
    }
}

void ssi_cli_print_manual(void)
{
    printf(".TH SSI 1 \"\" \"ssi %s\" \"User Commands\"", ssi_version());
    put("\n.SH NAME\n", "ssi - surface/surface intersection");
    put("\n.SH SYNOPSIS\n", HELP_USAGE);
    put("\n.br\n", "ssi [COMMAND] --help");
    put("\n.br\n", "ssi --version | --manual");
    put("\n.SH DESCRIPTION\n", HELP_PURPOSE "\n" HELP_INPUTS);
    put("\n.PP\n",
        "Without -o, a command prints a summary. With it, the extension selects the format, and the\n"
        "file is replaced whole or left as it was.");
    put("\n.SH COMMANDS\n", HELP_EXAMPLES);
    for (const cli_command *const *command = ssi_cli_commands; *command; ++command)
        print_command(*command);
    put("\n.SH OPTIONS\n",
        "Options may come before or after the files, as --tol 1e-8 or --tol=1e-8; -- ends them.");
    for (const cli_option *option = ssi_cli_options; option->name; ++option)
        print_option(option);
    put("\n.SH \"EXIT STATUS\"\n",
        HELP_STATUSES "\nAn incomplete intersection is still written, and lists what is unresolved.");
    put("\n.SH \"SEE ALSO\"\n", "commands.md and formats.md, in share/doc/ssi/docs.\n");
}
