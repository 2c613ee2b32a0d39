#include "exchange/view/text.h"

#include <stdint.h>
#include <string.h>

/* The length of the UTF-8 character that `text` starts with, or 0 if it is none that XML allows. */
static size_t character_length(const unsigned char *text)
{
    static const uint32_t least[] = {' ', 0x80, 0x800, 0x10000};
    if (text[0] >= 0x80 && (text[0] < 0xC0 || text[0] >= 0xF8))
        return 0;
    const size_t further = (size_t)(text[0] >= 0xC0) + (text[0] >= 0xE0) + (text[0] >= 0xF0);
    uint32_t character = text[0] & (0x7FU >> further);
    for (size_t i = 1; i <= further; ++i) {
        if ((text[i] & 0xC0U) != 0x80U)
            return 0;
        character = (character << 6U) | (text[i] & 0x3FU);
    }
    const bool reserved =
        (character >= 0xD800 && character < 0xE000) || character == 0xFFFE || character == 0xFFFF;
    return character < least[further] || character > 0x10FFFF || reserved ? 0 : further + 1;
}

void ssi_view_append_text(byte_buffer *contents, const char *text, text_syntax syntax)
{
    while (text && *text) {
        const size_t length = character_length((const unsigned char *)text);
        if (length == 0)
            ssi_buffer_print(contents, "\xEF\xBF\xBD");
        else if (strchr("<>&\"'\\", *text))
            ssi_buffer_print(contents, syntax == TEXT_IN_MARKUP ? "&#x%X;" : "\\u%04X", (unsigned)*text);
        else
            ssi_buffer_append(contents, text, length);
        text += length > 0 ? length : 1;
    }
}

void ssi_view_append_label(byte_buffer *contents, const char *noun, size_t index, const char *name,
                           text_syntax syntax)
{
    ssi_buffer_print(contents, "%s %zu", noun, index);
    if (!name || !name[0])
        return;
    ssi_buffer_print(contents, " (");
    ssi_view_append_text(contents, name, syntax);
    ssi_buffer_print(contents, ")");
}
