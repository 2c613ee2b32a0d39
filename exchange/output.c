/* The static functions here return 0 or an errno code. */
#include "exchange/output.h"

#include "exchange/message.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40, /* In a chain, as in Linux. */
    MOST_TEMPORARY_NAMES = 1000,
    NEW_FILE_MODE = 0666, /* Before the umask. */
    PERMISSION_BITS = 0777
};

static int write_all(int descriptor, const byte_buffer *contents)
{
    for (size_t done = 0; done < contents->size;) {
        const ssize_t written = write(descriptor, contents->bytes + done, contents->size - done);
        if (written < 0)
            return errno;
        done += (size_t)written;
    }
    return 0;
}

/* Closing is the last chance to hear of a failed write. An earlier failure takes precedence. */
static int close_after(int descriptor, int code)
{
    return close(descriptor) != 0 && code == 0 ? errno : code;
}

static int write_in_place(const char *path, const byte_buffer *contents)
{
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    return descriptor < 0 ? errno : close_after(descriptor, write_all(descriptor, contents));
}

/* The open descriptor that a path stands for, or -1. Such a path may lead to a regular file, but a rename
 * would cut that file off from the descriptor and lose what the shell had put there. */
static int descriptor_named(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    for (size_t i = 0; i < sizeof folders / sizeof *folders; ++i) {
        const size_t length = strlen(folders[i]);
        if (strncmp(path, folders[i], length) != 0)
            continue;
        char *end = NULL;
        const long number = strtol(path + length, &end, 10);
        if (end > path + length && *end == '\0' && number >= 0 && number <= INT_MAX)
            return (int)number;
    }
    return -1;
}

/* The path of `name` as seen from the folder that holds `path`. */
static int path_beside(const char *path, const char *name, char joined[PATH_MAX])
{
    const char *slash = strrchr(path, '/');
    const int folder_length = slash && name[0] != '/' ? (int)(slash + 1 - path) : 0;
    return snprintf(joined, PATH_MAX, "%.*s%s", folder_length, path, name) < PATH_MAX ? 0 : ENAMETOOLONG;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static int follow_links(const char *path, char target[PATH_MAX])
{
    int code = path_beside("", path, target);
    for (int links = 0; code == 0 && descriptor_named(target) < 0; ++links) {
        char link[PATH_MAX], from[PATH_MAX];
        const ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT ? 0 : errno;
        link[length] = '\0';
        memcpy(from, target, strlen(target) + 1);
        code = links < MOST_LINKS ? path_beside(from, link, target) : ELOOP;
    }
    return code;
}

/* mkstemp would ignore the umask, and a library cannot read the umask without changing it. */
static int create_temporary(const char *target, char temporary[PATH_MAX], int *descriptor)
{
    for (int attempt = 0; attempt < MOST_TEMPORARY_NAMES; ++attempt) {
        char name[64];
        (void)snprintf(name, sizeof name, ".ssi-%ld-%d.tmp", (long)getpid(), attempt);
        const int code = path_beside(target, name, temporary);
        if (code != 0)
            return code;
        *descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        if (*descriptor >= 0)
            return 0;
        if (errno != EEXIST)
            return errno;
    }
    return EEXIST;
}

/* `existing` is NULL for a new file. */
static int replace_file(const char *target, const struct stat *existing, const byte_buffer *contents)
{
    if (existing && access(target, W_OK) != 0)
        return errno; /* A rename would get round a read-only file. */
    char temporary[PATH_MAX];
    int descriptor = -1;
    int code = create_temporary(target, temporary, &descriptor);
    if (code != 0)
        return code;
    if (existing)
        (void)fchmod(descriptor, existing->st_mode & PERMISSION_BITS); /* Some file systems have no modes. */
    code = write_all(descriptor, contents);
    if (code == 0 && fsync(descriptor) != 0 && errno != EINVAL)
        code = errno;
    code = close_after(descriptor, code);
    if (code == 0 && rename(temporary, target) != 0)
        code = errno;
    if (code != 0)
        (void)unlink(temporary);
    return code;
}

static int write_to_path(const char *path, const byte_buffer *contents)
{
    char target[PATH_MAX];
    const int code = follow_links(path, target);
    if (code != 0)
        return code;
    const int descriptor = descriptor_named(target);
    if (descriptor >= 0)
        return write_all(descriptor, contents);
    struct stat existing;
    if (stat(path, &existing) != 0)
        return replace_file(target, NULL, contents);
    return S_ISREG(existing.st_mode) ? replace_file(target, &existing, contents)
                                     : write_in_place(path, contents);
}

ssi_status ssi_output_write(const char *path, const byte_buffer *contents, ssi_error *error)
{
    if (contents->failed)
        return ssi_report(error, SSI_NO_MEMORY);
    const int code =
        strcmp(path, "-") == 0 ? write_all(STDOUT_FILENO, contents) : write_to_path(path, contents);
    return code == 0 ? SSI_OK : ssi_fail_system(error, "write", code);
}
