#include "exchange/message.h"

#include "exchange/system.h"
#include "exchange/utf8.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* Long names are cut, in bytes, so that the reason at the end of the message still fits. */
enum {
    LONGEST_PATH = 200,
    LONGEST_NAME = 60
};

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

ssi_status ssi_within(ssi_error *error, ssi_status status, const char *place)
{
    return status == SSI_OK ? status : ssi_fail_within(error, status, "%s", place);
}

ssi_status ssi_within_surface(ssi_error *error, ssi_status status, size_t index, const char *name)
{
    if (status == SSI_OK)
        return status;
    int shown = (int)strnlen(name, LONGEST_NAME);
    while (shown > 0 && continues_character(name[shown]))
        --shown;
    char place[LONGEST_NAME + 40];
    (void)snprintf(place, sizeof place, shown > 0 ? "surface %zu (%.*s)" : "surface %zu%.*s", index, shown,
                   name);
    return ssi_within(error, status, place);
}

/* A message may quote any bytes of a file, and may be cut within a character. */
static void make_printable(char *message)
{
    for (size_t at = 0, size = strlen(message); at < size;) {
        uint32_t code = (unsigned char)message[at];
        const size_t length =
            code < 0x80 ? 1 : read_utf8((const unsigned char *)message + at, size - at, &code);
        if (length > 0 && code >= ' ' && (code < 0x7F || code >= 0xA0))
            at += length;
        else
            message[at++] = '?';
    }
}

ssi_status ssi_within_file(ssi_error *error, ssi_status status, const char *path)
{
    if (status != SSI_OK && error)
        make_printable(error->message);
    const size_t length = strlen(path);
    if (length <= LONGEST_PATH)
        return ssi_within(error, status, path);
    const char *tail = path + length - LONGEST_PATH;
    while (continues_character(*tail))
        ++tail;
    char place[LONGEST_PATH + sizeof "..."];
    (void)snprintf(place, sizeof place, "...%s", tail);
    return ssi_within(error, status, place);
}

ssi_status ssi_fail_system(ssi_error *error, const char *action, int code)
{
    if (code == ENOMEM)
        return ssi_report(error, SSI_NO_MEMORY);
    char reason[128];
    if (!ssi_describe_code(code, reason, sizeof reason))
        (void)snprintf(reason, sizeof reason, "error %d", code);
    return ssi_fail(error, SSI_IO_ERROR, "cannot %s: %s", action, reason);
}
