/* Finding the file in a ZIP archive. */
#ifndef SSI_EXCHANGE_ZIP_H
#define SSI_EXCHANGE_ZIP_H

#include "exchange/buffer.h"

typedef struct zip_entry {
    size_t start, size; /* Of its bytes in the archive. */
    bool deflated;      /* Else they are stored as they are. */
    uint32_t checksum;  /* CRC-32 of the file. */
} zip_entry;

/* Fails unless there is exactly one file, apart from folders and the resource forks of macOS. */
ssi_status ssi_zip_find_file(const byte_buffer *archive, zip_entry *entry, ssi_error *error);

#endif
