/* IGES as free text: the global section on the first line, and then "transform form status:parameters" for
 * each entity. A length can change in that without breaking columns and the pointers to lines. */
#ifndef SSI_FUZZ_IGES_COLUMNS_H
#define SSI_FUZZ_IGES_COLUMNS_H

#include "exchange/buffer.h"

/* False if the file is not in lines of full length. */
bool ssi_iges_unpack(const char *text, size_t size, byte_buffer *loose);

void ssi_iges_pack(const char *loose, byte_buffer *file);

#endif
