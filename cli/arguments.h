/* The command line, parsed and checked. */
#ifndef SSI_CLI_ARGUMENTS_H
#define SSI_CLI_ARGUMENTS_H

#include "cli/exit.h"
#include "ssi/intersect.h"

enum {
    MOST_OPERANDS = 3
};

/* Each option is in one group, and a command takes whole groups. */
typedef enum option_group {
    OPTIONS_COMMON = 1,
    OPTIONS_MOVE = 2,
    OPTIONS_PLANE = 4,
    OPTIONS_ENGINE = 8
} option_group;

/* Up to four finite numbers, for options where zero is a value like any other. */
typedef struct given_numbers {
    bool given;
    double values[4];
} given_numbers;

/* What is not given is zero. */
typedef struct cli_arguments {
    const char *operands[MOST_OPERANDS];
    size_t operand_count;
    const char *output;
    ssi_options options;
    given_numbers move_b;
    given_numbers plane;
    given_numbers step;
    size_t count;
    size_t threads;
    size_t repeat;
    bool statistics;
    bool help;
} cli_arguments;

struct cli_command;

/* Parses the words after the command's name. Anything but STATUS_DONE has been explained on standard error.
 */
exit_status ssi_cli_parse(const struct cli_command *command, int count, char *const *words,
                          cli_arguments *arguments);

void ssi_cli_print_options(unsigned groups);

#endif
