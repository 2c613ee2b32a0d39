/* A Windows program that uses both libraries, with a path in UTF-8 and a locale that has a decimal comma. */
#include <ssi/exchange.h>
#include <ssi/ssi.h>

#include <locale.h>
#include <math.h>
#include <stdio.h>

#define PATH "\xE9\x83\xA8\xE5\x93\x81.step"

static ssi_status measure_file(double *volume, ssi_error *error)
{
    ssi_document *document = NULL;
    const ssi_status status = ssi_document_read(PATH, NULL, &document, error);
    *volume = document ? ssi_model_volume(ssi_document_model(document)) : 0;
    ssi_document_free(document);
    return status;
}

int main(void)
{
    ssi_error error;
    ssi_model *box = NULL;
    double volume = 0;
    const bool done =
        ssi_make_box((double[]){0, 0, 0}, (double[]){1.5, 2, 3}, NULL, &box, &error) == SSI_OK &&
        ssi_write_model(PATH, box, NULL, NULL, &error) == SSI_OK && measure_file(&volume, &error) == SSI_OK;
    ssi_model_free(box);
    if (!done || fabs(volume - 9) > 1e-9 || !setlocale(LC_ALL, "German")) {
        printf("volume %g: %s\n", volume, error.message);
        return 1;
    }
    /* Where a thread cannot have a locale of its own, the file is refused and never misread. */
    const ssi_status status = measure_file(&volume, &error);
    printf("with a decimal comma: %s\n", status == SSI_OK ? "read" : error.message);
    return status == SSI_OK ? fabs(volume - 9) > 1e-9 : status != SSI_BAD_INPUT;
}
