/* How the pairs of some findings refer to their operands. */
#ifndef SSI_EXCHANGE_FINDINGS_H
#define SSI_EXCHANGE_FINDINGS_H

#include "ssi/exchange.h"

/* Which operand holds side 0 (a) or side 1 (b) of a pair. A plane counts as the second, which is empty. */
size_t ssi_findings_operand(const ssi_findings *findings, size_t pair, size_t side);

#endif
