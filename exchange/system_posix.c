#include "exchange/system.h"

#include "kernel/base/error.h"

#include <string.h>
#include <sys/stat.h>

FILE *ssi_open_input(const char *path)
{
    return strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
}

bool ssi_regular_size(FILE *stream, uint64_t *size)
{
    struct stat file;
    const bool regular = fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode);
    *size = regular ? (uint64_t)file.st_size : 0;
    return regular;
}

bool ssi_describe_code(int code, char *text, size_t size)
{
    return strerror_r(code, text, size) == 0;
}

ssi_status ssi_enter_c_locale(saved_locale *previous, ssi_error *error)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    *previous = plain ? uselocale(plain) : plain;
    return *previous ? SSI_OK : ssi_report(error, SSI_NO_MEMORY);
}

void ssi_leave_c_locale(saved_locale previous)
{
    freelocale(uselocale(previous));
}
