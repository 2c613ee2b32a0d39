/* Files for a test, in a folder of its own. */
#ifndef SSI_TESTS_SUPPORT_SCRATCH_H
#define SSI_TESTS_SUPPORT_SCRATCH_H

#include <check.h>
#include <string.h>

#define assert_contains(text, part)                                                                          \
    ck_assert_msg(strstr(text, part) != NULL, "\"%s\" is not in \"%.1500s\"", part, text)

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof(*(array))))

/* A new case of the suite. Each of its tests starts in an empty folder, which is removed if it passes. */
TCase *ssi_scratch_case(Suite *suite, const char *name);

void ssi_scratch_write(const char *path, const void *bytes, size_t size);

/* Writes text with each ' turned into ", so that JSON is legible in C. */
void ssi_scratch_write_text(const char *path, const char *text);

/* Reads a whole file as a string, which must fit. */
void ssi_scratch_read(const char *path, char *text, size_t size);

/* The entries of the current folder, hidden ones included. */
int ssi_scratch_entry_count(void);

#endif
