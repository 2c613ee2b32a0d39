#include "exchange/system.h"

#include "kernel/base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <windows.h>

enum {
    PREFIX_ROOM = 8
};

static wchar_t *to_wide(const char *text)
{
    const int size = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, NULL, 0);
    wchar_t *wide = size > 0 ? malloc((size_t)size * sizeof *wide) : NULL;
    if (wide)
        (void)MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, size);
    else
        errno = size > 0 ? ENOMEM : EILSEQ;
    return wide;
}

/* C:\a becomes \\?\C:\a, and \\host\a becomes \\?\UNC\host\a, which lifts the limit of MAX_PATH. The path
 * starts PREFIX_ROOM characters into `room`. */
static void add_prefix(wchar_t *room)
{
    const wchar_t *path = room + PREFIX_ROOM, *prefix = L"\\\\?\\";
    if (wcsncmp(path, L"\\\\.\\", 4) == 0 || wcsncmp(path, L"\\\\?\\", 4) == 0) {
        prefix = L"";
    } else if (path[0] == L'\\') {
        prefix = L"\\\\?\\UNC";
        ++path;
    }
    memmove(room + wcslen(prefix), path, (wcslen(path) + 1) * sizeof *path);
    memcpy(room, prefix, wcslen(prefix) * sizeof *prefix);
}

wchar_t *ssi_wide_path(const char *path)
{
    wchar_t *wide = to_wide(path);
    if (!wide)
        return NULL;
    const DWORD size = GetFullPathNameW(wide, 0, NULL, NULL);
    wchar_t *full = calloc(PREFIX_ROOM + (size_t)size + 1, sizeof *full);
    const DWORD length = full ? GetFullPathNameW(wide, size, full + PREFIX_ROOM, NULL) : 0;
    free(wide);
    if (length > 0 && length < size) {
        add_prefix(full);
        return full;
    }
    const int code = full ? ENOENT : ENOMEM;
    free(full);
    errno = code;
    return NULL;
}

FILE *ssi_open_input(const char *path)
{
    if (strcmp(path, "-") == 0)
        return _setmode(_fileno(stdin), _O_BINARY) < 0 ? NULL : stdin;
    wchar_t *wide = ssi_wide_path(path);
    FILE *stream = wide ? _wfopen(wide, L"rb") : NULL;
    const int code = errno;
    free(wide);
    errno = code;
    return stream;
}

bool ssi_regular_size(FILE *stream, uint64_t *size)
{
    struct _stat64 file;
    const bool regular = _fstat64(_fileno(stream), &file) == 0 && S_ISREG(file.st_mode);
    *size = regular ? (uint64_t)file.st_size : 0;
    return regular;
}

bool ssi_describe_code(int code, char *text, size_t size)
{
    return strerror_s(text, size, code) == 0;
}

/* Threads have locales of their own in the UCRT, but not in msvcrt.dll. */
ssi_status ssi_enter_c_locale(saved_locale *previous, ssi_error *error)
{
    *previous = (saved_locale){NULL, 0};
    if (strcmp(localeconv()->decimal_point, ".") == 0)
        return SSI_OK;
    previous->name = _strdup(setlocale(LC_NUMERIC, NULL));
    if (!previous->name)
        return ssi_report(error, SSI_NO_MEMORY);
    previous->threading = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
    if (previous->threading != -1 && setlocale(LC_NUMERIC, "C"))
        return SSI_OK;
    free(previous->name);
    return ssi_fail(error, SSI_BAD_INPUT,
                    "the program's locale has no decimal point; call setlocale(LC_NUMERIC, \"C\") first");
}

void ssi_leave_c_locale(saved_locale previous)
{
    if (!previous.name)
        return;
    (void)setlocale(LC_NUMERIC, previous.name);
    (void)_configthreadlocale(previous.threading);
    free(previous.name);
}
