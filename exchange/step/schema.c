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

static bool ends_in(const char *name, const char *ending)
{
    const size_t size = strlen(name), tail = strlen(ending);
    return size > tail && strcmp(name + size - tail, ending) == 0;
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
    if (ends_in(name, "_SHAPE_REPRESENTATION"))
        return STEP_SHAPE_REPRESENTATION;
    if (ends_in(name, "_SURFACE") && !ends_in(name, "_ON_SURFACE"))
        return STEP_SURFACE;
    return ends_in(name, "_SOLID") ? STEP_SOLID_MODEL : STEP_UNKNOWN;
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
    if (ssi_step_is_a(a, b))
        return a;
    return ssi_step_is_a(b, a) || ssi_step_attribute_count(b) > ssi_step_attribute_count(a) ? b : a;
}
