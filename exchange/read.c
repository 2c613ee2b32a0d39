/* The public calls that read, from a path or from memory. */
#include "exchange/document.h"
#include "exchange/format.h"
#include "exchange/input.h"
#include "exchange/message.h"
#include "exchange/reading.h"
#include "kernel/base/limits.h"
#include "kernel/base/options.h"

#include <inttypes.h>
#include <string.h>

/* Stands between a reader and the caller's hooks, to put the file's name before each warning. */
typedef struct hook_relay {
    ssi_options callers;
    const char *source;
} hook_relay;

static bool relay_cancel(void *user)
{
    const hook_relay *relay = user;
    return relay->callers.cancel(relay->callers.user);
}

static void relay_progress(void *user, double fraction)
{
    const hook_relay *relay = user;
    relay->callers.progress(relay->callers.user, fraction);
}

static void relay_warning(void *user, const char *message)
{
    const hook_relay *relay = user;
    ssi_error warning;
    (void)ssi_within_file(&warning, ssi_fail(&warning, SSI_BAD_INPUT, "%s", message), relay->source);
    relay->callers.warn(relay->callers.user, warning.message);
}

static ssi_options relayed_options(hook_relay *relay)
{
    ssi_options options = relay->callers;
    options.cancel = options.cancel ? relay_cancel : NULL;
    options.progress = options.progress ? relay_progress : NULL;
    options.warn = options.warn ? relay_warning : NULL;
    options.user = relay;
    return options;
}

/* Readers change the bytes, and need a zero after them. */
static ssi_status copy_bytes(const void *bytes, size_t size, byte_buffer *contents, ssi_error *error)
{
    if (size > MOST_FILE_BYTES)
        return ssi_fail(error, SSI_BAD_INPUT, "the file has %zu bytes; the limit is %" PRIu64, size,
                        MOST_FILE_BYTES);
    ssi_buffer_expect(contents, size);
    if (!contents->failed && size > 0 && ssi_fill_watched(contents->hook, contents->bytes, bytes, 0, size))
        contents->bytes[contents->size = size] = '\0';
    return ssi_buffer_status(contents, error);
}

static ssi_status fill_document(file_name name, const void *bytes, size_t size, const ssi_options *options,
                                ssi_document *document, ssi_error *error)
{
    watch hook = ssi_watch(options);
    byte_buffer contents = {.hook = &hook};
    ssi_status status = ssi_format_check_readable(name, error);
    if (status == SSI_OK)
        status = name.in_memory ? copy_bytes(bytes, size, &contents, error)
                                : ssi_input_read(name.text, &contents, error);
    watch_begin_stage(&hook, 0, BUILT); /* For the readers of meshes. The others have watches of their own. */
    if (status == SSI_OK)
        status = ssi_format_read(name, &contents, options, document, error);
    ssi_buffer_release(&contents);
    if (status == SSI_OK && options->progress)
        options->progress(options->user, 1);
    return ssi_watch_report(&hook, status, error);
}

static ssi_status read_document(file_name name, const void *bytes, size_t size, const ssi_options *options,
                                ssi_document **document, ssi_error *error)
{
    if (!document)
        return ssi_fail(error, SSI_BAD_INPUT, "document is NULL");
    *document = NULL;
    if (!name.text || (size > 0 && !bytes))
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL",
                        name.text        ? "bytes"
                        : name.in_memory ? "format"
                                         : "path");
    hook_relay relay = {.source =
                            !name.in_memory && strcmp(name.text, "-") == 0 ? "standard input" : name.text};
    if (ssi_copy_options(options, &relay.callers, error) != SSI_OK)
        return SSI_BAD_INPUT;
    const ssi_options relayed = relayed_options(&relay);
    ssi_document *filled = ssi_document_create(relay.source, relayed.allocator);
    const ssi_status status =
        filled ? fill_document(name, bytes, size, &relayed, filled, error) : ssi_report(error, SSI_NO_MEMORY);
    if (status != SSI_OK) {
        ssi_document_free(filled);
        return ssi_within_file(error, status, relay.source);
    }
    *document = filled;
    return ssi_report(error, SSI_OK);
}

ssi_status ssi_document_read(const char *path, const ssi_options *options, ssi_document **document,
                             ssi_error *error)
{
    return read_document((file_name){path, false}, NULL, 0, options, document, error);
}

ssi_status ssi_document_read_memory(const void *bytes, size_t size, const char *format,
                                    const ssi_options *options, ssi_document **document, ssi_error *error)
{
    return read_document((file_name){format, true}, bytes, size, options, document, error);
}
