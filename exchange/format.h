/* What a file format provides. To add one, write these functions and give it a row in format.c, which
 * handles compression, the encoding and the locale. */
#ifndef SSI_EXCHANGE_FORMAT_H
#define SSI_EXCHANGE_FORMAT_H

#include "exchange/buffer.h"
#include "ssi/exchange.h"

/* The progress of writing when the contents are composed, which is a writer's whole stage, and when they have
 * been sent to the system. */
#define COMPOSED 0.95
#define SENT 0.99

/* What is to be written. Only the members for its content are set. */
typedef struct file_subject {
    ssi_content content;
    ssi_findings findings;
    ssi_operand body;                               /* A model or a mesh. */
    const ssi_decomposition *const *decompositions; /* Of the body's faces. */
    const ssi_options *options;
} file_subject;

/* Fills an empty document. It may change the bytes. */
typedef ssi_status document_reader(byte_buffer *contents, const ssi_options *options, ssi_document *document,
                                   ssi_error *error);

/* Appends a whole file. */
typedef ssi_status file_writer(const file_subject *subject, byte_buffer *contents, ssi_error *error);

document_reader ssi_json_read_document, ssi_step_read_document, ssi_iges_read_document;

file_writer ssi_json_write_findings, ssi_json_write_model, ssi_json_write_pieces;
file_writer ssi_obj_write_findings, ssi_obj_write_pieces;
file_writer ssi_step_write_findings, ssi_step_write_model, ssi_iges_write_findings;
file_writer ssi_view_write_page, ssi_view_write_plots;

/* A path, or the `format` of a call that works in memory. */
typedef struct file_name {
    const char *text;
    bool in_memory;
} file_name;

/* Each picks the format by the name. */
ssi_status ssi_format_check_readable(file_name name, ssi_error *error);
ssi_status ssi_format_read(file_name name, byte_buffer *contents, const ssi_options *options,
                           ssi_document *document, ssi_error *error);
ssi_status ssi_format_write(file_name name, const file_subject *subject, byte_buffer *contents,
                            ssi_error *error);

#endif
