/* Reading UTF-8 from text that may be in another encoding. */
#ifndef SSI_EXCHANGE_UTF8_H
#define SSI_EXCHANGE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Within Unicode's range, and no surrogate. */
static inline bool is_character(uint32_t code)
{
    return code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000);
}

/* Reads the character that the text starts with, and returns its size. If that is not valid UTF-8, returns 0
 * and leaves `code` alone. `room` is at least 1. */
static inline size_t read_utf8(const unsigned char *text, size_t room, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t size = text[0] < 0x80 ? 1 : text[0] < 0xC0 ? 0 : text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : 4;
    if (size == 0 || size > room)
        return 0;
    uint32_t character = text[0] & (0xFFU >> size);
    for (size_t i = 1; i < size; ++i) {
        if ((text[i] & 0xC0U) != 0x80U)
            return 0;
        character = (character << 6U) | (text[i] & 0x3FU);
    }
    if (character < least[size] || !is_character(character))
        return 0;
    *code = character;
    return size;
}

#endif
