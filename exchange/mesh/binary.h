/* Numbers as bytes, whatever the byte order of this machine. */
#ifndef SSI_EXCHANGE_MESH_BINARY_H
#define SSI_EXCHANGE_MESH_BINARY_H

#include "exchange/buffer.h"

#include <stdint.h>
#include <string.h>

static inline uint64_t load_unsigned(const char *bytes, size_t size, bool big_endian)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; ++i)
        value = value << 8U | (unsigned char)bytes[big_endian ? i : size - 1 - i];
    return value;
}

/* An IEEE number of 4 or 8 bytes. */
static inline double load_real(const char *bytes, size_t size, bool big_endian)
{
    const uint64_t bits = load_unsigned(bytes, size, big_endian);
    const uint32_t half = (uint32_t)bits;
    float narrow;
    double wide;
    memcpy(&narrow, &half, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return size == sizeof narrow ? (double)narrow : wide;
}

/* These write the low byte first. */
static inline void append_unsigned(byte_buffer *contents, uint64_t value, size_t size)
{
    unsigned char bytes[sizeof value];
    for (size_t i = 0; i < size; ++i, value >>= 8U)
        bytes[i] = (unsigned char)value;
    ssi_buffer_append(contents, bytes, size);
}

static inline void append_real(byte_buffer *contents, double value, size_t size)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    if (size == sizeof(float)) {
        const float narrow = (float)value;
        uint32_t half;
        memcpy(&half, &narrow, sizeof half);
        bits = half;
    }
    append_unsigned(contents, bits, size);
}

#endif
