/* Handing surfaces and faces to a builder: what trimmed surfaces and B-reps have in common. */
#include "exchange/iges/reader.h"
#include "kernel/base/error.h"
#include "kernel/brep/build/builder.h"

#include <stdlib.h>
#include <string.h>

enum {
    FORM_NAME = 15,
    MOST_PROPERTIES = 16 /* Searched for a name. */
};

static bool same_placement(const ssi_placement *a, const ssi_placement *b)
{
    for (size_t i = 0; i < 12; ++i) {
        if (a->matrix[i / 4][i % 4] != b->matrix[i / 4][i % 4])
            return false;
    }
    return true;
}

ssi_status ssi_iges_add_surface(iges_reader *reader, const iges_entity *entity, const ssi_placement *outer,
                                const added_surface **added)
{
    iges_file *file = &reader->file;
    entity_state *state = iges_state(reader, entity);
    *added = state->surface;
    if (*added && (*added)->part == reader->part.number && same_placement(&(*added)->placement, outer))
        return SSI_OK;
    added_surface *fresh = ssi_arena_take(file->memory, 1, sizeof *fresh);
    if (!fresh)
        return ssi_report(file->error, SSI_NO_MEMORY);
    *fresh = (added_surface){.part = reader->part.number, .placement = *outer};
    *added = state->surface = fresh;
    TRY(ssi_iges_read_surface(file, entity, outer, &fresh->surface));
    return ssi_iges_within(file, entity,
                           ssi_builder_add_surface(reader->part.builder, &fresh->surface.definition,
                                                   fresh->surface.unbounded, &fresh->index, file->error));
}

/* An entity's parameters end in the count of its properties and the pointers to them. */
static iges_entity *find_name_property(const iges_file *file, const iges_entity *entity)
{
    iges_entity *name = NULL;
    for (size_t count = 1; count <= MOST_PROPERTIES && count < entity->count; ++count) {
        iges_entity *property = ssi_iges_find(file, entity->values[entity->count + 1 - count]);
        if (!property)
            return NULL;
        if (property->type == IGES_PROPERTY && property->form == FORM_NAME)
            name = property;
        if (entity->values[entity->count - count] == (double)count)
            return name;
    }
    return NULL;
}

ssi_status ssi_iges_name(iges_reader *reader, const iges_entity *entity, const char **name)
{
    iges_entity *property = find_name_property(&reader->file, entity);
    if (property)
        TRY(ssi_iges_open(&reader->file, property));
    const iges_entity *holder = property ? property : entity;
    *name = ssi_iges_keep_text(holder->string.bytes ? holder->string : entity->label, &reader->scratch);
    return *name ? SSI_OK : ssi_report(reader->file.error, SSI_NO_MEMORY);
}

ssi_status ssi_iges_add_face(iges_reader *reader, const iges_entity *entity, ssi_face_input *face)
{
    TRY(ssi_iges_name(reader, entity, &face->name));
    face->source = entity->number;
    const ssi_status status = ssi_builder_add_face(reader->part.builder, face, reader->file.error);
    ssi_arena_release(&reader->scratch);
    return ssi_iges_within(&reader->file, entity, status);
}

ssi_status ssi_iges_begin_part(iges_reader *reader)
{
    reader->part = (iges_part){.number = ++reader->part_count, .in_sheet = true};
    return ssi_builder_create(reader->options, &reader->part.builder, reader->file.error);
}

/* The builder's message starts with "face" and the entity's number, to which this adds the line. */
static ssi_status finish(const iges_reader *reader, ssi_model **model)
{
    static const char lead[] = "face ";
    ssi_error *error = reader->file.error;
    const ssi_status status = ssi_builder_finish(reader->part.builder, model, error);
    if (status != SSI_BAD_INPUT || !error || strncmp(error->message, lead, sizeof lead - 1) != 0)
        return status;
    const iges_entity *face = ssi_iges_find(&reader->file, strtod(error->message + sizeof lead - 1, NULL));
    return face ? ssi_iges_within(&reader->file, face, status) : status;
}

ssi_status ssi_iges_end_part(iges_reader *reader, ssi_status status, const iges_part *outer,
                             ssi_model **model)
{
    if (status == SSI_OK && !outer->builder)
        ssi_builder_report_progress(reader->part.builder, PARSED, BUILT);
    if (status == SSI_OK)
        status = finish(reader, model);
    ssi_builder_free(reader->part.builder);
    reader->part = *outer;
    return status;
}
