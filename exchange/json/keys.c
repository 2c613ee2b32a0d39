#include "exchange/json/keys.h"

#include "kernel/base/error.h"

#include <ctype.h>
#include <stdio.h>

enum {
    LONGEST_KEY = 31,
    MOST_EDITS = 2
};

/* Whether so many changes, insertions, deletions or swaps of letters turn a key into a word, in any case. */
static bool is_within(const char *key, const char *word, int edits)
{
    for (; *key && tolower((unsigned char)*key) == *word; ++key)
        ++word;
    if (!*key || !*word)
        return strlen(key) + strlen(word) <= (size_t)edits;
    const bool swapped = key[0] == word[1] && key[1] == word[0];
    return edits > 0 &&
           (is_within(key + 1, word + 1, edits - 1) || is_within(key + 1, word, edits - 1) ||
            is_within(key, word + 1, edits - 1) || (swapped && is_within(key + 2, word + 2, edits - 1)));
}

/* Above MOST_EDITS unless they are near. One edit is near for every three letters of the word. In geometry, a
 * key that starts the word or holds it, such as "w" or "rational_weights", is near too. */
static int edits_between(const char *key, const char *word, bool geometry)
{
    if (strnlen(key, LONGEST_KEY + 1) > LONGEST_KEY)
        return MOST_EDITS + 1;
    for (int edits = 0; edits <= MOST_EDITS && 3 * (size_t)edits <= strlen(word); ++edits)
        if (is_within(key, word, edits))
            return edits;
    const bool related = *key && (strncmp(key, word, strlen(key)) == 0 || strstr(key, word));
    return geometry && related ? MOST_EDITS : MOST_EDITS + 1;
}

/* False if the key is itself known. */
static bool find_nearest(const json_value *object, const char *known, bool geometry, unknown_key *found)
{
    const size_t length = strlen(found->key);
    for (const char *at = known; length > 0 && (at = strstr(at, found->key)) != NULL; ++at)
        if ((at == known || at[-1] == ' ') && strcspn(at, " ") == length)
            return false;
    int least = MOST_EDITS + 1;
    for (const char *at = known; *at; at += strcspn(at, " "), at += *at == ' ') {
        char word[LONGEST_KEY + 1];
        (void)snprintf(word, sizeof word, "%.*s", (int)strcspn(at, " "), at);
        const int edits = edits_between(found->key, word, geometry);
        if (edits < least && (geometry || !json_get(object, word))) {
            least = edits;
            found->nearest = at;
        }
    }
    return true;
}

static void note_key(key_log *log, unknown_key found)
{
    size_t i = 0;
    while (i < log->count && strcmp(log->keys[i].key, found.key) != 0)
        ++i;
    if (i == log->count && i < MOST_UNKNOWN_KEYS)
        log->keys[log->count++] = found;
    ++*(i < log->count ? &log->keys[i].uses : &log->further_uses);
}

/* Remarks are for people, and may stand anywhere. */
static void note_keys(key_log *log, const json_value *object, const char *known, bool geometry)
{
    for (size_t i = 0; json_is(object, JSON_KIND_OBJECT) && i < object->count; ++i) {
        unknown_key found = {object->members[i].key, NULL, log->list, log->index, 0};
        const bool remark = strcmp(found.key, "note") == 0 || strcmp(found.key, "comment") == 0;
        if (!remark && find_nearest(object, known, geometry, &found) && (geometry || found.nearest))
            note_key(log, found);
    }
}

void ssi_json_note_unknown_keys(key_log *log, const json_value *object, const char *known)
{
    note_keys(log, object, known, true);
}

void ssi_json_note_mistyped_keys(key_log *log, const json_value *object, const char *known)
{
    note_keys(log, object, known, false);
}

void ssi_json_warn_of_keys(const key_log *log, const ssi_options *options)
{
    for (const unknown_key *found = log->keys; found < log->keys + log->count; ++found) {
        char place[64] = "", others[64] = "", advice[64] = "";
        if (found->list)
            (void)snprintf(place, sizeof place, "%s %zu: ", found->list, found->index);
        if (found->uses > 1)
            (void)snprintf(others, sizeof others, ", as are its %zu other uses", found->uses - 1);
        if (found->uses == 2)
            (void)snprintf(others, sizeof others, ", as is its other use");
        if (found->nearest)
            (void)snprintf(advice, sizeof advice, "; did you mean \"%.*s\"?",
                           (int)strcspn(found->nearest, " "), found->nearest);
        ssi_warn(options, "%sthe unknown key \"%.60s\" is ignored%s%s", place, found->key, others, advice);
    }
    if (log->further_uses > 0)
        ssi_warn(options, "further unknown keys are ignored: %zu", log->further_uses);
}
