/* Compressed files, through zlib. Both functions replace the contents, and poll the buffer's watch. */
#ifndef SSI_EXCHANGE_COMPRESSION_H
#define SSI_EXCHANGE_COMPRESSION_H

#include "exchange/buffer.h"

/* Unpacks gzip (RFC 1952), or a ZIP archive of one file. Other contents stay as they are. */
ssi_status ssi_decompress(byte_buffer *contents, ssi_error *error);

/* Packs as gzip, without a name or a date. */
ssi_status ssi_compress(byte_buffer *contents, ssi_error *error);

#endif
