/* Warnings of what has a shape and is not read, or is read though it is hidden. */
#include "exchange/iges/reader.h"

#include <stdio.h>

typedef enum omission_kind {
    OMITTED_AID,
    OMITTED_CURVE,
    OMITTED_ELEMENT,
    KEPT_BLANKED,
    OMISSION_KINDS
} omission_kind;

static bool is_free_curve(const iges_entity *entity)
{
    const int type = entity->type;
    const bool curve = type == IGES_ARC || type == IGES_COMPOSITE_CURVE || type == IGES_CONIC ||
                       type == IGES_COPIOUS_DATA || type == IGES_LINE || type == IGES_POWER_CURVE ||
                       type == IGES_NURBS_CURVE || type == IGES_OFFSET_CURVE;
    return curve && !entity->dependent && !entity->blanked && entity->use == IGES_USE_GEOMETRY;
}

/* OMISSION_KINDS for an entity of which there is nothing to say. */
static omission_kind kind_of(const iges_reader *reader, const iges_entity *entity)
{
    const entity_state *state = iges_state(reader, entity);
    if (state->aid_faces > 0 && !state->is_base)
        return OMITTED_AID;
    if (state->faces > 0 && entity->blanked && !entity->dependent && !state->is_base && reader->shows_faces)
        return KEPT_BLANKED;
    return is_free_curve(entity)                 ? OMITTED_CURVE
           : entity->type == IGES_FINITE_ELEMENT ? OMITTED_ELEMENT
                                                 : OMISSION_KINDS;
}

void ssi_iges_report_omissions(const iges_reader *reader)
{
    static const char *const wording[] = {
        [OMITTED_AID] = "blanked surfaces and construction geometry are passed over",
        [OMITTED_CURVE] = "curves that bound no face are passed over",
        [OMITTED_ELEMENT] = "finite elements are passed over",
        [KEPT_BLANKED] = "faces and solids are read although they are blanked"};
    const iges_entity *first[OMISSION_KINDS + 1] = {NULL};
    size_t count[OMISSION_KINDS + 1] = {0};
    for (size_t i = 0; i < reader->file.count; ++i) {
        const omission_kind kind = kind_of(reader, &reader->file.entities[i]);
        if (count[kind]++ == 0)
            first[kind] = &reader->file.entities[i];
    }
    for (size_t kind = 0; kind < OMISSION_KINDS; ++kind) {
        char others[48] = "";
        if (count[kind] > 1)
            (void)snprintf(others, sizeof others, " (the first of %zu)", count[kind]);
        if (first[kind])
            ssi_warn(reader->options, "line %zu: entity %zu (type %d): %s%s", first[kind]->line,
                     first[kind]->number, first[kind]->type, wording[kind], others);
    }
}
