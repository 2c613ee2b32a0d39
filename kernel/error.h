/* Filling in the caller's ssi_error, which may be NULL. */
#ifndef SSI_KERNEL_ERROR_H
#define SSI_KERNEL_ERROR_H

#include "ssi/base.h"

/* Records a status with a printf-style message, and returns the status. */
#if defined(__GNUC__)
__attribute__((format(printf, 3, 4)))
#endif
ssi_status
ssi_fail(ssi_error *error, ssi_status status, const char *format, ...);

/* Records a status with its own name as the message (none for SSI_OK), and returns the status. */
ssi_status ssi_report(ssi_error *error, ssi_status status);

#endif
