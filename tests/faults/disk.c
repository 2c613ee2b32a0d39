#include "tests/faults/disk.h"

#include "tests/faults/wrap.h"

#include <errno.h>
#include <stdbool.h>
#include <sys/types.h>

WRAPPED(ssize_t, write, int descriptor, const void *bytes, size_t size);
WRAPPED(int, fsync, int descriptor);
WRAPPED(int, close, int descriptor);
WRAPPED(int, rename, const char *from, const char *to);

static struct {
    disk_step step;
    int code;
    size_t room;
} due;

void disk_fail(disk_step step, int code, size_t room)
{
    due.step = step;
    due.code = code;
    due.room = room;
}

static bool fails(disk_step step)
{
    if (due.step != step)
        return false;
    due.step = DISK_SOUND;
    errno = due.code;
    return true;
}

ssize_t wrap_write(int descriptor, const void *bytes, size_t size)
{
    if (due.step == DISK_WRITE && due.room > 0) {
        size = size < due.room ? size : due.room;
        due.room -= size;
    } else if (fails(DISK_WRITE)) {
        return -1;
    }
    return real_write(descriptor, bytes, size);
}

int wrap_fsync(int descriptor)
{
    return fails(DISK_SYNC) ? -1 : real_fsync(descriptor);
}

/* As in Linux, the descriptor is closed even so. */
int wrap_close(int descriptor)
{
    const int result = real_close(descriptor);
    return fails(DISK_CLOSE) ? -1 : result;
}

int wrap_rename(const char *from, const char *to)
{
    return fails(DISK_RENAME) ? -1 : real_rename(from, to);
}
