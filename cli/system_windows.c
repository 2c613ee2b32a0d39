#include "cli/system.h"

#include <errno.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include <shellapi.h>

enum {
    LONGEST_PATH = 32768
};

static UINT callers_code_page; /* A function for atexit() takes no argument. */

static void restore_console(void)
{
    (void)fflush(NULL);
    (void)SetConsoleOutputCP(callers_code_page);
}

static char *to_utf8(const wchar_t *text)
{
    const int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *bytes = malloc((size_t)size);
    if (bytes)
        (void)WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, size, NULL, NULL);
    return bytes;
}

/* main()'s own arguments have lost what the system's code page lacks. These last until the process ends. */
char **ssi_cli_start(int *count, char **words)
{
    callers_code_page = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8))
        (void)atexit(restore_console);
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);
    words = wide ? calloc((size_t)*count + 1, sizeof *words) : NULL;
    for (int i = 0; words && i < *count; ++i) {
        words[i] = to_utf8(wide[i]);
        words = words[i] ? words : NULL;
    }
    (void)LocalFree(wide);
    return words;
}

double ssi_cli_seconds(void)
{
    LARGE_INTEGER ticks, per_second;
    (void)QueryPerformanceCounter(&ticks);
    (void)QueryPerformanceFrequency(&per_second);
    return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

/* _isatty() would also accept NUL. */
bool ssi_cli_is_terminal(FILE *stream)
{
    DWORD mode = 0;
    return GetConsoleMode((HANDLE)_get_osfhandle(_fileno(stream)), &mode);
}

/* It opens the path to ask about it, without the right to read. Opening a pipe would connect to it. */
static path_kind examine(const char *path, BY_HANDLE_FILE_INFORMATION *facts)
{
    wchar_t wide[LONGEST_PATH], full[LONGEST_PATH];
    errno = ENOENT;
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, LONGEST_PATH) ||
        GetFullPathNameW(wide, LONGEST_PATH, full, NULL) - 1 >= LONGEST_PATH - 1)
        return PATH_UNREACHED;
    if (wcsncmp(full, L"\\\\.\\", 4) == 0)
        return PATH_STREAM;
    wchar_t *chosen = full;
    if (full[1] == L':' && wcslen(full) + 4 < LONGEST_PATH) /* This prefix lifts the limit of MAX_PATH. */
        chosen = wcscat(wcscpy(wide, L"\\\\?\\"), full);
    HANDLE file = CreateFileW(chosen, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        errno = GetLastError() == ERROR_ACCESS_DENIED ? EACCES : ENOENT;
        return PATH_UNREACHED;
    }
    const bool on_disk = GetFileInformationByHandle(file, facts);
    (void)CloseHandle(file);
    return !on_disk                                             ? PATH_STREAM
           : facts->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? PATH_FOLDER
                                                                : PATH_FILE;
}

path_kind ssi_cli_path_kind(const char *path)
{
    BY_HANDLE_FILE_INFORMATION facts;
    return examine(path, &facts);
}

bool ssi_cli_is_same_file(const char *first, const char *second)
{
    BY_HANDLE_FILE_INFORMATION one, other;
    return examine(first, &one) == PATH_FILE && examine(second, &other) == PATH_FILE &&
           one.dwVolumeSerialNumber == other.dwVolumeSerialNumber &&
           one.nFileIndexHigh == other.nFileIndexHigh && one.nFileIndexLow == other.nFileIndexLow;
}

const char *ssi_cli_file_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && !strchr("/\\:", name[-1]))
        --name;
    return name;
}
