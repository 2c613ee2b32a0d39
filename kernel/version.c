#include "ssi/base.h"

const char *ssi_version(void)
{
    return SSI_VERSION; /* The build passes the project's version. */
}
