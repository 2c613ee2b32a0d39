#include "cli/command.h"

#include "cli/spelling.h"

#include <stdio.h>
#include <string.h>

const cli_command *const ssi_cli_commands[] = {
    &ssi_intersect_command, &ssi_self_command,       &ssi_section_command,
    &ssi_info_command,      &ssi_convert_command,    &ssi_trim_command,
    &ssi_decompose_command, &ssi_tessellate_command, &ssi_fillet_command,
    &ssi_chamfer_command,   &ssi_boolean_command,    &ssi_split_command,
    &ssi_merge_command,     &ssi_make_command,       &ssi_sweep_command,
    &ssi_place_command,     &ssi_locate_command,     NULL};

const cli_command *ssi_cli_find_command(const char *name)
{
    word_guess guess = {.typed = name};
    for (const cli_command *const *command = ssi_cli_commands; *command; ++command) {
        if (strcmp(name, (*command)->name) == 0)
            return *command;
        ssi_cli_offer_word(&guess, (*command)->name);
    }
    ssi_cli_offer_word(&guess, "--version");
    ssi_cli_offer_word(&guess, "--help");
    ssi_cli_offer_word(&guess, "--manual");
    if (guess.best)
        (void)ssi_cli_complain(STATUS_BAD_USAGE, "unknown command \"%s\"; did you mean %s?", name,
                               guess.best);
    else if (name[0] == '-' || strpbrk(name, "./"))
        (void)ssi_cli_complain(STATUS_BAD_USAGE,
                               "a command must come before \"%s\"; ssi --help lists the commands", name);
    else
        (void)ssi_cli_complain(STATUS_BAD_USAGE, "unknown command \"%s\"; ssi --help lists the commands",
                               name);
    return NULL;
}

void ssi_cli_list_commands(option_group group, char *text, size_t size)
{
    size_t left = 0;
    for (const cli_command *const *command = ssi_cli_commands; *command; ++command)
        left += ((*command)->option_groups & group) != 0;
    text[0] = '\0';
    for (const cli_command *const *command = ssi_cli_commands; *command; ++command) {
        if (!((*command)->option_groups & group))
            continue;
        const size_t used = strlen(text);
        --left;
        (void)snprintf(text + used, size - used, "%s%s", (*command)->name,
                       left > 1 ? ", " : (left == 1 ? " and " : ""));
    }
}
