/* What the command needs beyond C11. system_posix.c and system_windows.c provide it. Paths are UTF-8 on
 * Windows.
 */
#ifndef SSI_CLI_SYSTEM_H
#define SSI_CLI_SYSTEM_H

#include <stdbool.h>
#include <stdio.h>

typedef enum path_kind {
    PATH_FILE,
    PATH_FOLDER,
    PATH_STREAM,   /* A pipe or a device. */
    PATH_UNREACHED /* errno tells why. */
} path_kind;

/* Prepares the process, and returns main()'s arguments as the program is to see them; NULL if memory ran out.
 */
char **ssi_cli_start(int *count, char **words);

/* On a clock that never goes back. */
double ssi_cli_seconds(void);

bool ssi_cli_is_terminal(FILE *stream);

path_kind ssi_cli_path_kind(const char *path);

/* Whether two paths lead to one regular file. */
bool ssi_cli_is_same_file(const char *first, const char *second);

/* What follows the folders in a path. */
const char *ssi_cli_file_name(const char *path);

#endif
