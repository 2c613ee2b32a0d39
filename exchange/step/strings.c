/* The escapes of ISO 10303-21 strings. */
#include "exchange/step/tokens.h"
#include "exchange/utf8.h"

#include <string.h>

enum {
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    AFTER_SURROGATES = 0xE000,
    REPLACEMENT = 0xFFFD,
    FIRST_ASTRAL = 0x10000,
};

typedef struct decoder {
    const char *at, *end;
    char page;    /* 'A' for ISO 8859-1, and so on. */
    size_t width; /* Hexadecimal digits for each character, or 0 outside \X2\ and \X4\. */
} decoder;

/* Reads a character of UTF-8, or else one byte as ISO 8859-1. */
static uint32_t next_raw(decoder *text)
{
    const unsigned char *bytes = (const unsigned char *)text->at;
    uint32_t code = bytes[0];
    const size_t size = read_utf8(bytes, (size_t)(text->end - text->at), &code);
    text->at += size > 0 ? size : 1;
    return code;
}

static bool accept(decoder *text, const char *expected)
{
    const size_t size = strlen(expected);
    if ((size_t)(text->end - text->at) < size || memcmp(text->at, expected, size) != 0)
        return false;
    text->at += size;
    return true;
}

static bool accept_hexadecimal(decoder *text, size_t width, uint32_t *code)
{
    static const char digits[] = "0123456789ABCDEF0123456789abcdef";
    *code = 0;
    for (size_t i = 0; i < width; ++i) {
        const char *digit = text->at + i < text->end ? memchr(digits, text->at[i], sizeof digits - 1) : NULL;
        if (!digit)
            return false;
        *code = *code * 16 + (uint32_t)(digit - digits) % 16;
    }
    text->at += width;
    return true;
}

/* The upper half of Latin-1, or the letters of ISO 8859-5. Other pages have no arithmetic rule. */
static uint32_t from_page(char page, uint32_t byte)
{
    if (page == 'A')
        return byte;
    return page == 'E' && byte >= 0xB0 && byte < 0xF0 ? byte + 0x360 : REPLACEMENT;
}

/* Reads a character or a directive, for which it returns 0. A backslash that starts none is itself. */
static uint32_t next_decoded(decoder *text)
{
    uint32_t code = 0, low = 0;
    if (text->width > 0 && accept_hexadecimal(text, text->width, &code)) {
        if (code >= HIGH_SURROGATE && code < LOW_SURROGATE && accept_hexadecimal(text, 4, &low))
            code = FIRST_ASTRAL + ((code - HIGH_SURROGATE) << 10U) + (low & 0x3FFU);
        return is_character(code) ? code : REPLACEMENT;
    }
    text->width = accept(text, "\\X2\\") ? 4 : accept(text, "\\X4\\") ? 8 : 0;
    if (text->width > 0 || accept(text, "\\X0\\") || accept(text, "\\N\\") || accept(text, "\\F\\"))
        return 0;
    if (accept(text, "''") || accept(text, "\\\\"))
        return (uint32_t)text->at[-1];
    if (accept(text, "\\X\\") && accept_hexadecimal(text, 2, &code))
        return code;
    if (text->end - text->at > 3 && accept(text, "\\S\\"))
        return from_page(text->page, 0x80U | (accept(text, "''") ? '\'' : (unsigned char)*text->at++));
    if (text->end - text->at > 3 && text->at[3] == '\\' && accept(text, "\\P")) {
        text->page = *text->at;
        text->at += 2;
        return 0;
    }
    return text->at < text->end ? next_raw(text) : 0;
}

void ssi_step_decode_string(const char *bytes, size_t size, byte_buffer *text)
{
    byte_buffer joined = {0};
    for (size_t i = 0; i < size; ++i) {
        if (bytes[i] != '\n')
            ssi_buffer_append(&joined, bytes + i, 1);
    }
    for (decoder from = {joined.bytes, joined.bytes ? joined.bytes + joined.size : NULL, 'A', 0};
         from.at != from.end;) {
        const uint32_t code = next_decoded(&from);
        if (code != 0)
            ssi_buffer_append_character(text, code < ' ' || (code >= 0x7F && code < 0xA0) ? ' ' : code);
    }
    text->failed |= joined.failed;
    ssi_buffer_release(&joined);
}

void ssi_step_encode_string(const char *text, byte_buffer *contents)
{
    ssi_buffer_append(contents, "'", 1);
    for (decoder from = {text, text + strlen(text), 'A', 0}; from.at < from.end;) {
        const uint32_t code = next_raw(&from);
        const char twice[2] = {(char)code, (char)code};
        if (code >= ' ' && code <= '~')
            ssi_buffer_append(contents, twice, code == '\'' || code == '\\' ? 2 : 1);
        else
            ssi_buffer_print(contents, code < FIRST_ASTRAL ? "\\X2\\%04X\\X0\\" : "\\X4\\%08X\\X0\\",
                             (unsigned)code);
    }
    ssi_buffer_append(contents, "'", 1);
}
