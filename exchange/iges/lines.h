/* The 80-column lines of an IGES file, sorted into sections. */
#ifndef SSI_EXCHANGE_IGES_LINES_H
#define SSI_EXCHANGE_IGES_LINES_H

#include "kernel/base/memory.h"
#include "kernel/base/watch.h"

enum {
    IGES_LINE_WIDTH = 80,
    IGES_TEXT_WIDTH = 72,      /* Columns before the section's letter. */
    IGES_PARAMETER_WIDTH = 64, /* Columns of data in the parameter section. */
    IGES_FIELD_WIDTH = 8       /* Of the directory, and of a parameter line's owner. */
};

typedef struct iges_line {
    const char *text; /* Without the letter, the sequence number or a parameter line's owner. */
    size_t size;
    size_t number; /* In the file, from 1. */
    size_t owner;  /* Of a parameter line: the entity that it names, or 0. */
} iges_line;

typedef ARRAY_OF(iges_line) iges_section;

typedef struct iges_sections {
    iges_section global, directory, parameters;
} iges_sections;

/* The lines point into `bytes`, whose lines end in a line feed or in nothing at all. */
ssi_status ssi_iges_split_lines(const char *bytes, size_t size, watch *hook, arena *memory,
                                iges_sections *sections, ssi_error *error);

/* The bytes that `count` characters of UTF-8 take, or `size` if the text has fewer. */
size_t ssi_iges_character_bytes(const char *text, size_t size, size_t count);

static inline bool iges_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool iges_is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\0';
}

#endif
