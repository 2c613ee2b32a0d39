#include "cli/options.h"

#include "cli/spelling.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_INDEX = 9 /* Digits. */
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
    if (*(const char **)field)
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s is given twice, but one run writes one file",
                                option->name);
    *(const char **)field = text;
    return STATUS_DONE;
}

/* By way of a double, so that 1e6 is a count too. */
static exit_status parse_count(const cli_option *option, const char *text, void *field)
{
    char *end = NULL;
    const double count = strtod(text, &end);
    if (!isdigit((unsigned char)text[0]) || *end != '\0' || count < 1 || count != floor(count))
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs a whole number from 1 up, not \"%s\"",
                                option->name, text);
    if (count >= (double)SIZE_MAX)
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s: %s is too large", option->name, text);
    *(size_t *)field = (size_t)count;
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

static exit_status parse_another_point(const cli_option *option, const char *text, void *field)
{
    given_points *points = field;
    given_numbers point;
    const exit_status status = parse_numbers(option, text, &point);
    if (status != STATUS_DONE)
        return status;
    double(*longer)[3] = realloc(points->xyz, (points->count + 1) * sizeof *longer);
    if (!longer)
        return ssi_cli_complain(STATUS_FAILED, "out of memory");
    points->xyz = longer;
    memcpy(longer[points->count++], point.values, sizeof *longer);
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
    char choices[OPTION_FORM_SIZE];
    (void)snprintf(choices, sizeof choices, "%s", words);
    word_guess guess = {.typed = word};
    char *rest = NULL;
    *index = 0;
    for (const char *choice = strtok_r(choices, "|", &rest); choice; choice = strtok_r(NULL, "|", &rest)) {
        if (strcmp(choice, word) == 0)
            return STATUS_DONE;
        ssi_cli_offer_word(&guess, choice);
        ++*index;
    }
    if (guess.best)
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs one of %s, not \"%s\"; did you mean %s?", what,
                                words, word, guess.best);
    return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs one of %s, not \"%s\"", what, words, word);
}

static exit_status parse_choice(const cli_option *option, const char *text, void *field)
{
    given_choice *choice = field;
    choice->given = true;
    return ssi_cli_choose(option->name, option->value, text, &choice->index);
}

static exit_status parse_index(const cli_option *option, const char *text, void *field)
{
    const size_t digits = strspn(text, "0123456789");
    if (digits == 0 || digits > LONGEST_INDEX || text[digits] != '\0')
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s needs a whole number from 0 up, not \"%s\"",
                                option->name, text);
    *(given_choice *)field = (given_choice){true, strtoul(text, NULL, 10)};
    return STATUS_DONE;
}

#define FIELD(member) offsetof(cli_arguments, member)

