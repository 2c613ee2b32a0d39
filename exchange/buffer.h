/* The bytes of a file, on their way in or out. */
#ifndef SSI_EXCHANGE_BUFFER_H
#define SSI_EXCHANGE_BUFFER_H

#include "kernel/base/error.h"
#include "kernel/base/watch.h"

#include <stdint.h>

/* All zero is empty. Once memory runs out or the caller cancels, `failed` stays set and appending does
 * nothing, so a writer need check only in its long loops. Unless `bytes` is NULL, a zero byte follows the
 * contents. */
typedef struct byte_buffer {
    char *bytes;
    size_t size;
    size_t capacity;
    bool failed;
    watch *hook; /* Polled as the contents grow; may be NULL. */
} byte_buffer;

/* Makes room for a known number of further bytes, and no more, so that a large file is held only once. */
void ssi_buffer_expect(byte_buffer *buffer, size_t size);

void ssi_buffer_append(byte_buffer *buffer, const void *bytes, size_t size);

/* Appends a Unicode character in UTF-8. */
void ssi_buffer_append_character(byte_buffer *buffer, uint32_t character);

PRINTF_STYLE(2) void ssi_buffer_print(byte_buffer *buffer, const char *format, ...);

/* SSI_CANCELLED or SSI_NO_MEMORY if the buffer has failed, else SSI_OK. */
ssi_status ssi_buffer_status(const byte_buffer *buffer, ssi_error *error);

void ssi_buffer_release(byte_buffer *buffer);

#endif
