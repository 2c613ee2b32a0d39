#include "fuzz/mutate.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_PIECE = 512
};

typedef struct draft {
    char *text;
    size_t size, room;
    unsigned *seed;
} draft;

typedef struct span {
    size_t start, length;
} span;

static size_t pick(const draft *file, size_t count)
{
    return (size_t)rand_r(file->seed) % count;
}

static bool in_number(char letter)
{
    return letter != '\0' && strchr("0123456789.-+eE", letter);
}

static bool in_word(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_';
}

static bool in_item(char letter)
{
    return !strchr(", \n", letter);
}

static bool in_line(char letter)
{
    return letter != '\n';
}

/* The run of letters of one class round a random letter that `starts` accepts; empty if there is none. */
static span pick_span(const draft *file, int (*starts)(int), bool (*continues)(char))
{
    for (int attempt = 0; attempt < 200 && file->size > 0; ++attempt) {
        size_t start = pick(file, file->size), end = start;
        if (!starts((unsigned char)file->text[start]))
            continue;
        while (start > 0 && continues(file->text[start - 1]))
            --start;
        while (end < file->size && continues(file->text[end]))
            ++end;
        return (span){start, end - start < LONGEST_PIECE ? end - start : 0};
    }
    return (span){0, 0};
}

static void copy_span(const draft *file, span from, char piece[LONGEST_PIECE + 1])
{
    memcpy(piece, file->text + from.start, from.length);
    piece[from.length] = '\0';
}

static void replace(draft *file, span old, const char *piece)
{
    const size_t length = strlen(piece), tail = old.start + old.length;
    if (file->size - old.length + length > file->room)
        return;
    memmove(file->text + old.start + length, file->text + tail, file->size - tail);
    for (size_t i = 0; i < length; ++i)
        file->text[old.start + i] = piece[i];
    file->size += length - old.length;
}

static void change_number(draft *file)
{
    static const char *const extremes[] = {"0",
                                           "1",
                                           "-1",
                                           "2",
                                           "3",
                                           "25",
                                           "26",
                                           "0.5",
                                           "90",
                                           "360",
                                           "1e-6",
                                           "1e-9",
                                           "1e-15",
                                           "1e-30",
                                           "1e-160",
                                           "5e-324",
                                           "1e6",
                                           "1e9",
                                           "1e15",
                                           "1e29",
                                           "1e49",
                                           "1e155",
                                           "1.7e308",
                                           "-1.7e308",
                                           "1e999",
                                           "nan",
                                           "65536",
                                           "2147483647",
                                           "4294967296",
                                           "18446744073709551615",
                                           "1.5707963267948966",
                                           "3.141592653589793",
                                           "6.283185307179586"};
    static const double factors[] = {-1, 2, 0.5, 10, 1000, 1e-3, 1 + 1e-15, 1 + 1e-9, 1 - 1e-6, 1.01};
    static const double steps[] = {1, -1, 2, -2, 4, -4, 1e-7, 1e-12};
    const span old = pick_span(file, isdigit, in_number);
    char piece[LONGEST_PIECE + 1];
    copy_span(file, old, piece);
    const double value = strtod(piece, NULL);
    /* What follows STEP's # is a reference, which only another reference can replace. */
    const bool reference = old.start > 0 && file->text[old.start - 1] == '#';
    const size_t way = pick(file, reference ? 2 : 4);
    if (way == 0)
        copy_span(file, pick_span(file, isdigit, in_number), piece);
    else if (way == 1)
        (void)snprintf(piece, sizeof piece, "%.17g", value + steps[pick(file, reference ? 6 : 8)]);
    else if (way == 2)
        (void)snprintf(piece, sizeof piece, "%.17g",
                       value * factors[pick(file, sizeof factors / sizeof value)]);
    else
        (void)snprintf(piece, sizeof piece, "%s", extremes[pick(file, sizeof extremes / sizeof *extremes)]);
    replace(file, old, piece);
}

static void change_word(draft *file)
{
    static const char *const opposites[][2] = {{"T", "F"}, {"F", "T"}, {"true", "false"}, {"false", "true"}};
    char piece[LONGEST_PIECE + 1];
    const span old = pick_span(file, isalpha, in_word);
    copy_span(file, old, piece);
    for (size_t i = 0; i < sizeof opposites / sizeof *opposites; ++i) {
        if (strcmp(piece, opposites[i][0]) == 0) {
            replace(file, old, opposites[i][1]);
            return;
        }
    }
    copy_span(file, pick_span(file, isalpha, in_word), piece);
    replace(file, old, piece);
}

/* Drops a piece and the separator after it, or puts them in again here or before another piece. */
static void change_pieces(draft *file, bool (*continues)(char))
{
    span chosen = pick_span(file, isalnum, continues);
    chosen.length += chosen.start + chosen.length < file->size;
    char piece[LONGEST_PIECE + 1];
    copy_span(file, chosen, piece);
    const size_t way = pick(file, 3);
    if (way == 0)
        replace(file, chosen, "");
    else
        replace(file, (span){way == 1 ? chosen.start : pick_span(file, isalnum, continues).start, 0}, piece);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): both are changed through the draft. */
size_t ssi_mutate_text(char *text, size_t size, size_t room, unsigned *seed)
{
    draft file = {text, size, room, seed};
    const size_t way = pick(&file, 16);
    if (way < 9)
        change_number(&file);
    else if (way < 11)
        change_word(&file);
    else if (way < 13)
        change_pieces(&file, way == 11 ? in_item : in_line);
    else
        return LLVMFuzzerMutate((uint8_t *)text, size, room);
    return file.size;
}
