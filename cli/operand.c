#include "cli/operand.h"

#include <stdio.h>
#include <stdlib.h>

ssi_status ssi_cli_no_memory(ssi_error *error)
{
    error->status = SSI_NO_MEMORY;
    (void)snprintf(error->message, sizeof error->message, "%s", ssi_status_name(SSI_NO_MEMORY));
    return SSI_NO_MEMORY;
}

ssi_status ssi_cli_operand_open(cli_operand *operand, const char *path, ssi_error *error)
{
    *operand = (cli_operand){.path = path};
    const ssi_status status = ssi_document_read(path, &operand->document, error);
    if (status != SSI_OK)
        return status;
    const size_t count = ssi_document_surface_count(operand->document);
    operand->surfaces = calloc(count, sizeof(ssi_surface *));
    if (!operand->surfaces)
        return ssi_cli_no_memory(error);
    operand->count = count;
    return SSI_OK;
}

ssi_status ssi_cli_operand_prepare(cli_operand *operand, ssi_error *error)
{
    ssi_status status = SSI_OK;
    for (size_t i = 0; status == SSI_OK && i < operand->count; ++i)
        status = ssi_document_create_surface(operand->document, i, NULL, &operand->surfaces[i], error);
    return status;
}

void ssi_cli_operand_unprepare(cli_operand *operand)
{
    for (size_t i = 0; i < operand->count; ++i) {
        ssi_surface_free(operand->surfaces[i]);
        operand->surfaces[i] = NULL;
    }
}

void ssi_cli_operand_close(cli_operand *operand)
{
    ssi_cli_operand_unprepare(operand);
    free(operand->surfaces);
    ssi_document_free(operand->document);
    *operand = (cli_operand){0};
}

const char *ssi_cli_operand_name(const cli_operand *operand, size_t index)
{
    return ssi_document_definition(operand->document, index)->name;
}
