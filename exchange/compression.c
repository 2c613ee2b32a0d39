#include "exchange/compression.h"

#include "exchange/zip.h"
#include "kernel/base/error.h"
#include "kernel/base/limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool starts_with(const byte_buffer *contents, size_t at, const char *mark)
{
    return contents->size - at >= strlen(mark) && memcmp(contents->bytes + at, mark, strlen(mark)) == 0;
}

static const char GZIP_MARK[] = "\x1F\x8B\x08", ZIP_MARK[] = "PK\3\4";

#ifdef SSI_HAS_ZLIB

#define ZLIB_CONST
#include <zlib.h>

enum {
    BLOCK_SIZE = 16384,
    GZIP_WINDOW = MAX_WBITS + 16, /* zlib takes the wrapping from the size of the window. */
    BARE_WINDOW = -MAX_WBITS,
    USUAL_MEMORY_LEVEL = 8
};

static void *allocate(void *user, unsigned count, unsigned size)
{
    (void)user;
    return calloc(count, size);
}

static void release(void *user, void *block)
{
    (void)user;
    free(block);
}

/* A small file may unpack to a thousand times its size, which nothing tells beforehand. */
static uint64_t unpacked_limit(size_t packed)
{
    const uint64_t limit = MOST_STREAM_BYTES + MOST_READINGS * (uint64_t)packed;
    return limit < MOST_FILE_BYTES ? limit : MOST_FILE_BYTES;
}

/* Runs inflate() or deflate() on a block from *at on, and appends what comes out. */
static int run_block(z_stream *stream, int (*run)(z_stream *, int), const byte_buffer *from, size_t *at,
                     size_t end, byte_buffer *to)
{
    unsigned char block[BLOCK_SIZE];
    const bool last = end - *at <= sizeof block;
    stream->next_in = (const unsigned char *)from->bytes + *at;
    stream->avail_in = (unsigned)(last ? end - *at : sizeof block);
    stream->next_out = block;
    stream->avail_out = sizeof block;
    const int code = run(stream, last && run == deflate ? Z_FINISH : Z_NO_FLUSH);
    (void)watch_goes_on(to->hook, sizeof block);
    *at = (size_t)(stream->next_in - (const unsigned char *)from->bytes);
    ssi_buffer_append(to, block, sizeof block - stream->avail_out);
    stream->next_out = NULL;
    return to->failed ? Z_MEM_ERROR : code;
}

/* Unpacks one stream, and steps past it. */
static ssi_status inflate_stream(const byte_buffer *packed, int window, size_t *at, size_t end,
                                 byte_buffer *text, ssi_error *error)
{
    const uint64_t limit = unpacked_limit(packed->size);
    z_stream stream = {.zalloc = allocate, .zfree = release};
    int code = inflateInit2(&stream, window);
    while (code == Z_OK && text->size <= limit)
        code = run_block(&stream, inflate, packed, at, end, text);
    ssi_status status = SSI_OK;
    if (code == Z_MEM_ERROR)
        status = ssi_report(error, watch_status(text->hook, SSI_NO_MEMORY));
    else if (text->size > limit)
        status = ssi_fail(error, SSI_BAD_INPUT,
                          "it unpacks to more than %" PRIu64
                          " bytes, the limit for a compressed file of its size; unpack it first",
                          limit);
    else if (code == Z_BUF_ERROR)
        status = ssi_fail(error, SSI_BAD_INPUT, "the compressed file is cut short");
    else if (code != Z_STREAM_END)
        status = ssi_fail(error, SSI_BAD_INPUT, "the compressed file is damaged: %s",
                          stream.msg ? stream.msg : zError(code));
    (void)inflateEnd(&stream);
    return status;
}

