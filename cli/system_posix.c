#include "cli/system.h"

#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

char **ssi_cli_start(int *count, char **words) // NOLINT(readability-non-const-parameter): Windows sets it.
{
    (void)count;
    return words;
}

double ssi_cli_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool ssi_cli_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

path_kind ssi_cli_path_kind(const char *path)
{
    struct stat found;
    if (stat(path, &found) != 0)
        return PATH_UNREACHED;
    return S_ISREG(found.st_mode) ? PATH_FILE : S_ISDIR(found.st_mode) ? PATH_FOLDER : PATH_STREAM;
}

bool ssi_cli_is_same_file(const char *first, const char *second)
{
    struct stat one, other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && S_ISREG(one.st_mode) &&
           one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

const char *ssi_cli_file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
