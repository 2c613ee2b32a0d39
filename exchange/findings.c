#include "exchange/findings.h"

#include "kernel/math/vector.h"

size_t ssi_findings_operand(const ssi_findings *findings, size_t pair, size_t side)
{
    const ssi_operand *second = &findings->operands[1];
    return second->model || second->mesh || findings->pairs[pair].plane ? side : 0;
}

static bool has_stand_in(const ssi_findings *findings)
{
    const ssi_operand *operands = findings->operands;
    return (operands[0].model && operands[0].mesh) || (operands[1].model && operands[1].mesh);
}

static const ssi_result *result_at(const ssi_findings *findings, size_t pair)
{
    return findings && findings->pairs && pair < findings->pair_count ? findings->pairs[pair].result : NULL;
}

ssi_coverage ssi_findings_coverage(const ssi_findings *findings, size_t pair)
{
    if (!result_at(findings, pair))
        return SSI_COVERAGE_INCOMPLETE;
    const ssi_coverage own = ssi_result_coverage(findings->pairs[pair].result);
    return own == SSI_COVERAGE_COMPLETE && has_stand_in(findings) ? SSI_COVERAGE_SAMPLED : own;
}

double ssi_findings_tolerance(const ssi_findings *findings, size_t pair)
{
    if (!result_at(findings, pair))
        return 0;
    return greater(ssi_result_tolerance(findings->pairs[pair].result),
                   has_stand_in(findings) ? findings->tolerance : 0);
}
