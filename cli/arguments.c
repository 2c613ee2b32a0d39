#include "cli/arguments.h"

#include "cli/command.h"
#include "cli/options.h"
#include "cli/spelling.h"

#include <string.h>

/* Whether a word is the name, alone or followed by "=value". */
static bool is_named(const char *word, const char *name)
{
    return name && strcspn(word, "=") == strlen(name) && strncmp(word, name, strlen(name)) == 0;
}

/* Of several with one name, the command's own. */
static const cli_option *find_option(const cli_command *command, const char *word)
{
    const cli_option *found = NULL;
    for (const cli_option *option = ssi_cli_options; option->name; ++option) {
        if ((is_named(word, option->name) || is_named(word, option->short_name)) &&
            (!found || (option->group & command->option_groups)))
            found = option;
    }
    return found;
}

static exit_status reject_foreign_option(const cli_command *command, const cli_option *option)
{
    char takers[256];
    ssi_cli_list_commands(option->group, takers, sizeof takers);
    const bool wants_json = option->group == OPTIONS_INFO && (command->option_groups & OPTIONS_OUTPUT);
    return ssi_cli_complain(STATUS_BAD_USAGE, "%s does not apply to ssi %s, only to %s%s", option->name,
                            command->name, takers, wants_json ? "; -o chooses the output" : "");
}

static const char *nearest_option(const char *word, unsigned groups)
{
    word_guess guess = {.typed = word};
    for (const cli_option *option = ssi_cli_options; option->name; ++option) {
        if (option->group & groups)
            ssi_cli_offer_word(&guess, option->name);
    }
    return guess.best;
}

static exit_status reject_unknown_option(const cli_command *command, const char *word)
{
    const char *own = nearest_option(word, command->option_groups);
    if (own)
        return ssi_cli_complain(STATUS_BAD_USAGE, "unknown option %s; did you mean %s?", word, own);
    const char *foreign = nearest_option(word, ~command->option_groups);
    if (!foreign)
        return ssi_cli_complain(STATUS_BAD_USAGE, "unknown option %s; see ssi %s --help", word,
                                command->name);
    char takers[256];
    ssi_cli_list_commands(find_option(command, foreign)->group, takers, sizeof takers);
    return ssi_cli_complain(STATUS_BAD_USAGE, "unknown option %s; did you mean %s? It applies only to %s",
                            word, foreign, takers);
}

/* Parses the option at words[*at], and moves *at to the last word that it used. */
static exit_status parse_option(const cli_command *command, int count, char *const *words, int *at,
                                cli_arguments *arguments)
{
    const cli_option *option = find_option(command, words[*at]);
    if (!option)
        return reject_unknown_option(command, words[*at]);
    if (!(option->group & command->option_groups))
        return reject_foreign_option(command, option);
    const char *equals = strchr(words[*at], '='), *text = equals ? equals + 1 : NULL;
    if (option->value && !text) {
        if (*at + 1 == count || find_option(command, words[*at + 1]))
            return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs a value: %s %s", words[*at], words[*at],
                                    option->value);
        text = words[++*at];
    }
    return option->parse(option, text, (char *)arguments + option->field);
}

static exit_status add_operand(const cli_command *command, const char *word, cli_arguments *arguments)
{
    if (arguments->operand_count == command->most_operands)
        return ssi_cli_complain(STATUS_BAD_USAGE, "one operand too many: \"%s\"; usage: ssi %s %s", word,
                                command->name, command->operands);
    if (word[0] == '\0')
        return ssi_cli_complain(STATUS_BAD_USAGE, "an operand is an empty word; usage: ssi %s %s",
                                command->name, command->operands);
    for (size_t i = 0; i < arguments->operand_count; ++i) {
        if (strcmp(word, "-") == 0 && strcmp(arguments->operands[i], "-") == 0)
            return ssi_cli_complain(STATUS_BAD_USAGE, "standard input can be only one of the files");
    }
    arguments->operands[arguments->operand_count++] = word;
    return STATUS_DONE;
}

exit_status ssi_cli_parse(const cli_command *command, int count, char *const *words, cli_arguments *arguments)
{
    *arguments = (cli_arguments){.options = SSI_OPTIONS_INIT};
    arguments->options.threads = SSI_ALL_THREADS;
    bool only_operands = false;
    for (int at = 0; at < count && !arguments->help; ++at) {
        exit_status status = STATUS_DONE;
        if (only_operands || words[at][0] != '-' || words[at][1] == '\0')
            status = add_operand(command, words[at], arguments);
        else if (strcmp(words[at], "--") == 0)
            only_operands = true;
        else
            status = parse_option(command, count, words, &at, arguments);
        if (status != STATUS_DONE)
            return status;
    }
    if (!arguments->help && arguments->operand_count < command->least_operands)
        return ssi_cli_complain(STATUS_BAD_USAGE, "a file is missing; usage: ssi %s %s", command->name,
                                command->operands);
    return STATUS_DONE;
}
