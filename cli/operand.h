/* An input file, with the surfaces prepared from it. */
#ifndef SSI_CLI_OPERAND_H
#define SSI_CLI_OPERAND_H

#include "ssi/exchange.h"

typedef struct cli_operand {
    const char *path;
    ssi_document *document;
    size_t count;
    ssi_surface **surfaces; /* Each is NULL until prepared. */
} cli_operand;

/* Close the operand whether or not this succeeds. */
ssi_status ssi_cli_operand_open(cli_operand *operand, const char *path, ssi_error *error);

ssi_status ssi_cli_operand_prepare(cli_operand *operand, ssi_error *error);

/* Frees the surfaces but keeps the document, so that they can be prepared again. */
void ssi_cli_operand_unprepare(cli_operand *operand);

void ssi_cli_operand_close(cli_operand *operand);

/* Empty if the file gives none. */
const char *ssi_cli_operand_name(const cli_operand *operand, size_t index);

/* Sets the error for the program's own lack of memory, and returns SSI_NO_MEMORY. */
ssi_status ssi_cli_no_memory(ssi_error *error);

#endif
