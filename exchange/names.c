#include "exchange/names.h"

#include "ssi/exchange.h"

#define NAME_IN(names, value)                                                                                \
    ((size_t)(value) < sizeof(names) / sizeof(*(names)) ? (names)[value] : "unknown")

const char *ssi_coverage_name(ssi_coverage coverage)
{
    static const char *const names[] = {
        [SSI_COVERAGE_COMPLETE] = "complete",
        [SSI_COVERAGE_SAMPLED] = "sampled",
        [SSI_COVERAGE_INCOMPLETE] = "incomplete",
    };
    return NAME_IN(names, coverage);
}

const char *ssi_vertex_kind_name(ssi_vertex_kind kind)
{
    static const char *const names[] = {
        [SSI_VERTEX_BORDER] = "border", [SSI_VERTEX_SEAM] = "seam",     [SSI_VERTEX_POLE] = "pole",
        [SSI_VERTEX_CREASE] = "crease", [SSI_VERTEX_BRANCH] = "branch", [SSI_VERTEX_CUSP] = "cusp",
        [SSI_VERTEX_TOUCH] = "touch",   [SSI_VERTEX_LOOP] = "loop",
    };
    return NAME_IN(names, kind);
}

const char *ssi_contact_name(ssi_contact contact)
{
    static const char *const names[] = {
        [SSI_CONTACT_TRANSVERSAL] = "transversal",
        [SSI_CONTACT_TANGENT] = "tangent",
        [SSI_CONTACT_OVERLAP] = "overlap",
    };
    return NAME_IN(names, contact);
}

const char *ssi_shape_type_name(ssi_shape_type type)
{
    static const char *const names[] = {
        [SSI_SHAPE_NONE] = "none",
        [SSI_SHAPE_LINE] = "line",
        [SSI_SHAPE_CIRCLE] = "circle",
        [SSI_SHAPE_ELLIPSE] = "ellipse",
    };
    return NAME_IN(names, type);
}

const char *ssi_shell_role_name(ssi_shell_role role)
{
    static const char *const names[] = {
        [SSI_SHELL_SHEET] = "sheet",
        [SSI_SHELL_OUTER] = "outer",
        [SSI_SHELL_VOID] = "void",
    };
    return NAME_IN(names, role);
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
