/* What a file format provides. To add one, write these functions and give it a row in format.c, which
 * handles the file, its encoding, the locale and the file's name in messages. */
#ifndef SSI_EXCHANGE_FORMAT_H
#define SSI_EXCHANGE_FORMAT_H

#include "exchange/buffer.h"
#include "ssi/exchange.h"

typedef struct pair_list {
    const ssi_pair *items;
    size_t count;
    double tolerance;
} pair_list;

/* Adds a file's surfaces to an empty document. */
typedef ssi_status document_reader(const byte_buffer *contents, ssi_document *document, ssi_error *error);

/* Appends a whole file. The only failure is lack of memory, which the buffer records. */
typedef void pairs_writer(const pair_list *pairs, byte_buffer *contents);

ssi_status ssi_json_read_document(const byte_buffer *contents, ssi_document *document, ssi_error *error);
void ssi_json_write_pairs(const pair_list *pairs, byte_buffer *contents);
void ssi_obj_write_pairs(const pair_list *pairs, byte_buffer *contents);

#endif
