#include "exchange/buffer.h"

#include "kernel/base/error.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    STEPS_PER_APPEND = 16 /* For the watch: about what it takes to print a number. */
};

/* Makes room for `size` more bytes and the zero after them. A new block is `growth` times what is needed. */
static bool reserve(byte_buffer *buffer, size_t size, size_t growth)
{
    buffer->failed = buffer->failed || !watch_goes_on(buffer->hook, STEPS_PER_APPEND + size);
    if (buffer->failed)
        return false;
    if (size < buffer->capacity - buffer->size)
        return true;
    const bool fits = size < SIZE_MAX / growth - buffer->size;
    const size_t capacity = growth * (buffer->size + size) + 1;
    char *bytes = fits ? realloc(buffer->bytes, capacity) : NULL;
    if (!bytes) {
        buffer->failed = true;
        return false;
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

void ssi_buffer_expect(byte_buffer *buffer, size_t size)
{
    if (reserve(buffer, size, 1))
        buffer->bytes[buffer->size] = '\0';
}

void ssi_buffer_append(byte_buffer *buffer, const void *bytes, size_t size)
{
    if (!reserve(buffer, size, 2))
        return;
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
}

void ssi_buffer_append_character(byte_buffer *buffer, uint32_t character)
{
    static const uint32_t lead_bits[] = {0x00, 0xC0, 0xE0, 0xF0};
    const size_t last = (size_t)(character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    unsigned char bytes[4];
    for (size_t i = last; i > 0; --i, character >>= 6U)
        bytes[i] = (unsigned char)(0x80U | (character & 0x3FU));
    bytes[0] = (unsigned char)(lead_bits[last] | character);
    ssi_buffer_append(buffer, bytes, last + 1);
}

void ssi_buffer_print(byte_buffer *buffer, const char *format, ...)
{
    /* The first pass prints into the room that there is, which is nearly always enough. */
    for (size_t needed = 0; reserve(buffer, needed, 2);) {
        const size_t room = buffer->capacity - buffer->size;
        va_list arguments;
        va_start(arguments, format);
        needed = (size_t)vsnprintf(buffer->bytes + buffer->size, room, format, arguments);
        va_end(arguments);
        if (needed < room) {
            buffer->size += needed;
            return;
        }
        buffer->bytes[buffer->size] = '\0';
    }
}

ssi_status ssi_buffer_status(const byte_buffer *buffer, ssi_error *error)
{
    if (!buffer->failed)
        return ssi_report(error, SSI_OK);
    return ssi_report(error, watch_is_cancelled(buffer->hook) ? SSI_CANCELLED : SSI_NO_MEMORY);
}

void ssi_buffer_release(byte_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (byte_buffer){0};
}
