#include "cli/arguments.h"

#include "cli/command.h"
#include "cli/spelling.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

static exit_status parse_switch(const cli_option *option, const char *text, void *field)
{
    if (text)
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s takes no value", option->name);
    *(bool *)field = true;
    return STATUS_DONE;
}

static exit_status parse_path(const cli_option *option, const char *text, void *field)
{
    if (text[0] == '\0')
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs a file name, not an empty word", option->name);
    *(const char **)field = text;
    return STATUS_DONE;
}

static exit_status parse_count(const cli_option *option, const char *text, void *field)
{
    char *end = NULL;
    errno = 0;
    const unsigned long count = strtoul(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end != '\0' || errno != 0 || count == 0)
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs a whole number from 1 up, not \"%s\"",
                                option->name, text);
    *(size_t *)field = count;
    return STATUS_DONE;
}

/* Reads as many numbers as `pattern` has names. The program never sets a locale, so the mark is a point. */
static bool scan_numbers(const char *text, const char *pattern, double *values)
{
    for (;; ++values) {
        char *end = NULL;
        *values = strtod(text, &end);
        if (end == text)
            return false;
        text = end + strspn(end, " ");
        pattern = strchr(pattern, ',');
        if (!pattern || *text != ',')
            return !pattern && *text == '\0';
        ++pattern;
        ++text;
    }
}

static exit_status parse_numbers(const cli_option *option, const char *text, void *field)
{
    given_numbers *numbers = field;
    *numbers = (given_numbers){.given = true};
    if (!scan_numbers(text, option->value, numbers->values)) {
        if (!strchr(option->value, ','))
            return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs a number such as 0.001 or 1e-3, not \"%s\"",
                                    option->name, text);
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs the numbers %s joined by commas, not \"%s\"",
                                option->name, option->value, text);
    }
    for (size_t i = 0; i < sizeof numbers->values / sizeof *numbers->values; ++i) {
        if (!isfinite(numbers->values[i]))
            return ssi_cli_complain(STATUS_FAILED, "%s must be finite, not %s", option->name, text);
    }
    return STATUS_DONE;
}

/* The library would take zero to mean its default, which is not what someone who types it wants. */
static exit_status parse_tolerance(const cli_option *option, const char *text, void *field)
{
    given_numbers number;
    const exit_status status = parse_numbers(option, text, &number);
    if (status != STATUS_DONE)
        return status;
    if (number.values[0] <= 0)
        return ssi_cli_complain(STATUS_FAILED, "%s: the tolerance must be greater than zero, not %s",
                                option->name, text);
    *(double *)field = number.values[0];
    return STATUS_DONE;
}

exit_status ssi_cli_choose(const char *what, const char *words, const char *word, size_t *index)
{
    *index = 0;
    for (const char *offered = words; *offered; ++*index) {
        const size_t length = strcspn(offered, "|");
        if (length == strlen(word) && strncmp(offered, word, length) == 0)
            return STATUS_DONE;
        offered += length + (offered[length] == '|');
    }
    return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs one of %s, not \"%s\"", what, words, word);
}

static exit_status parse_choice(const cli_option *option, const char *text, void *field)
{
    given_choice *choice = field;
    choice->given = true;
    return ssi_cli_choose(option->name, option->value, text, &choice->index);
}

#define FIELD(member) offsetof(cli_arguments, member)

