#include "exchange/step/tokens.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEPT_DIGITS = 40,    /* Later ones are far below a double's last bit. */
    EXACT_DIGITS = 15,   /* An integer of this many digits is a double exactly, */
    EXACT_POWER = 22,    /* and so is ten to this power. */
    HUGE_EXPONENT = 9999 /* Beyond every double. */
};

/* The value is the integer that the digits spell, times ten to the exponent. */
typedef struct decimal {
    char digits[KEPT_DIGITS + 24];
    size_t count;
    long exponent;
} decimal;

/* The next character of a token. */
static const char *after(const char *at)
{
    do
        ++at;
    while (*at == '\n');
    return at;
}

/* The directives \N\ and \F\ ask for a new line or page in print, and may stand wherever a blank may. */
static const char *skip_blanks(const char *at)
{
    for (;;) {
        while (*at != '\0' && (unsigned char)*at <= ' ')
            ++at;
        if (*at != '\\' || (*after(at) != 'N' && *after(at) != 'F') || *after(after(at)) != '\\')
            return at;
        at = after(after(at)) + 1;
    }
}

const char *ssi_step_skip_space(const char *at)
{
    for (;;) {
        at = skip_blanks(at);
        if (at[0] != '/' || at[1] != '*')
            return at;
        const char *close = strstr(at + 2, "*/");
        at = close ? close + 2 : at + strlen(at);
    }
}

const char *ssi_step_scan_word(const char *at, char word[STEP_WORD_SIZE])
{
    size_t size = 0;
    for (; step_is_letter(*at) || *at == '_' || step_is_digit(*at) || *at == '-' || *at == '!';
         at = after(at)) {
        if (size + 1 < STEP_WORD_SIZE)
            word[size++] = (char)(*at >= 'a' ? *at - 'a' + 'A' : *at);
    }
    word[size] = '\0';
    return at;
}

const char *ssi_step_scan_id(const char *at, uint64_t *id)
{
    at = after(at);
    if (!step_is_digit(*at))
        return NULL;
    for (*id = 0; step_is_digit(*at); at = after(at)) {
        if (*id >= UINT64_MAX / 10)
            return NULL;
        *id = *id * 10 + (uint64_t)(*at - '0');
    }
    return at;
}

static const char *scan_digits(const char *at, bool fraction, decimal *value)
{
    for (; step_is_digit(*at); at = after(at)) {
        const bool room = value->count < KEPT_DIGITS;
        if (room && (value->count > 0 || *at != '0'))
            value->digits[value->count++] = *at;
        value->exponent += (long)!room - (long)fraction;
    }
    return at;
}

static const char *scan_exponent(const char *at, decimal *value)
{
    const bool negative = *at == '-';
    if (negative || *at == '+')
        at = after(at);
    if (!step_is_digit(*at))
        return NULL;
    long exponent = 0;
    for (; step_is_digit(*at); at = after(at))
        exponent = exponent < HUGE_EXPONENT ? exponent * 10 + (*at - '0') : exponent;
    value->exponent += negative ? -exponent : exponent;
    return at;
}

/* One product or quotient of exact doubles is rounded correctly. Other values go to strtod(), without a
 * decimal point, which is all that a locale changes. */
static double nearest_double(decimal *value)
{
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    for (; value->count > 0 && value->digits[value->count - 1] == '0'; --value->count)
        ++value->exponent;
    if (value->count == 0)
        return 0;
    if (value->count > EXACT_DIGITS || labs(value->exponent) > EXACT_POWER) {
        (void)snprintf(value->digits + value->count, sizeof value->digits - value->count, "e%ld",
                       value->exponent);
        return strtod(value->digits, NULL);
    }
    int64_t whole = 0;
    for (size_t i = 0; i < value->count; ++i)
        whole = whole * 10 + (value->digits[i] - '0');
    return value->exponent < 0 ? (double)whole / powers[-value->exponent]
                               : (double)whole * powers[value->exponent];
}

const char *ssi_step_scan_number(const char *at, double *number)
{
    const bool negative = *at == '-';
    if (negative || *at == '+')
        at = after(at);
    if (!step_is_digit(*(*at == '.' ? after(at) : at)))
        return NULL;
    decimal value;
    value.count = 0;
    value.exponent = 0;
    at = scan_digits(at, false, &value);
    if (*at == '.')
        at = scan_digits(after(at), true, &value);
    if (*at == 'E' || *at == 'e' || *at == 'D' || *at == 'd')
        at = scan_exponent(after(at), &value);
    const double size = nearest_double(&value);
    *number = negative ? -size : size;
    return isfinite(size) ? at : NULL;
}

/* Whether \S\ comes just before `at`, in the string that opens at `start`. */
static bool follows_shift(const char *start, const char *at)
{
    for (const char *expected = "\\S\\"; *expected; ++expected) {
        do
            --at;
        while (at > start && *at == '\n');
        if (*at != *expected)
            return false;
    }
    return true;
}

static bool may_close_string(const char *quote)
{
    const char *next = skip_blanks(quote + 1);
    return strchr(",);{}", *next) || (next[0] == '/' && next[1] == '*');
}

/* The apostrophe in \S\' is a character, and the standard does not double it, though some writers do. Others
 * do not double those in names: one that no delimiter or comment follows is such a character. */
const char *ssi_step_skip_string(const char *at)
{
    const char *start = at;
    for (at = strchr(at + 1, '\''); at; at = strchr(at + 1, '\'')) {
        const bool shifted = follows_shift(start, at);
        if (*after(at) == '\'' && !(shifted && may_close_string(after(at))))
            at = after(at);
        else if (!shifted && may_close_string(at))
            return at + 1;
    }
    return NULL;
}