const cli_option ssi_cli_options[] = {
    {"--plane", NULL, "a,b,c,d", parse_numbers, FIELD(plane), OPTIONS_PLANE,
     "the plane ax + by + cz + d = 0"},
    {"--step", NULL, "S", parse_numbers, FIELD(step), OPTIONS_STACK,
     "the distance between the planes of a stack, along (a, b, c)"},
    {"--count", NULL, "N", parse_count, FIELD(count), OPTIONS_STACK, "the number of planes in the stack"},
    {"--keep", NULL, "front|back|both", parse_choice, FIELD(keep), OPTIONS_TRIM,
     "the side to keep; B's normal points to the front"},
    {"--radius", NULL, "R", parse_numbers, FIELD(radius), OPTIONS_FILLET, "the ball's radius"},
    {"--distance", NULL, "D", parse_numbers, FIELD(distance), OPTIONS_CHAMFER, "from the edge, on each face"},
    {"--edge", NULL, "X,Y,Z", parse_another_point, FIELD(edge_points), OPTIONS_EDGES,
     "the edge nearest to this point, and those that continue it; may be repeated"},
    {"--edges", NULL, "all|convex|concave", parse_choice, FIELD(edges), OPTIONS_EDGES,
     "every sharp edge of this kind"},
    {"--sides", NULL, "++|+-|-+|--", parse_choice, FIELD(sides), OPTIONS_FILLET,
     "the ball's side of the first and the second surface"},
    {"--join", NULL, NULL, parse_switch, FIELD(join), OPTIONS_FILLET,
     "add the surfaces, trimmed back to the blend"},
    {"--merge", NULL, NULL, parse_switch, FIELD(merge), OPTIONS_MERGE,
     "then join faces that lie on one surface"},
    {"--from", NULL, "X,Y,Z", parse_numbers, FIELD(from), OPTIONS_MAKE,
     "a corner, the centre of the base, or the centre (default 0,0,0)"},
    {"--to", NULL, "X,Y,Z", parse_numbers, FIELD(to), OPTIONS_MAKE,
     "the opposite corner, the centre of the top, or a point of a torus's axis"},
    {"--radius", NULL, "R", parse_numbers, FIELD(radius), OPTIONS_MAKE,
     "of a cylinder, sphere or torus, or of the base of a cone"},
    {"--second-radius", NULL, "R", parse_numbers, FIELD(second_radius), OPTIONS_MAKE,
     "of the top of a cone (default 0), or the tube of a torus"},
    {"--mirror", NULL, "a,b,c,d", parse_numbers, FIELD(mirror), OPTIONS_PLACE,
     "in the plane ax + by + cz + d = 0"},
    {"--turn", NULL, "X,Y,Z,I,J,K,DEGREES", parse_numbers, FIELD(turn), OPTIONS_SWEEP,
     "about the axis through X,Y,Z along I,J,K"},
    {"--move", NULL, "X,Y,Z", parse_numbers, FIELD(move), OPTIONS_SWEEP, "by this vector"},
    {"--point", NULL, "X,Y,Z", parse_numbers, FIELD(point), OPTIONS_POINT, "the point to ask about"},
    {"--json", NULL, NULL, parse_switch, FIELD(json), OPTIONS_INFO, "print JSON"},
    {"--tol", NULL, "CHORD", parse_tolerance, FIELD(chord), OPTIONS_CHORD,
     "how far a triangle may stray (default 1/1000 of the model's size)"},
    {"--angle", NULL, "DEGREES", parse_numbers, FIELD(angle), OPTIONS_CHORD,
     "how far an edge may turn in one segment (default 22.5)"},
    {"--output", "-o", "FILE", parse_path, FIELD(output), OPTIONS_OUTPUT,
     "write a file (- is standard output), not a summary"},
    {"--tol", NULL, "T", parse_tolerance, FIELD(options.tolerance), OPTIONS_TOLERANCE,
     "the greatest distance from a curve to a surface (default 1e-6)"},
    {"--move-b", NULL, "X,Y,Z", parse_numbers, FIELD(move_b), OPTIONS_MOVE,
     "first move B, or the second of two surfaces"},
    {"--sew", NULL, "GAP", parse_tolerance, FIELD(sew), OPTIONS_COMMON,
     "first join the free edges of faces that lie this near"},
    {"--solid", NULL, "N", parse_index, FIELD(solids[0]), OPTIONS_COMMON,
     "take only solid N of A, counted from 0"},
    {"--solid-b", NULL, "N", parse_index, FIELD(solids[1]), OPTIONS_MOVE, "take only solid N of B"},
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
    {"--max-work", NULL, "N", parse_count, FIELD(options.max_work), OPTIONS_WORK,
     "give up on a pair or face after N cells and steps"},
    {"--same-point-tol", NULL, "T", parse_tolerance, FIELD(options.same_point_tolerance), OPTIONS_ENGINE,
     "surfaces this near are in contact (at most --tol)"},
    {"--search-tol", NULL, "T", parse_tolerance, FIELD(options.search_tolerance), OPTIONS_ENGINE,
     "how closely the search follows an offset surface"},
    {"--curve-tol", NULL, "T", parse_tolerance, FIELD(options.curve_tolerance), OPTIONS_ENGINE,
     "the deviation allowed in fitting (at most --tol)"},
    {"--optimisation-tol", NULL, "T", parse_tolerance, FIELD(options.optimisation_tolerance), OPTIONS_SEARCH,
     "also give each curve a polyline this near to it"},
    {"--help", "-h", NULL, parse_switch, FIELD(help), OPTIONS_COMMON, "show this help"},
    {0},
};

void ssi_cli_option_form(const cli_option *option, char form[OPTION_FORM_SIZE])
{
    (void)snprintf(form, OPTION_FORM_SIZE, "%s%s%s%s%s", option->short_name ? option->short_name : "",
                   option->short_name ? ", " : "", option->name, option->value ? " " : "",
                   option->value ? option->value : "");
}
