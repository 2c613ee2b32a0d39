#include "exchange/mesh/scanner.h"

#include "kernel/base/error.h"
#include "kernel/mesh/mesh.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    QUOTED_LENGTH = 24 /* Of a word in a message. */
};

/* The bytes of the blank at `at`, or 0. A backslash joins two lines; C2 A0 is a no-break space. */
static size_t blank_length(const char *at)
{
    if (*at == ' ' || *at == '\t' || *at == '\r' || *at == '\f' || *at == '\v')
        return 1;
    return (at[0] == '\\' && at[1] == '\n') || (at[0] == '\xC2' && at[1] == '\xA0') ? 2 : 0;
}

static const char *line_end(const scanner *text)
{
    const char *found = memchr(text->at, '\n', (size_t)(text->end - text->at));
    return found ? found : text->end;
}

bool ssi_scan_line_is_done(scanner *text)
{
    if (!watch_goes_on(text->hook, 2))
        text->at = text->end;
    while (text->at < text->end && blank_length(text->at) > 0)
        text->at += blank_length(text->at);
    if (text->comments && *text->at == '#')
        text->at = line_end(text);
    return text->at == text->end || *text->at == '\n';
}

bool ssi_scan_has_more(scanner *text)
{
    while (ssi_scan_line_is_done(text) && text->at < text->end)
        ++text->at;
    watch_progress(text->hook, (size_t)(text->at - text->start), (size_t)(text->end - text->start) + 1);
    return text->at < text->end;
}

void ssi_scan_skip_line(scanner *text)
{
    text->at = line_end(text);
    text->at += text->at < text->end;
}

scanned_word ssi_scan_word(scanner *text)
{
    (void)(text->free_breaks ? ssi_scan_has_more(text) : ssi_scan_line_is_done(text));
    const char *first = text->at, *at = first;
    while (at < text->end && *at != '\n' && blank_length(at) == 0 && !(text->comments && *at == '#'))
        ++at;
    text->at = at;
    return (scanned_word){first, (size_t)(at - first)};
}

bool ssi_word_is(scanned_word word, const char *lower_case)
{
    for (size_t i = 0; i < word.length; ++i) {
        const char letter = word.text[i];
        if (!lower_case[i] || (letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter) != lower_case[i])
            return false;
    }
    return lower_case[word.length] == '\0';
}

bool ssi_word_to_number(scanned_word word, double *value)
{
    /* Most words are indices, for which strtod is slow. Fifteen digits are exact. */
    size_t digits = 0;
    for (*value = 0; digits < word.length && word.text[digits] >= '0' && word.text[digits] <= '9'; ++digits)
        *value = 10 * *value + (word.text[digits] - '0');
    if (digits == word.length && digits <= 15)
        return digits > 0;
    char *end = NULL;
    *value = strtod(word.text, &end);
    return end == word.text + word.length;
}

bool ssi_scan_coordinate(scanner *text, double *value)
{
    const scanned_word word = ssi_scan_word(text);
    if (ssi_word_to_number(word, value))
        return isfinite(*value) || ssi_scan_unexpected(text, "a finite coordinate", word);
    const bool comma = memchr(word.text, ',', word.length) != NULL;
    return ssi_scan_unexpected(
        text, comma ? "a coordinate with a decimal point and no comma" : "a coordinate", word);
}

bool ssi_scan_count(scanner *text, const char *what, size_t *value)
{
    const scanned_word word = ssi_scan_word(text);
    double number = 0;
    if (!ssi_word_to_number(word, &number) || !(number >= 0 && number < (double)(SIZE_MAX / 2)) ||
        number != floor(number))
        return ssi_scan_unexpected(text, what, word);
    *value = (size_t)number;
    return true;
}

bool ssi_scan_fail(const scanner *text, const char *format, ...)
{
    char message[sizeof text->error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    size_t line = 1;
    for (const char *at = text->start; at < text->at && watch_goes_on(text->hook, 1); ++at)
        line += *at == '\n';
    (void)ssi_fail(text->error, SSI_BAD_INPUT, "line %zu: %s", line, message);
    return false;
}

bool ssi_scan_unexpected(const scanner *text, const char *what, scanned_word word)
{
    if (word.length == 0)
        return ssi_scan_fail(text, "expected %s, but the %s", what,
                             text->at == text->end ? "file ends; it may be cut short" : "line ends");
    char quoted[QUOTED_LENGTH + 1] = "";
    for (size_t i = 0; i < word.length && i < QUOTED_LENGTH; ++i)
        quoted[i] = (char)(word.text[i] >= ' ' && word.text[i] <= '~' ? word.text[i] : '?');
    return ssi_scan_fail(text, "expected %s, but found \"%s\"", what, quoted);
}
