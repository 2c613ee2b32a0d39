/* The options of all commands: their names, their help, and how their values are read. */
#ifndef SSI_CLI_OPTIONS_H
#define SSI_CLI_OPTIONS_H

#include "cli/arguments.h"

enum {
    OPTION_FORM_SIZE = 48
};

typedef struct cli_option cli_option;

/* Stores an option's value in its field of cli_arguments. */
typedef exit_status value_parser(const cli_option *option, const char *text, void *field);

struct cli_option {
    const char *name;
    const char *short_name;
    const char *value; /* As the help shows it, with a comma between numbers. NULL for a switch. */
    value_parser *parse;
    size_t field;
    option_group group;
    const char *help;
};

/* It ends with an option that has no name. Two options may share a name if no command takes both. */
extern const cli_option ssi_cli_options[];

/* Writes an option as the help lists it, such as "-o, --output FILE". */
void ssi_cli_option_form(const cli_option *option, char form[OPTION_FORM_SIZE]);

/* Finds a word among some that are joined by "|". If it is none of them, that is explained as bad usage of
 * `what`. */
exit_status ssi_cli_choose(const char *what, const char *words, const char *word, size_t *index);

#endif
