/* Makes the system calls that write a file fail. */
#ifndef SSI_TESTS_FAULTS_DISK_H
#define SSI_TESTS_FAULTS_DISK_H

#include <stddef.h>

typedef enum disk_step {
    DISK_SOUND,
    DISK_WRITE,
    DISK_SYNC,
    DISK_CLOSE,
    DISK_RENAME
} disk_step;

/* The next such call fails with `code`. Writes first succeed for `room` bytes, the last of them in part. */
void disk_fail(disk_step step, int code, size_t room);

#endif
