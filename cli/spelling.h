/* Guessing what a mistyped word was meant to be. */
#ifndef SSI_CLI_SPELLING_H
#define SSI_CLI_SPELLING_H

#include <stddef.h>

/* Set `typed`, offer each known word, then read `best`, which stays NULL unless some word is near. */
typedef struct word_guess {
    const char *typed;
    const char *best;
    size_t distance;
} word_guess;

void ssi_cli_offer_word(word_guess *guess, const char *word);

#endif
