#include "cli/destination.h"

#include "cli/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The errno code of the commonest slips: a folder that does not exist, or a folder in place of a file. */
static int find_obstacle(const char *path)
{
    const path_kind kind = ssi_cli_path_kind(path);
    if (kind != PATH_UNREACHED)
        return kind == PATH_FOLDER ? EISDIR : 0;
    const size_t length = (size_t)(ssi_cli_file_name(path) - path);
    if (errno != ENOENT || length == 0)
        return errno == ENOENT ? 0 : errno;
    char *folder = calloc(length + 1, 1);
    const int code = folder && ssi_cli_path_kind(memcpy(folder, path, length)) != PATH_UNREACHED ? 0 : errno;
    free(folder);
    return code;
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
        if (ssi_cli_is_same_file(path, inputs[i]))
            return ssi_cli_complain(STATUS_BAD_USAGE, "%s: the result would replace an input file", path);
    }
    const int code = find_obstacle(path);
    return code == 0 ? STATUS_DONE
                     : ssi_cli_complain(STATUS_FAILED, "%s: cannot write: %s", path, strerror(code));
}

/* A name without an extension could hold a mesh too, but is given JSON. */
bool ssi_cli_takes_only_triangles(const char *path)
{
    return path && strchr(ssi_cli_file_name(path), '.') && !ssi_output_is_picture(path) &&
           ssi_output_check(path, SSI_CONTENT_MESH, NULL) == SSI_OK;
}

bool ssi_cli_is_replaced(const char *path)
{
    const path_kind kind = path && strcmp(path, "-") != 0 ? ssi_cli_path_kind(path) : PATH_STREAM;
    return kind == PATH_FILE || kind == PATH_UNREACHED;
}
