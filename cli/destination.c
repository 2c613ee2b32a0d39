#include "cli/destination.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool is_same_file(const char *first, const char *second)
{
    struct stat one, other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && S_ISREG(one.st_mode) &&
           one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

/* The errno code of the commonest slips: a folder that does not exist, or a folder in place of a file. */
static int find_obstacle(const char *path)
{
    struct stat found;
    if (stat(path, &found) == 0)
        return S_ISDIR(found.st_mode) ? EISDIR : 0;
    const char *slash = strrchr(path, '/');
    if (errno != ENOENT || !slash)
        return errno == ENOENT ? 0 : errno;
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s", (int)(slash + 1 - path), path);
    return stat(folder, &found) == 0 ? 0 : errno;
}

exit_status ssi_cli_check_destination(const char *path, ssi_content content, const char *const *inputs,
                                      size_t input_count)
{
    if (!path)
        return STATUS_DONE;
    ssi_error error;
    if (ssi_output_check(path, content, &error) != SSI_OK)
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s", error.message);
    if (strcmp(path, "-") == 0)
        return STATUS_DONE;
    for (size_t i = 0; i < input_count; ++i) {
        if (is_same_file(path, inputs[i]))
            return ssi_cli_complain(STATUS_BAD_USAGE, "%s: the result would replace an input file", path);
    }
    const int code = find_obstacle(path);
    return code == 0 ? STATUS_DONE
                     : ssi_cli_complain(STATUS_FAILED, "%s: cannot write: %s", path, strerror(code));
}

/* A name without an extension could hold a mesh too, but is given JSON. */
bool ssi_cli_takes_only_triangles(const char *path)
{
    const char *extension = path ? strrchr(path, '.') : NULL;
    return extension && !strchr(extension, '/') && !ssi_output_is_picture(path) &&
           ssi_output_check(path, SSI_CONTENT_MESH, NULL) == SSI_OK;
}

bool ssi_cli_is_replaced(const char *path)
{
    struct stat found;
    return path && strcmp(path, "-") != 0 && (stat(path, &found) != 0 || S_ISREG(found.st_mode));
}
