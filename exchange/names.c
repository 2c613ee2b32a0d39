#include "exchange/names.h"

#include "ssi/exchange.h"

const char *ssi_shell_role_name(ssi_shell_role role)
{
    static const char *const names[] = {
        [SSI_SHELL_SHEET] = "sheet",
        [SSI_SHELL_OUTER] = "outer",
        [SSI_SHELL_VOID] = "void",
    };
    return (size_t)role < sizeof names / sizeof *names ? names[role] : "unknown";
}

static const struct {
    const char *name;
    ssi_definition_type type;
    ssi_analytic_type analytic;
} surface_types[] = {
    {.name = "nurbs", .type = SSI_DEFINITION_NURBS},
    {"plane", SSI_DEFINITION_ANALYTIC, SSI_PLANE},
    {"cylinder", SSI_DEFINITION_ANALYTIC, SSI_CYLINDER},
    {"cone", SSI_DEFINITION_ANALYTIC, SSI_CONE},
    {"sphere", SSI_DEFINITION_ANALYTIC, SSI_SPHERE},
    {"torus", SSI_DEFINITION_ANALYTIC, SSI_TORUS},
    {.name = "revolved", .type = SSI_DEFINITION_REVOLVED},
    {.name = "extruded", .type = SSI_DEFINITION_EXTRUDED},
    {.name = "offset", .type = SSI_DEFINITION_OFFSET},
};

const char *ssi_surface_type_name(const ssi_definition *definition)
{
    for (size_t i = 0; i < sizeof surface_types / sizeof *surface_types; ++i) {
        if (definition->type == surface_types[i].type &&
            (definition->type != SSI_DEFINITION_ANALYTIC ||
             definition->analytic.type == surface_types[i].analytic))
            return surface_types[i].name;
    }
    return "unknown";
}

bool ssi_surface_type_named(const char *name, ssi_definition *definition)
{
    for (size_t i = 0; i < sizeof surface_types / sizeof *surface_types; ++i) {
        if (!ssi_matches_in_any_case(name, surface_types[i].name))
            continue;
        definition->type = surface_types[i].type;
        if (definition->type == SSI_DEFINITION_ANALYTIC)
            definition->analytic.type = surface_types[i].analytic;
        return true;
    }
    return false;
}

/* strcasecmp would follow the locale, and in Turkish "I" is not the capital of "i". */
bool ssi_matches_in_any_case(const char *text, const char *lower_case)
{
    for (; *lower_case; ++text, ++lower_case) {
        if ((*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text) != *lower_case)
            return false;
    }
    return *text == '\0';
}
