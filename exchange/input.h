/* The one place that reads and decodes files. */
#ifndef SSI_EXCHANGE_INPUT_H
#define SSI_EXCHANGE_INPUT_H

#include "exchange/buffer.h"
#include "ssi/base.h"

/* Reads a whole file or pipe, or standard input for "-". Both functions here poll
 * the buffer's watch. The caller releases `contents`, which starts empty, also on failure. */
ssi_status ssi_input_read(const char *path, byte_buffer *contents, ssi_error *error);

/* Turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order mark and any padding at the end. Every line
 * then ends in a line feed alone. Other bytes pass as they are, for the format to judge. */
ssi_status ssi_input_decode_text(byte_buffer *contents, ssi_error *error);

#endif
