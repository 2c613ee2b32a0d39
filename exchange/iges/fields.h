/* The free format of the global and parameter sections: numbers and Hollerith strings between delimiters. */
#ifndef SSI_EXCHANGE_IGES_FIELDS_H
#define SSI_EXCHANGE_IGES_FIELDS_H

#include "exchange/iges/lines.h"

typedef struct iges_delimiters {
    char field, record;
} iges_delimiters;

typedef struct iges_text {
    const char *bytes;
    size_t size;
} iges_text;

/* How much of a text a message shows, for "%.*s". */
static inline int iges_shown(iges_text text)
{
    return text.size < 24 ? (int)text.size : 24;
}

typedef enum iges_field_kind {
    IGES_DEFAULTED,
    IGES_NUMBER,
    IGES_STRING,
    IGES_MALFORMED
} iges_field_kind;

typedef struct iges_field {
    iges_field_kind kind;
    double number;
    iges_text text;  /* A string's contents, or else the field as it is written. */
    bool miscounted; /* A string that does not end where its count says. */
} iges_field;

typedef struct iges_scanner {
    const char *at, *end;
    iges_delimiters delimiters;
    bool finished;   /* The record has no more fields. */
    bool terminated; /* It ended in the record delimiter, and not for lack of text. */
} iges_scanner;

/* Starts on the record that these lines hold, each padded to `width`. False when memory runs out. */
bool ssi_iges_scan_lines(const iges_line *lines, size_t count, size_t width, iges_delimiters delimiters,
                         arena *memory, iges_scanner *scanner);

/* The next field; a defaulted one once the record is finished. Numbers need the C locale. */
iges_field ssi_iges_next_field(iges_scanner *scanner);

/* A copy as one line of UTF-8, without blanks at its ends. Text that is not UTF-8 is taken as Latin-1.
 * NULL when memory runs out. */
const char *ssi_iges_keep_text(iges_text text, arena *memory);

#endif
