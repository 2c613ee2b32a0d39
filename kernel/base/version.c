#include "ssi/base.h"

#define DIGITS_OF(number) #number
#define TEXT_OF(macro) DIGITS_OF(macro)

const char *ssi_version(void)
{
    return TEXT_OF(SSI_VERSION_MAJOR) "." TEXT_OF(SSI_VERSION_MINOR) "." TEXT_OF(SSI_VERSION_PATCH);
}
