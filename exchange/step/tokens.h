/* The tokens of ISO 10303-21. A line may break anywhere, even inside one. */
#ifndef SSI_EXCHANGE_STEP_TOKENS_H
#define SSI_EXCHANGE_STEP_TOKENS_H

#include "exchange/buffer.h"

#include <stdint.h>

/* Each function takes text that ends in a zero byte, and returns where the next token may start. */

enum {
    STEP_WORD_SIZE = 96 /* Longer than any name in the standard. */
};

static inline bool step_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool step_is_letter(char c)
{
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

/* Passes blanks, print directives and comments. A comment that is never closed runs to the end. */
const char *ssi_step_skip_space(const char *at);

/* Reads a keyword or the inside of an enumeration, in upper case. It may be empty; a long one is cut. */
const char *ssi_step_scan_word(const char *at, char word[STEP_WORD_SIZE]);

/* Reads the digits after '#'. NULL if there are none or too many. */
const char *ssi_step_scan_id(const char *at, uint64_t *id);

/* Reads an integer or a real, with E or D for the exponent, in any locale. NULL unless it is finite. */
const char *ssi_step_scan_number(const char *at, double *number);

/* Passes the string that opens at `at`. NULL if it never closes. */
const char *ssi_step_skip_string(const char *at);

/* Appends what the bytes between a string's quotes stand for, as one line of UTF-8. */
void ssi_step_decode_string(const char *bytes, size_t size, byte_buffer *text);

/* Appends UTF-8 text as a string, with its quotes. */
void ssi_step_encode_string(const char *text, byte_buffer *contents);

#endif
