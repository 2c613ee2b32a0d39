/* The static functions here return 0 or an errno code, which is ECANCELED if the caller cancels. */
#include "exchange/output.h"

#include "exchange/message.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40, /* In a chain, as in Linux. */
    MOST_TEMPORARY_NAMES = 1000,
    BYTES_PER_WRITE = 1 << 20,
    WAIT_MILLISECONDS = 20, /* Between polls, while a descriptor that does not block is full. */
    NEW_FILE_MODE = 0666,   /* Before the umask. */
    PERMISSION_BITS = 0777
};

static bool is_cancelled(const byte_buffer *contents)
{
    return !ssi_watch_poll(contents->hook);
}

/* A signal ends the write only if the cancel hook then says so. */
static int write_all(int descriptor, const byte_buffer *contents)
{
    for (size_t done = 0; done < contents->size;) {
        if (is_cancelled(contents))
            return ECANCELED;
        const size_t left = contents->size - done;
        const ssize_t written =
            write(descriptor, contents->bytes + done, left < BYTES_PER_WRITE ? left : BYTES_PER_WRITE);
        if (written > 0)
            done += (size_t)written;
        else if (written == 0)
            return ENOSPC; /* Some devices say so at their end. */
        else if (errno == EAGAIN)
            (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, WAIT_MILLISECONDS);
        else if (errno != EINTR)
            return errno;
        watch_progress(contents->hook, done, contents->size);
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
static int create_temporary(const char *target, mode_t mode, char temporary[PATH_MAX], int *descriptor)
{
    for (int attempt = 0; attempt < MOST_TEMPORARY_NAMES; ++attempt) {
        char name[64];
        (void)snprintf(name, sizeof name, ".ssi-%ld-%d.tmp", (long)getpid(), attempt);
        const int code = path_beside(target, name, temporary);
        if (code != 0)
            return code;
        *descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (*descriptor >= 0)
            return 0;
        if (errno != EEXIST)
            return errno;
    }
    return EEXIST;
}

/* As far as the process and the file system allow. A group that cannot be kept gets no rights of its own,
 * since they would pass to another. */
static void copy_rights(int descriptor, const struct stat *existing)
{
    const bool same_group = fchown(descriptor, existing->st_uid, existing->st_gid) == 0 ||
                            fchown(descriptor, (uid_t)-1, existing->st_gid) == 0;
    const mode_t mode = existing->st_mode & PERMISSION_BITS;
    const mode_t beyond_others = S_IRWXG & ~((mode & S_IRWXO) << 3U);
    (void)fchmod(descriptor, same_group ? mode : mode & ~beyond_others);
}

/* `existing` is NULL for a new file. `action` is set if a failure needs other words than "write". */
static int replace_file(const char *target, const struct stat *existing, const byte_buffer *contents,
                        const char **action)
{
    if (existing && faccessat(AT_FDCWD, target, W_OK, AT_EACCESS) != 0)
        return errno; /* A rename would get round a read-only file. */
    char temporary[PATH_MAX];
    int descriptor = -1;
    int code = create_temporary(target, existing ? S_IRUSR | S_IWUSR : NEW_FILE_MODE, temporary, &descriptor);
    if (code != 0 && existing)
        *action = "make its replacement in the same folder";
    if (code != 0)
        return code;
    if (existing)
        copy_rights(descriptor, existing);
    code = write_all(descriptor, contents);
    if (code == 0 && fsync(descriptor) != 0 && errno != EINVAL)
        code = errno;
    code = close_after(descriptor, code);
    if (code == 0 && is_cancelled(contents))
        code = ECANCELED;
    if (code == 0 && rename(temporary, target) != 0)
        code = errno;
    if (code != 0)
        (void)unlink(temporary);
    return code;
}

static int write_to_path(const char *path, const byte_buffer *contents, const char **action)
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
        return replace_file(target, NULL, contents, action);
    return S_ISREG(existing.st_mode) ? replace_file(target, &existing, contents, action)
                                     : write_in_place(path, contents);
}

ssi_status ssi_output_write(const char *path, const byte_buffer *contents, ssi_error *error)
{
    if (contents->failed)
        return ssi_buffer_status(contents, error);
    const char *action = "write";
    const int code =
        strcmp(path, "-") == 0 ? write_all(STDOUT_FILENO, contents) : write_to_path(path, contents, &action);
    if (code == ECANCELED)
        return ssi_report(error, SSI_CANCELLED);
    return code == 0 ? SSI_OK : ssi_fail_system(error, action, code);
}
