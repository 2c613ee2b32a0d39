/* The words that files use for enumerations, beyond those in ssi/exchange.h. */
#ifndef SSI_EXCHANGE_NAMES_H
#define SSI_EXCHANGE_NAMES_H

#include "ssi/builder.h"

const char *ssi_shell_role_name(ssi_shell_role role);

/* Sets a definition's type from a word of ssi_surface_type_name(), in any case. False if it is none. */
bool ssi_surface_type_named(const char *name, ssi_definition *definition);

bool ssi_matches_in_any_case(const char *text, const char *lower_case);

#endif
