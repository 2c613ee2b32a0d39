/* What the file library needs beyond C11, apart from writing. system_posix.c and system_windows.c provide it.
 */
#ifndef SSI_EXCHANGE_SYSTEM_H
#define SSI_EXCHANGE_SYSTEM_H

#include "ssi/base.h"

#include <stdint.h>
#include <stdio.h>

#ifdef _WIN32
#define PATH_SEPARATORS "/\\"

typedef struct saved_locale {
    char *name; /* NULL if nothing was changed. */
    int threading;
} saved_locale;

/* A UTF-8 path as the system takes it, at any length. Free it with free(). NULL with errno on failure. */
wchar_t *ssi_wide_path(const char *path);
#else
#include <locale.h>

#define PATH_SEPARATORS "/"

typedef locale_t saved_locale;
#endif

/* Opens a file, or standard input for "-", to read its bytes. NULL with errno on failure. */
FILE *ssi_open_input(const char *path);

/* False for a pipe or a device. */
bool ssi_regular_size(FILE *stream, uint64_t *size);

/* The words for an errno code. False if there are none. */
bool ssi_describe_code(int code, char *text, size_t size);

/* Gives this thread alone the C locale, so that the host program's cannot change how numbers are spelled. */
ssi_status ssi_enter_c_locale(saved_locale *previous, ssi_error *error);
void ssi_leave_c_locale(saved_locale previous);

#endif
