/* Short forms of the calls on solids, which fail the test if the library refuses. Each takes over the models
 * that it is given, and frees them. */
#ifndef SSI_TESTS_MODELING_SOLIDS_WORKBENCH_H
#define SSI_TESTS_MODELING_SOLIDS_WORKBENCH_H

#include "kernel/math/vector.h"
#include "ssi/ssi.h"
#include "tests/support/suites.h"

#include <string.h>

#define XYZ(x, y, z) ((const double[3]){x, y, z})

/* For a call whose last argument is &error. */
#define EXPECT_OK(call)                                                                                      \
    do {                                                                                                     \
        ssi_error error;                                                                                     \
        ck_assert_msg((call) == SSI_OK, "%s", error.message);                                                \
    } while (0)

#define EXPECT_REFUSAL(call, words)                                                                          \
    do {                                                                                                     \
        ssi_error error;                                                                                     \
        ck_assert_int_eq(call, SSI_BAD_INPUT);                                                               \
        ck_assert_msg(strstr(error.message, words), "%s", error.message);                                    \
    } while (0)

ssi_model *box_of(const double corner[3], const double opposite[3]);
ssi_model *rod_of(const double base[3], const double top[3], double radius);
ssi_model *ball_of(const double centre[3], double radius);
ssi_model *polygon_of(const double *corners, const double *middles, size_t count);
ssi_model *extruded(ssi_model *profile, const double direction[3]);
ssi_model *revolved_about_z(ssi_model *profile, double angle);
ssi_model *combined(ssi_model *a, ssi_boolean_operation operation, ssi_model *b);
ssi_model *merged(ssi_model *model);

/* The model is valid, tight and of this volume, also once it has been written as STEP and read back. A face
 * count of 0 is not checked. */
void expect_solids(ssi_model *model, size_t solids, size_t faces, double volume);

#endif
