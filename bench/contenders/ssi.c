/* This library. Its time includes preparing the surfaces, since that is where it cuts them into patches. */
#include "bench/contenders/contenders.h"
#include "ssi/intersect.h"

bool ssi_bench_run_ssi(const bench_pair *pair, curve_meter *meter, double *seconds)
{
    ssi_options options = SSI_OPTIONS_INIT;
    options.tolerance = pair->tolerance;
    ssi_surface *a = NULL, *b = NULL;
    ssi_result *result = NULL;

    const double start = ssi_bench_now();
    const bool done = ssi_document_create_surface(pair->document, pair->index[0], NULL, &a, NULL) == SSI_OK &&
                      ssi_document_create_surface(pair->document, pair->index[1], NULL, &b, NULL) == SSI_OK &&
                      ssi_intersect(a, b, &options, &result, NULL) == SSI_OK;
    *seconds = ssi_bench_now() - start;

    for (size_t i = 0; done && meter && i < ssi_result_curve_count(result); ++i)
        ssi_bench_meter_add(meter, &ssi_result_curve(result, i)->curve);
    ssi_result_free(result);
    ssi_surface_free(b);
    ssi_surface_free(a);
    return done;
}
