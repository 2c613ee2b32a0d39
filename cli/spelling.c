#include "cli/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum {
    LONGEST_WORD = 32,
    MOST_EDITS = 2,
    SHORTEST_STEM = 3
};

/* What other tools call things. */
static const char *const synonyms[][2] = {
    {"union", "boolean"},       {"common", "boolean"}, {"cut", "boolean"},  {"slice", "section"},
    {"mesh", "tessellate"},     {"blend", "fillet"},   {"fuse", "union"},   {"intersect", "common"},
    {"intersection", "common"}, {"difference", "cut"}, {"subtract", "cut"}, {"j", "threads"},
    {"jobs", "threads"},        {"v", "version"},      {"V", "version"}};

static bool is_synonym(const char *typed, size_t typed_length, const char *word)
{
    for (size_t i = 0; i < sizeof synonyms / sizeof *synonyms; ++i) {
        if (strlen(synonyms[i][0]) == typed_length && strncmp(typed, synonyms[i][0], typed_length) == 0 &&
            strcmp(word, synonyms[i][1]) == 0)
            return true;
    }
    return false;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Levenshtein's distance, a row at a time. `word` is in lower case and no longer than LONGEST_WORD. */
static size_t edit_distance(const char *typed, size_t typed_length, const char *word, size_t length)
{
    size_t row[LONGEST_WORD + 1];
    for (size_t j = 0; j <= LONGEST_WORD; ++j)
        row[j] = j;
    for (size_t i = 0; i < typed_length; ++i) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < length; ++j) {
            const size_t replaced = diagonal + (tolower((unsigned char)typed[i]) != word[j]);
            diagonal = row[j + 1];
            row[j + 1] = least(replaced, least(row[j], row[j + 1]) + 1);
        }
    }
    return row[length];
}

void ssi_cli_offer_word(word_guess *guess, const char *word)
{
    const char *typed = guess->typed + strspn(guess->typed, "-"), *bare = word + strspn(word, "-");
    const size_t typed_length = strcspn(typed, "="), length = least(strlen(bare), LONGEST_WORD);
    const size_t shorter = least(typed_length, length);
    /* A word cut short or spelled out, such as --tolerance for --tol, is near however many letters differ. */
    const bool shares_stem = shorter >= SHORTEST_STEM && strncmp(typed, bare, shorter) == 0;
    const size_t edits =
        is_synonym(typed, typed_length, bare) ? 0 : edit_distance(typed, typed_length, bare, length);
    const size_t distance = shares_stem ? least(edits, 1) : edits;
    if (distance > MOST_EDITS || distance >= shorter || (guess->best && distance >= guess->distance))
        return;
    guess->best = word;
    guess->distance = distance;
}