static const cli_option options[] = {
    {"--plane", NULL, "a,b,c,d", parse_numbers, FIELD(plane), OPTIONS_PLANE,
     "the plane ax + by + cz + d = 0"},
    {"--step", NULL, "S", parse_numbers, FIELD(step), OPTIONS_PLANE,
     "the distance between the planes of a stack, along (a, b, c)"},
    {"--count", NULL, "N", parse_count, FIELD(count), OPTIONS_PLANE, "the number of planes in the stack"},
    {"--keep", NULL, "front|back|both", parse_choice, FIELD(keep), OPTIONS_TRIM,
     "the side to keep; B's normal points to the front"},
    {"--radius", NULL, "R", parse_numbers, FIELD(radius), OPTIONS_FILLET, "the ball's radius"},
    {"--sides", NULL, "++|+-|-+|--", parse_choice, FIELD(sides), OPTIONS_FILLET,
     "the ball's side of the first and the second surface"},
    {"--join", NULL, NULL, parse_switch, FIELD(join), OPTIONS_FILLET,
     "add the surfaces, trimmed back to the blend"},
    {"--json", NULL, NULL, parse_switch, FIELD(json), OPTIONS_INFO, "print JSON"},
    {"--tol", NULL, "CHORD", parse_tolerance, FIELD(chord), OPTIONS_CHORD,
     "how far a triangle may stray (default 1/1000 of the model's size)"},
    {"--angle", NULL, "DEGREES", parse_numbers, FIELD(angle), OPTIONS_CHORD,
     "how far an edge may turn in one segment (default 22.5)"},
    {"--output", "-o", "FILE", parse_path, FIELD(output), OPTIONS_OUTPUT,
     "write a file (- is standard output), not a summary"},
    {"--tol", NULL, "T", parse_tolerance, FIELD(options.tolerance), OPTIONS_TOLERANCE,
     "the greatest distance from a curve to a surface (default 1e-6)"},
    {"--move-b", NULL, "X,Y,Z", parse_numbers, FIELD(move_b), OPTIONS_MOVE, "move B first"},
    {"--sew", NULL, "GAP", parse_tolerance, FIELD(sew), OPTIONS_COMMON,
     "first join the free edges of faces that lie this near"},
    {"--threads", NULL, "N", parse_count, FIELD(options.threads), OPTIONS_COMMON,
     "use at most N threads (default: one for each processor)"},
    {"--repeat", NULL, "N", parse_count, FIELD(repeat), OPTIONS_COMMON,
     "compute N times, and print the best time on standard error"},
    {"--method", NULL, "march|mesh", parse_choice, FIELD(method), OPTIONS_SEARCH,
     "mesh intersects triangulations; its result is only sampled"},
    {"--curves", NULL, "spline|linear", parse_choice, FIELD(curves), OPTIONS_SEARCH,
     "the form of the curves of --method mesh"},
    {"--stats", NULL, NULL, parse_switch, FIELD(statistics), OPTIONS_SEARCH,
     "print counts of the work done on standard error"},
    {"--max-work", NULL, "N", parse_count, FIELD(options.max_work), OPTIONS_ENGINE,
     "give up on a pair after N cells and steps"},
    {"--same-point-tol", NULL, "T", parse_tolerance, FIELD(options.same_point_tolerance), OPTIONS_ENGINE,
     "surfaces this near are in contact (at most --tol)"},
    {"--search-tol", NULL, "T", parse_tolerance, FIELD(options.search_tolerance), OPTIONS_ENGINE,
     "how closely the search follows an offset surface"},
    {"--curve-tol", NULL, "T", parse_tolerance, FIELD(options.curve_tolerance), OPTIONS_ENGINE,
     "the deviation allowed in fitting (at most --tol)"},
    {"--optimisation-tol", NULL, "T", parse_tolerance, FIELD(options.optimisation_tolerance), OPTIONS_SEARCH,
     "also give each curve a polyline this near to it"},
    {"--help", "-h", NULL, parse_switch, FIELD(help), OPTIONS_COMMON, "show this help"},
};

static const cli_option *const options_end = options + sizeof options / sizeof *options;

void ssi_cli_print_options(unsigned groups)
{
    for (const cli_option *option = options; option < options_end; ++option) {
        if (!(option->group & groups))
            continue;
        char form[48];
        (void)snprintf(form, sizeof form, "%s%s%s %s", option->short_name ? option->short_name : "",
                       option->short_name ? ", " : "", option->name, option->value ? option->value : "");
        printf("  %-23s %s\n", form, option->help);
    }
}

/* Whether a word is the name, alone or followed by "=value". */
static bool is_named(const char *word, const char *name)
{
    return name && strcspn(word, "=") == strlen(name) && strncmp(word, name, strlen(name)) == 0;
}

/* Of several with one name, the command's own. */
static const cli_option *find_option(const cli_command *command, const char *word)
{
    const cli_option *found = NULL;
    for (const cli_option *option = options; option < options_end; ++option) {
        if ((is_named(word, option->name) || is_named(word, option->short_name)) &&
            (!found || (option->group & command->option_groups)))
            found = option;
    }
    return found;
}

static exit_status reject_unknown_option(const cli_command *command, const char *word)
{
    word_guess guess = {.typed = word};
    for (const cli_option *option = options; option < options_end; ++option) {
        if (option->group & command->option_groups)
            ssi_cli_offer_word(&guess, option->name);
    }
    if (guess.best)
        return ssi_cli_complain(STATUS_BAD_USAGE, "unknown option %s; did you mean %s?", word, guess.best);
    return ssi_cli_complain(STATUS_BAD_USAGE, "unknown option %s; see ssi %s --help", word, command->name);
}

/* Parses the option at words[*at], and moves *at to the last word that it used. */
static exit_status parse_option(const cli_command *command, int count, char *const *words, int *at,
                                cli_arguments *arguments)
{
    const cli_option *option = find_option(command, words[*at]);
    if (!option)
        return reject_unknown_option(command, words[*at]);
    if (!(option->group & command->option_groups))
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s does not apply to ssi %s", option->name, command->name);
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
