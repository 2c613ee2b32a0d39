/* The static functions here return 0 or a Windows error code, which is ERROR_CANCELLED if the caller cancels.
 */
#include "exchange/output.h"

#include "exchange/message.h"
#include "exchange/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

enum {
    MOST_TEMPORARY_NAMES = 1000,
    BYTES_PER_WRITE = 1 << 20,
    NAME_ROOM = 64,
    LONGEST_PATH = 32768
};

typedef struct replacement {
    wchar_t target[LONGEST_PATH];
    wchar_t temporary[LONGEST_PATH + NAME_ROOM];
    bool exists;
} replacement;

static DWORD write_all(HANDLE file, const byte_buffer *contents)
{
    for (size_t done = 0; done < contents->size;) {
        if (!ssi_watch_poll(contents->hook))
            return ERROR_CANCELLED;
        const size_t left = contents->size - done;
        DWORD written = 0;
        if (!WriteFile(file, contents->bytes + done, left < BYTES_PER_WRITE ? (DWORD)left : BYTES_PER_WRITE,
                       &written, NULL))
            return GetLastError();
        if (written == 0)
            return ERROR_DISK_FULL;
        done += written;
        watch_progress(contents->hook, done, contents->size);
    }
    return 0;
}

/* An earlier failure takes precedence. */
static DWORD close_after(HANDLE file, DWORD code)
{
    return !CloseHandle(file) && code == 0 ? GetLastError() : code;
}

static DWORD create_temporary(replacement *paths, HANDLE *file)
{
    wchar_t *name = wcsrchr(wcscpy(paths->temporary, paths->target), L'\\') + 1;
    for (int attempt = 0; attempt < MOST_TEMPORARY_NAMES; ++attempt) {
        (void)swprintf(name, NAME_ROOM, L".ssi-%lu-%d.tmp", GetCurrentProcessId(), attempt);
        *file =
            CreateFileW(paths->temporary, GENERIC_WRITE, 0, NULL, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
        if (*file != INVALID_HANDLE_VALUE)
            return 0;
        if (GetLastError() != ERROR_FILE_EXISTS)
            return GetLastError();
    }
    return ERROR_FILE_EXISTS;
}

/* As far as the process and the file system allow. */
static void copy_rights(const replacement *paths)
{
    DWORD size = 0;
    (void)GetFileSecurityW(paths->target, DACL_SECURITY_INFORMATION, NULL, 0, &size);
    void *rights = size > 0 ? malloc(size) : NULL;
    if (rights && GetFileSecurityW(paths->target, DACL_SECURITY_INFORMATION, rights, size, &size))
        (void)SetFileSecurityW(paths->temporary, DACL_SECURITY_INFORMATION, rights);
    free(rights);
}

static DWORD replace_file(replacement *paths, const byte_buffer *contents)
{
    HANDLE file = INVALID_HANDLE_VALUE;
    DWORD code = create_temporary(paths, &file);
    if (code != 0)
        return code;
    if (paths->exists)
        copy_rights(paths);
    code = write_all(file, contents);
    if (code == 0 && !FlushFileBuffers(file))
        code = GetLastError();
    code = close_after(file, code);
    if (code == 0 && !ssi_watch_poll(contents->hook))
        code = ERROR_CANCELLED;
    if (code == 0 &&
        !MoveFileExW(paths->temporary, paths->target, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
        code = GetLastError();
    if (code != 0)
        (void)DeleteFileW(paths->temporary);
    return code;
}

/* Opening what is there checks the right to write it, follows links, and tells a file from a pipe or a
 * device. */
static DWORD write_to_path(const wchar_t *path, replacement *paths, const byte_buffer *contents)
{
    const DWORD attributes = GetFileAttributesW(path);
    if (attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_READONLY)
        return ERROR_ACCESS_DENIED;
    HANDLE file = CreateFileW(path, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              NULL, OPEN_EXISTING, 0, NULL);
    paths->exists = file != INVALID_HANDLE_VALUE;
    if (!paths->exists && GetLastError() != ERROR_FILE_NOT_FOUND)
        return GetLastError();
    if (paths->exists && GetFileType(file) != FILE_TYPE_DISK)
        return close_after(file, write_all(file, contents));
    const DWORD length = paths->exists ? GetFinalPathNameByHandleW(file, paths->target, LONGEST_PATH, 0) : 0;
    if (paths->exists)
        (void)CloseHandle(file);
    if (length >= LONGEST_PATH || wcslen(path) >= LONGEST_PATH)
        return ERROR_FILENAME_EXCED_RANGE;
    if (length == 0)
        (void)wcscpy(paths->target, path);
    return replace_file(paths, contents);
}

static ssi_status report_code(DWORD code, ssi_error *error)
{
    if (code == 0)
        return SSI_OK;
    if (code == ERROR_CANCELLED)
        return ssi_report(error, SSI_CANCELLED);
    wchar_t words[128];
    char reason[3 * sizeof words / sizeof *words] = "";
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL, code, 0,
                                  words, sizeof words / sizeof *words, NULL);
    while (length > 0 && wcschr(L". \r\n", words[length - 1]))
        --length;
    if (!WideCharToMultiByte(CP_UTF8, 0, words, (int)length, reason, sizeof reason - 1, NULL, NULL))
        (void)snprintf(reason, sizeof reason, "error %lu", code);
    return ssi_fail(error, SSI_IO_ERROR, "cannot write: %s", reason);
}

ssi_status ssi_output_write(const char *path, const byte_buffer *contents, ssi_error *error)
{
    if (contents->failed)
        return ssi_buffer_status(contents, error);
    if (strcmp(path, "-") == 0)
        return report_code(write_all(GetStdHandle(STD_OUTPUT_HANDLE), contents), error);
    wchar_t *wide = ssi_wide_path(path);
    if (!wide)
        return ssi_fail_system(error, "write", errno);
    replacement *paths = malloc(sizeof *paths);
    const ssi_status status =
        paths ? report_code(write_to_path(wide, paths, contents), error) : ssi_report(error, SSI_NO_MEMORY);
    free(paths);
    free(wide);
    return status;
}
