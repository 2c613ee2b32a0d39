#include "ssi/result.h"

#include "ssi/result_record.h"

void ssi_result_free(ssi_result *result)
{
    if (result)
        ssi_arena_release(&result->memory);
}

ssi_coverage ssi_result_coverage(const ssi_result *result)
{
    return result->coverage;
}

double ssi_result_tolerance(const ssi_result *result)
{
    return result->tolerance;
}

const ssi_statistics *ssi_result_statistics(const ssi_result *result)
{
    return &result->statistics;
}

size_t ssi_result_vertex_count(const ssi_result *result)
{
    return result->vertex_count;
}

const ssi_graph_vertex *ssi_result_vertex(const ssi_result *result, size_t index)
{
    return index < result->vertex_count ? &result->vertices[index] : NULL;
}

size_t ssi_result_curve_count(const ssi_result *result)
{
    return result->curve_count;
}

const ssi_graph_curve *ssi_result_curve(const ssi_result *result, size_t index)
{
    return index < result->curve_count ? &result->curves[index] : NULL;
}

size_t ssi_result_overlap_count(const ssi_result *result)
{
    return result->overlap_count;
}

const ssi_graph_overlap *ssi_result_overlap(const ssi_result *result, size_t index)
{
    return index < result->overlap_count ? &result->overlaps[index] : NULL;
}

size_t ssi_result_unresolved_count(const ssi_result *result)
{
    return result->unresolved_count;
}

const ssi_unresolved *ssi_result_unresolved(const ssi_result *result, size_t index)
{
    return index < result->unresolved_count ? &result->unresolved[index] : NULL;
}
