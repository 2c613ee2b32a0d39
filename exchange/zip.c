/* The records and their offsets are those of PKWARE's application note, section 4.3. */
#include "exchange/zip.h"

#include "kernel/base/error.h"

#include <string.h>

enum {
    LOCAL_SIZE = 30, /* The fixed parts of a local header, a directory entry and the end record. */
    ENTRY_SIZE = 46,
    END_SIZE = 22,
    LONGEST_COMMENT = 0xFFFF,
    ENCRYPTED = 1,
    STORED = 0,
    DEFLATED = 8
};

static size_t field(const byte_buffer *archive, size_t at, size_t width)
{
    size_t value = 0;
    while (width-- > 0)
        value = (value << 8U) | (unsigned char)archive->bytes[at + width];
    return value;
}

static bool has_record(const byte_buffer *archive, size_t at, const char *signature, size_t size)
{
    return at <= archive->size && size <= archive->size - at &&
           memcmp(archive->bytes + at, signature, 4) == 0;
}

static ssi_status refuse_damage(ssi_error *error)
{
    return ssi_fail(error, SSI_BAD_INPUT,
                    "the ZIP archive is cut short, damaged or in the ZIP64 form; unpack it first");
}

static ssi_status read_entry(const byte_buffer *archive, size_t at, zip_entry *entry, ssi_error *error)
{
    const size_t method = field(archive, at + 10, 2), local = field(archive, at + 42, 4);
    if (field(archive, at + 8, 2) & (size_t)ENCRYPTED)
        return ssi_fail(error, SSI_BAD_INPUT, "the ZIP archive is encrypted; unpack it first");
    if (method != STORED && method != DEFLATED)
        return ssi_fail(error, SSI_BAD_INPUT, "the ZIP archive uses method %zu, not Deflate; unpack it first",
                        method);
    if (!has_record(archive, local, "PK\3\4", LOCAL_SIZE))
        return refuse_damage(error);
    *entry =
        (zip_entry){local + LOCAL_SIZE + field(archive, local + 26, 2) + field(archive, local + 28, 2),
                    field(archive, at + 20, 4), method == DEFLATED, (uint32_t)field(archive, at + 16, 4)};
    return entry->start <= archive->size && entry->size <= archive->size - entry->start
               ? SSI_OK
               : refuse_damage(error);
}

ssi_status ssi_zip_find_file(const byte_buffer *archive, zip_entry *entry, ssi_error *error)
{
    size_t end = archive->size;
    while (!has_record(archive, end, "PK\5\6", END_SIZE))
        if (end == 0 || archive->size - end-- > END_SIZE + LONGEST_COMMENT)
            return refuse_damage(error);
    size_t at = field(archive, end + 16, 4), chosen = 0, files = 0;
    for (size_t left = field(archive, end + 10, 2); left > 0; --left) {
        if (!has_record(archive, at, "PK\1\2", ENTRY_SIZE))
            return refuse_damage(error);
        const size_t length = field(archive, at + 28, 2);
        if (length > archive->size - at - ENTRY_SIZE)
            return refuse_damage(error);
        const char *name = archive->bytes + at + ENTRY_SIZE;
        if (length > 0 && name[length - 1] != '/' && strncmp(name, "__MACOSX/", strlen("__MACOSX/")) != 0) {
            chosen = at;
            ++files;
        }
        at += ENTRY_SIZE + length + field(archive, at + 30, 2) + field(archive, at + 32, 2);
    }
    return files == 1 ? read_entry(archive, chosen, entry, error)
                      : ssi_fail(error, SSI_BAD_INPUT,
                                 "the ZIP archive holds %zu files, not one; unpack it first", files);
}
