/* The one place that writes files. */
#ifndef SSI_EXCHANGE_OUTPUT_H
#define SSI_EXCHANGE_OUTPUT_H

#include "exchange/buffer.h"
#include "ssi/base.h"

/* Replaces a file whole or not at all, by renaming a temporary file beside it. A link keeps pointing at the
 * file, and the file keeps its permissions and owner. What cannot be replaced ("-" for standard output, an
 * open descriptor, a pipe, a device) is written in place, and only once all the contents are known. */
ssi_status ssi_output_write(const char *path, const byte_buffer *contents, ssi_error *error);

#endif