/* Files that were packed one by one may be joined, and a tape pads them with zeros. */
static ssi_status unpack_gzip(const byte_buffer *packed, byte_buffer *text, ssi_error *error)
{
    size_t at = 0;
    ssi_status status = SSI_OK;
    while (status == SSI_OK && starts_with(packed, at, GZIP_MARK))
        status = inflate_stream(packed, GZIP_WINDOW, &at, packed->size, text, error);
    while (at < packed->size && packed->bytes[at] == '\0')
        ++at;
    if (status == SSI_OK && at < packed->size)
        return ssi_fail(error, SSI_BAD_INPUT,
                        "the compressed file is damaged: other data follows at byte %zu", at);
    return status;
}

static ssi_status unpack_zip(const byte_buffer *packed, byte_buffer *text, ssi_error *error)
{
    zip_entry entry = {0};
    ssi_status status = ssi_zip_find_file(packed, &entry, error);
    if (status == SSI_OK && entry.deflated) {
        status = inflate_stream(packed, BARE_WINDOW, &entry.start, entry.start + entry.size, text, error);
    } else if (status == SSI_OK) {
        ssi_buffer_append(text, packed->bytes + entry.start, entry.size);
        status = ssi_buffer_status(text, error);
    }
    unsigned long checksum = 0;
    for (size_t at = 0; status == SSI_OK && at < text->size; at += BLOCK_SIZE) {
        checksum = crc32(checksum, (const unsigned char *)text->bytes + at,
                         (unsigned)(text->size - at < BLOCK_SIZE ? text->size - at : BLOCK_SIZE));
        if (!watch_goes_on(text->hook, BLOCK_SIZE / 8))
            return ssi_report(error, SSI_CANCELLED);
    }
    if (status == SSI_OK && checksum != entry.checksum)
        return ssi_fail(error, SSI_BAD_INPUT, "the compressed file is damaged: its checksum is wrong");
    return status;
}

static ssi_status unpack(const byte_buffer *packed, byte_buffer *text, ssi_error *error)
{
    return (starts_with(packed, 0, GZIP_MARK) ? unpack_gzip : unpack_zip)(packed, text, error);
}

static ssi_status pack(const byte_buffer *text, byte_buffer *packed, ssi_error *error)
{
    z_stream stream = {.zalloc = allocate, .zfree = release};
    int code = deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, USUAL_MEMORY_LEVEL,
                            Z_DEFAULT_STRATEGY);
    for (size_t at = 0; code == Z_OK;)
        code = run_block(&stream, deflate, text, &at, text->size, packed);
    (void)deflateEnd(&stream);
    return ssi_report(error, code == Z_STREAM_END ? SSI_OK : watch_status(packed->hook, SSI_NO_MEMORY));
}

#else

static ssi_status unpack(const byte_buffer *packed, byte_buffer *text, ssi_error *error)
{
    (void)packed;
    (void)text;
    return ssi_fail(error, SSI_BAD_INPUT,
                    "the file is compressed, and ssi was built without zlib; unpack it first");
}

static ssi_status pack(const byte_buffer *text, byte_buffer *packed, ssi_error *error)
{
    (void)text;
    (void)packed;
    return ssi_fail(error, SSI_BAD_INPUT, "cannot compress, as ssi was built without zlib");
}

#endif

static ssi_status replace(byte_buffer *contents,
                          ssi_status (*convert)(const byte_buffer *, byte_buffer *, ssi_error *),
                          ssi_error *error)
{
    byte_buffer converted = {.hook = contents->hook};
    ssi_buffer_expect(contents, 0);
    const ssi_status status =
        contents->failed ? ssi_buffer_status(contents, error) : convert(contents, &converted, error);
    ssi_buffer_release(contents);
    *contents = converted;
    return status;
}

ssi_status ssi_decompress(byte_buffer *contents, ssi_error *error)
{
    return starts_with(contents, 0, GZIP_MARK) || starts_with(contents, 0, ZIP_MARK)
               ? replace(contents, unpack, error)
               : SSI_OK;
}

ssi_status ssi_compress(byte_buffer *contents, ssi_error *error)
{
    return replace(contents, pack, error);
}
