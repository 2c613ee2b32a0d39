#include "exchange/step/schema.h"

#include <string.h>

typedef struct type_row {
    const char *name;
    step_type supertype;
    size_t attributes;
} type_row;

#define ROW(name, supertype, attributes) {#name, STEP_##supertype, attributes},
static const type_row rows[STEP_TYPE_COUNT] = {{"", STEP_UNKNOWN, 0}, STEP_TYPES(ROW)};
#undef ROW

/* A name that has the start and the end belongs to the family; the first that fits counts. */
typedef struct type_family {
    const char *start, *end;
    step_type type;
} type_family;

static const type_family families[] = {{"", "_SHAPE_REPRESENTATION", STEP_SHAPE_REPRESENTATION},
                                       {"POINT_ON_", "", STEP_POINT},
                                       {"", "_ON_SURFACE", STEP_UNKNOWN},
                                       {"", "_SURFACE", STEP_SURFACE},
                                       {"", "_SOLID", STEP_SOLID_MODEL},
                                       {"", "TRIANGULATED_FACE", STEP_TESSELLATED_FACE},
                                       {"", "_SURFACE_SET", STEP_TESSELLATED_ITEM},
                                       {"TESSELLATED_GEOMETRIC_SET", "", STEP_TESSELLATED_ITEM},
                                       {"CAMERA_MODEL", "", STEP_CAMERA_MODEL},
                                       {"ANNOTATION_", "", STEP_ANNOTATION},
                                       {"", "_ANNOTATION_OCCURRENCE", STEP_ANNOTATION},
                                       {"", "_CALLOUT", STEP_ANNOTATION},
                                       {"", "STYLED_ITEM", STEP_ANNOTATION},
                                       {"TEXT_LITERAL", "", STEP_ANNOTATION},
                                       {"COMPOSITE_TEXT", "", STEP_ANNOTATION},
                                       {"COORDINATES_LIST", "", STEP_ANNOTATION},
                                       {"MEASURE_REPRESENTATION_ITEM", "", STEP_ANNOTATION},
                                       {"DESCRIPTIVE_REPRESENTATION_ITEM", "", STEP_ANNOTATION},
                                       {"VALUE_REPRESENTATION_ITEM", "", STEP_ANNOTATION}};

static step_type family_of(const char *name)
{
    const size_t size = strlen(name);
    for (const type_family *family = families; family < families + sizeof families / sizeof *families;
         ++family) {
        const size_t tail = strlen(family->end);
        if (size >= tail && strcmp(name + size - tail, family->end) == 0 &&
            strncmp(name, family->start, strlen(family->start)) == 0)
            return family->type;
    }
    return STEP_UNKNOWN;
}

step_type ssi_step_type_named(const char *name)
{
    size_t low = 1, high = STEP_TYPE_COUNT;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const char *other = rows[middle].name;
        const int order = name[0] != other[0] ? name[0] - other[0] : strcmp(name, other);
        if (order == 0)
            return (step_type)middle;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return family_of(name);
}

const char *ssi_step_type_name(step_type type)
{
    return rows[type].name;
}

step_type ssi_step_supertype(step_type type)
{
    return rows[type].supertype;
}

size_t ssi_step_attribute_count(step_type type)
{
    size_t count = 0;
    for (; type != STEP_UNKNOWN; type = rows[type].supertype)
        count += rows[type].attributes;
    return count;
}

bool ssi_step_is_a(step_type type, step_type ancestor)
{
    while (type != ancestor && type != STEP_UNKNOWN)
        type = rows[type].supertype;
    return type == ancestor;
}

step_type ssi_step_leading_type(step_type a, step_type b)
{
    /* AP242 writes a saved view as a drawing that is also a shape representation. */
    if (a == STEP_DRAUGHTING_MODEL || b == STEP_DRAUGHTING_MODEL)
        return STEP_DRAUGHTING_MODEL;
    if (ssi_step_is_a(a, b))
        return a;
    return ssi_step_is_a(b, a) || ssi_step_attribute_count(b) > ssi_step_attribute_count(a) ? b : a;
}
