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
    OPTIONS_ENGINE = 8,
    OPTIONS_OUTPUT = 16,
    OPTIONS_TOLERANCE = 32,
    OPTIONS_SEARCH = 64,
    OPTIONS_INFO = 128,
    OPTIONS_TRIM = 256,
    OPTIONS_CHORD = 512,
    OPTIONS_FILLET = 1024,
    OPTIONS_WORK = 2048,
    OPTIONS_STACK = 1 << 12,
    OPTIONS_MERGE = 1 << 13,
    OPTIONS_MAKE = 1 << 14,
    OPTIONS_PLACE = 1 << 15,
    OPTIONS_SWEEP = 1 << 16,
    OPTIONS_POINT = 1 << 17,
    OPTIONS_EDGES = 1 << 18,
    OPTIONS_CHAMFER = 1 << 19
} option_group;

/* Up to seven finite numbers, for options where zero is a value like any other. */
typedef struct given_numbers {
    bool given;
    double values[7];
} given_numbers;

/* The points of an option that may be repeated. Free `xyz`. */
typedef struct given_points {
    size_t count;
    double (*xyz)[3];
} given_points;

/* In the order of the words of --method. */
typedef enum search_method {
    METHOD_MARCH = 0,
    METHOD_MESH = 1
} search_method;

/* One of the words that an option offers, or an item by its index. */
typedef struct given_choice {
    bool given;
    size_t index;
} given_choice;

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
    given_choice method;
    given_choice curves;
    given_choice keep;
    given_choice sides;
    size_t operation;
    double sew;
    given_choice solids[2]; /* Of A and of B. */
    double chord;
    given_numbers angle;
    given_numbers radius;
    given_numbers second_radius;
    given_numbers from, to;
    given_numbers mirror, turn, move;
    given_numbers point;
    given_numbers distance;
    given_points edge_points;
    given_choice edges;
    bool merge;
    bool join;
    bool json;
    size_t repeat;
    bool statistics;
    bool help;
} cli_arguments;

struct cli_command;

/* Parses the words after the command's name. Anything but STATUS_DONE has been explained on standard error.
 */
exit_status ssi_cli_parse(const struct cli_command *command, int count, char *const *words,
                          cli_arguments *arguments);

#endif
