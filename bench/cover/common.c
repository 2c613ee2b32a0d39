#include "bench/cover/common.h"

#include "ssi/exchange.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

double cover_seconds(void)
{
    struct timespec now = {0, 0};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

ssi_model *cover_read(const char *path)
{
    ssi_document *document = NULL;
    ssi_model *model = NULL;
    ssi_error error;
    if (ssi_document_read(path, NULL, &document, &error) != SSI_OK ||
        ssi_document_create_model(document, NULL, &model, &error) != SSI_OK)
        fprintf(stderr, "%s\n", error.message);
    ssi_document_free(document);
    return model;
}

const char *cover_file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
