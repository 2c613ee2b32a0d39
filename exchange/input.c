#include "exchange/input.h"

#include "exchange/message.h"
#include "exchange/system.h"
#include "kernel/base/limits.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    BYTE_ORDER_MARK = 0xFEFF,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    AFTER_SURROGATES = 0xE000,
    LAST_CHARACTER = 0x10FFFF,
    DOS_END_OF_FILE = 0x1A,
    BLOCK_SIZE = 16384
};

typedef struct wide_encoding {
    size_t width; /* Bytes in a code unit. */
    bool big_endian;
} wide_encoding;

static ssi_status refuse_size(bool regular, uint64_t size, ssi_error *error)
{
    if (regular)
        return ssi_fail(error, SSI_BAD_INPUT, "the file has %" PRIu64 " bytes; the limit is %" PRIu64, size,
                        MOST_FILE_BYTES);
    return ssi_fail(error, SSI_BAD_INPUT,
                    "it goes on after %d bytes, which is the limit for a pipe or a device; save it as a file",
                    MOST_STREAM_BYTES);
}

/* The room doubles, but not beyond the limit. */
static void make_room(byte_buffer *contents, size_t size, uint64_t limit)
{
    const size_t wanted = contents->size + size;
    if (wanted >= contents->capacity)
        ssi_buffer_expect(contents,
                          limit - contents->size < wanted ? (size_t)(limit - contents->size) : wanted);
}

static ssi_status read_stream(FILE *stream, byte_buffer *contents, ssi_error *error)
{
    uint64_t known = 0;
    const bool regular = ssi_regular_size(stream, &known);
    const uint64_t limit = regular ? MOST_FILE_BYTES : MOST_STREAM_BYTES;
    char block[BLOCK_SIZE];
    for (size_t size = sizeof block; size == sizeof block && !contents->failed;) {
        size = fread(block, 1, sizeof block, stream);
        if (ferror(stream))
            return ssi_fail_system(error, "read", errno);
        known = known > contents->size + size ? known : contents->size + size;
        if (known > limit)
            return refuse_size(regular, known, error);
        if (contents->size == 0 && size == sizeof block && !block[0] &&
            memcmp(block, block + 1, size - 1) == 0)
            return ssi_fail(error, SSI_BAD_INPUT, "its first %d bytes are all zero, as in no format",
                            BLOCK_SIZE);
        if (contents->size == 0)
            ssi_buffer_expect(contents, known < SIZE_MAX ? (size_t)known : SIZE_MAX);
        make_room(contents, size, limit);
        ssi_buffer_append(contents, block, size);
    }
    if (watch_is_cancelled(contents->hook))
        return ssi_report(error, SSI_CANCELLED);
    if (contents->failed)
        return ssi_fail(error, SSI_NO_MEMORY, "out of memory for its %s%" PRIu64 " bytes",
                        regular ? "" : "first ", known);
    return SSI_OK;
}

ssi_status ssi_input_read(const char *path, byte_buffer *contents, ssi_error *error)
{
    FILE *stream = ssi_open_input(path);
    if (!stream)
        return ssi_fail_system(error, "read", errno);
    const ssi_status status = read_stream(stream, contents, error);
    if (stream != stdin)
        (void)fclose(stream);
    return status;
}

static uint32_t code_unit(const char *bytes, wide_encoding encoding)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; ++i)
        unit = (unit << 8U) | (unsigned char)bytes[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

/* Every text format here starts with an ASCII character or a mark, so the first unit shows the encoding.
 * UTF-32 goes first, as its little-endian form starts like UTF-16's. */
static bool detect_wide_encoding(const byte_buffer *contents, wide_encoding *encoding)
{
    static const wide_encoding candidates[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; ++i) {
        *encoding = candidates[i];
        const uint32_t first = contents->size < encoding->width ? 0 : code_unit(contents->bytes, *encoding);
        if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
            return true;
    }
    return false;
}

/* Reads the character at *at and steps past it. False if it is cut short or is no character. */
static bool next_character(const byte_buffer *contents, wide_encoding encoding, size_t *at,
                           uint32_t *character)
{
    if (contents->size - *at < encoding.width)
        return false;
    const uint32_t first = code_unit(contents->bytes + *at, encoding);
    *at += encoding.width;
    *character = first;
    if (first < HIGH_SURROGATE || first >= AFTER_SURROGATES)
        return first <= LAST_CHARACTER;
    if (encoding.width != 2 || first >= LOW_SURROGATE || contents->size - *at < 2)
        return false;
    const uint32_t second = code_unit(contents->bytes + *at, encoding);
    *at += 2;
    *character = 0x10000 + ((first - HIGH_SURROGATE) << 10U) + (second - LOW_SURROGATE);
    return second >= LOW_SURROGATE && second < AFTER_SURROGATES;
}

static ssi_status convert_to_utf8(byte_buffer *contents, wide_encoding encoding, ssi_error *error)
{
    byte_buffer text = {.hook = contents->hook};
    for (size_t at = 0; at < contents->size && !text.failed;) {
        const size_t start = at;
        uint32_t character = 0;
        if (!next_character(contents, encoding, &at, &character)) {
            ssi_buffer_release(&text);
            return ssi_fail(error, SSI_BAD_INPUT, "starts as UTF-%zu, but is not valid at byte %zu",
                            8 * encoding.width, start);
        }
        ssi_buffer_append_character(&text, character);
    }
    ssi_buffer_release(contents);
    *contents = text;
    return ssi_buffer_status(contents, error);
}

static void normalise_text(byte_buffer *text)
{
    static const char mark[] = "\xEF\xBB\xBF";
    char *bytes = text->bytes;
    size_t from = 0, end = text->size;
    while (strncmp(bytes + from, mark, sizeof mark - 1) == 0)
        from += sizeof mark - 1;
    while (end > from && (bytes[end - 1] == '\0' || bytes[end - 1] == DOS_END_OF_FILE))
        --end;
    text->size = 0;
    for (; from < end && (from % BLOCK_SIZE != 0 || watch_goes_on(text->hook, BLOCK_SIZE / 8)); ++from) {
        if (bytes[from] != '\r')
            bytes[text->size++] = bytes[from];
        else if (bytes[from + 1] != '\n')
            bytes[text->size++] = '\n';
    }
    bytes[text->size] = '\0';
}

ssi_status ssi_input_decode_text(byte_buffer *contents, ssi_error *error)
{
    wide_encoding encoding;
    const ssi_status status =
        detect_wide_encoding(contents, &encoding) ? convert_to_utf8(contents, encoding, error) : SSI_OK;
    if (status == SSI_OK && contents->bytes)
        normalise_text(contents);
    return ssi_watch_report(contents->hook, status, error);
}
