/* Filling in the caller's ssi_error, which may be NULL. Each function returns the status that it records. */
#ifndef SSI_KERNEL_BASE_ERROR_H
#define SSI_KERNEL_BASE_ERROR_H

#include "kernel/math/vector.h"
#include "ssi/options.h"

#if defined(__MINGW32__) && !defined(__clang__) /* There "printf" would mean that of msvcrt.dll. */
#define PRINTF_STYLE(format_index) __attribute__((format(gnu_printf, format_index, (format_index) + 1)))
#elif defined(__GNUC__)
#define PRINTF_STYLE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define PRINTF_STYLE(format_index)
#endif

/* For a point in a message. */
#define POINT_FORMAT "(%.6g, %.6g, %.6g)"
#define POINT_VALUES(p) (p).x, (p).y, (p).z

/* Records a status with a printf-style message. */
PRINTF_STYLE(3) ssi_status ssi_fail(ssi_error *error, ssi_status status, const char *format, ...);

/* The same, with the place that the message names. */
PRINTF_STYLE(4)
ssi_status ssi_fail_at(ssi_error *error, ssi_status status, vec3 place, const char *format, ...);

/* Puts words and a colon before the message that the error holds, and keeps its place and its faces. */
PRINTF_STYLE(3) ssi_status ssi_fail_within(ssi_error *error, ssi_status status, const char *format, ...);

/* Adds a face that the message names, by its source. */
ssi_status ssi_name_face(ssi_error *error, ssi_status status, size_t source);

/* Records a status with its own name as the message, or none for SSI_OK. */
ssi_status ssi_report(ssi_error *error, ssi_status status);

/* Hands a printf-style message to the `warn` hook, if the options have one. They may be NULL. */
PRINTF_STYLE(2) void ssi_warn(const ssi_options *options, const char *format, ...);

#endif
