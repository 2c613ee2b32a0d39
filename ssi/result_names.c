#include "ssi/result.h"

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
