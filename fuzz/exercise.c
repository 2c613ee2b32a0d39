#include "fuzz/exercise.h"

#include <math.h>
#include <string.h>

void ssi_exercise_require(outcome *seen, bool holds, const char *promise)
{
    if (!holds && !seen->breach)
        seen->breach = promise;
}

bool ssi_exercise_call(outcome *seen, ssi_status status, const ssi_error *error)
{
    if (status == SSI_OK)
        return true;
    const size_t length = strlen(error->message);
    ssi_exercise_require(seen, status == SSI_BAD_INPUT || status == SSI_CANCELLED,
                         "a small input is accepted or is bad input");
    ssi_exercise_require(seen, error->status == status, "the error holds the status");
    ssi_exercise_require(seen, length > 0 && error->message[length - 1] != ' ', "a refusal gives its cause");
    ssi_exercise_require(seen, !strpbrk(error->message, "\n\r\033"), "a message is one plain line");
    if (seen->error.status == SSI_OK)
        seen->error = *error;
    return false;
}

void ssi_exercise_evaluate(outcome *seen, const ssi_surface *surface, bool bounded)
{
    static const double shares[] = {0, 0.37, 1};
    double domain[2][2], low[3], high[3], reach = 0;
    ssi_surface_domain(surface, domain);
    ssi_surface_box(surface, low, high);
    for (int k = 0; k < 2; ++k)
        ssi_exercise_require(seen, isfinite(domain[k][1] - domain[k][0]) && domain[k][0] < domain[k][1],
                             "a domain is finite and rises");
    for (int k = 0; k < 3; ++k) {
        ssi_exercise_require(seen, isfinite(high[k] - low[k]) && low[k] <= high[k], "a box is finite");
        reach = fmax(reach, fmax(fabs(low[k]), fabs(high[k])));
    }
    for (int i = 0; bounded && i < 9; ++i) {
        double point[3], du[3], dv[3];
        ssi_surface_evaluate(surface, domain[0][0] + shares[i / 3] * (domain[0][1] - domain[0][0]),
                             domain[1][0] + shares[i % 3] * (domain[1][1] - domain[1][0]), point, du, dv);
        for (int k = 0; k < 3; ++k) {
            ssi_exercise_require(seen, isfinite(point[k] + du[k] + dv[k]), "points and tangents are finite");
            ssi_exercise_require(seen,
                                 point[k] >= low[k] - 1e-6 * reach && point[k] <= high[k] + 1e-6 * reach,
                                 "a surface lies in its box");
        }
    }
}
