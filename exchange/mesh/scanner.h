/* Words and numbers in the text of a mesh file. */
#ifndef SSI_EXCHANGE_MESH_SCANNER_H
#define SSI_EXCHANGE_MESH_SCANNER_H

#include "exchange/buffer.h"
#include "ssi/base.h"

#include <stdint.h>

typedef struct scanner {
    const char *start, *at, *end; /* A zero byte follows the end. */
    bool comments;                /* "#" starts a comment. */
    bool free_breaks;             /* Words are also taken from the lines that follow. */
    ssi_error *error;
    watch *hook; /* Once it is cancelled, the text seems to end. */
} scanner;

static inline scanner scanner_over(const byte_buffer *contents, ssi_error *error)
{
    const char *bytes = contents->bytes ? contents->bytes : "";
    return (scanner){bytes, bytes, bytes + contents->size, false, false, error, contents->hook};
}

typedef struct scanned_word {
    const char *text;
    size_t length; /* Zero at the end of a line. */
} scanned_word;

/* Steps over blanks and comments, and tells whether the line has no more words. */
bool ssi_scan_line_is_done(scanner *text);

/* Steps over empty lines too, and tells whether there is another word. */
bool ssi_scan_has_more(scanner *text);

/* Steps past the rest of the line. */
void ssi_scan_skip_line(scanner *text);

/* The next word of this line, or with `free_breaks` of the text. */
scanned_word ssi_scan_word(scanner *text);

/* Compares in any case. */
bool ssi_word_is(scanned_word word, const char *lower_case);

/* False unless the whole word is a number, which may be infinite or NaN. */
bool ssi_word_to_number(scanned_word word, double *value);

/* Each of these reads the next word, and fails with a message that says what was wanted. */
bool ssi_scan_coordinate(scanner *text, double *value);
bool ssi_scan_count(scanner *text, const char *what, size_t *value);

/* Records SSI_BAD_INPUT with the line's number before the message, and is false. */
PRINTF_STYLE(2) bool ssi_scan_fail(const scanner *text, const char *format, ...);

/* Fails with "expected <what>, but found <word>". */
bool ssi_scan_unexpected(const scanner *text, const char *what, scanned_word word);

#endif
