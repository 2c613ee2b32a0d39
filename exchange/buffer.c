#include "exchange/buffer.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Makes room for `size` more bytes and the zero after them. */
static bool reserve(byte_buffer *buffer, size_t size)
{
    if (buffer->failed)
        return false;
    if (size < buffer->capacity - buffer->size)
        return true;
    const bool fits = size < SIZE_MAX / 2 - buffer->size;
    const size_t capacity = 2 * (buffer->size + size) + 1;
    char *bytes = fits ? realloc(buffer->bytes, capacity) : NULL;
    if (!bytes) {
        buffer->failed = true;
        return false;
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

void ssi_buffer_append(byte_buffer *buffer, const void *bytes, size_t size)
{
    if (!reserve(buffer, size))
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
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        buffer->failed = true;
    if (!reserve(buffer, (size_t)length))
        return;
    va_start(arguments, format);
    (void)vsnprintf(buffer->bytes + buffer->size, (size_t)length + 1, format, arguments);
    va_end(arguments);
    buffer->size += (size_t)length;
}

void ssi_buffer_release(byte_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (byte_buffer){0};
}
