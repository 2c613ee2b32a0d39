#include "exchange/findings.h"

#include "kernel/vector.h"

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

ssi_coverage ssi_findings_coverage(const ssi_findings *findings, size_t pair)
{
    const ssi_coverage own = ssi_result_coverage(findings->pairs[pair].result);
    return own == SSI_COVERAGE_COMPLETE && has_stand_in(findings) ? SSI_COVERAGE_SAMPLED : own;
}

double ssi_findings_tolerance(const ssi_findings *findings, size_t pair)
{
    return greater(ssi_result_tolerance(findings->pairs[pair].result),
                   has_stand_in(findings) ? findings->tolerance : 0);
}
