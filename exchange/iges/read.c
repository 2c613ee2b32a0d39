/* The file as a model: every entity that no other holds is added, through groups, subfigures and instances.
 * What an instance places is built once, in millimetres, and then copied. */
#include "exchange/iges/iges.h"
#include "exchange/iges/reader.h"
#include "kernel/base/error.h"
#include "kernel/base/options.h"
#include "kernel/brep/model.h"

static ssi_status add_entity(iges_reader *reader, iges_entity *entity);

static ssi_status add_members(iges_reader *reader, iges_entity *entity)
{
    member_list members;
    TRY(ssi_iges_members(&reader->file, entity, &members));
    for (size_t i = 0; i < members.count; ++i) {
        iges_entity *member =
            ssi_iges_find(&reader->file, iges_real(entity, iges_member_parameter(&members, i)));
        if (member)
            TRY(add_entity(reader, member));
    }
    return SSI_OK;
}

static ssi_status add_roots(iges_reader *reader)
{
    for (size_t i = 0; i < reader->file.count; ++i) {
        TRY(ssi_iges_go_on(&reader->file, 1));
        if (!reader->states[i].used)
            TRY(add_entity(reader, &reader->file.entities[i]));
    }
    return SSI_OK;
}

/* Refuses a model that has just been built if it would be too large in all its places. */
static ssi_status count_points(iges_reader *reader, const iges_entity *entity, double copied)
{
    entity_state *state = iges_state(reader, entity);
    if (!ssi_model_count_points(state->model, &state->points))
        return ssi_report(reader->file.error, SSI_NO_MEMORY);
    reader->placed_points += (state->points - copied) * state->places;
    if (reader->placed_points <= MOST_PLACED_POINTS)
        return SSI_OK;

    return ssi_iges_fail(&reader->file, entity,
                         "with all its instances the file has %.0f control points; the limit is %d",
                         reader->placed_points, MOST_PLACED_POINTS);
}

/* Builds a model of one entity, or with NULL of the whole file. A collection's own transform is left out. */
static ssi_status build_part(iges_reader *reader, iges_entity *entity, ssi_model **model)
{
    const iges_part outer = reader->part;
    ssi_status status = ssi_iges_begin_part(reader);
    if (status == SSI_OK)
        status = !entity                      ? add_roots(reader)
                 : iges_is_collection(entity) ? add_members(reader, entity)
                                              : add_entity(reader, entity);
    const double copied = reader->part.copied;
    TRY(ssi_iges_end_part(reader, status, &outer, model));
    return entity ? count_points(reader, entity, copied) : SSI_OK;
}

/* Adds a copy of `entity` where `holder` places it. The placement is in the file's unit. */
static ssi_status add_copy(iges_reader *reader, const iges_entity *holder, iges_entity *entity,
                           const ssi_placement *outer)
{
    iges_file *file = &reader->file;
    entity_state *state = iges_state(reader, entity);
    if (state->faces == 0)
        return SSI_OK;
    TRY(ssi_iges_open(file, entity));
    if (!state->model)
        TRY(build_part(reader, entity, &state->model));
    reader->part.copied += state->points;
    ssi_placement placement = *outer;
    if (iges_is_collection(entity))
        TRY(iges_placement_of(file, entity, outer, &placement));
    double factor = 0;
    TRY(ssi_iges_require_uniform(file, holder, &placement, &factor));
    placement = ssi_iges_squared_up(&placement);
    for (size_t row = 0; row < 3; ++row)
        placement.matrix[row][3] *= file->unit;
    const char *name = NULL;
    TRY(ssi_iges_name(reader, entity, &name));
    const ssi_status status =
        ssi_builder_append(reader->part.builder, state->model, &placement, name, file->error);
    ssi_arena_release(&reader->scratch);
    return ssi_iges_within(file, holder, status);
}

/* The definition is scaled, then moved, and then transformed. A solid instance (430) has only a transform,
 * and a network instance (420) may give each axis its own scale. */
static ssi_status add_instance(iges_reader *reader, const iges_entity *instance, const ssi_placement *own)
{
    ssi_placement placement = *own;
    if (instance->type != IGES_SOLID_INSTANCE) {
        const double factor = iges_real(instance, 5) != 0 ? iges_real(instance, 5) : 1;
        ssi_placement local = ssi_iges_scaling(factor, iges_vector(instance, 2));
        for (size_t axis = 1; instance->type == IGES_NETWORK_INSTANCE && axis < 3; ++axis) {
            if (iges_real(instance, 5 + axis) != 0)
                local.matrix[axis][axis] = iges_real(instance, 5 + axis);
        }
        placement = ssi_iges_compose(own, &local);
    }
    iges_entity *definition = NULL;
    TRY(ssi_iges_locate(&reader->file, instance, 1, &definition));
    return add_copy(reader, instance, definition, &placement);
}

/* The items are followed by a matrix for each. */
static ssi_status add_assembly(iges_reader *reader, const iges_entity *assembly, const ssi_placement *own)
{
    size_t count = 0;
    TRY(ssi_iges_count(&reader->file, assembly, 1, 2, &count));
    for (size_t i = 0; i < count; ++i) {
        iges_entity *item = NULL;
        ssi_placement placement;
        TRY(ssi_iges_locate(&reader->file, assembly, 2 + i, &item));
        TRY(ssi_iges_read_matrices(&reader->file, assembly, assembly->values[2 + count + i], own,
                                   &placement));
        TRY(add_copy(reader, assembly, item, &placement));
    }
    return SSI_OK;
}

static ssi_status add_geometry(iges_reader *reader, const iges_entity *entity)
{
    const ssi_placement to_millimetres = ssi_iges_scaling(reader->file.unit, (vec3){0, 0, 0});
    const bool has_shells = entity->type == IGES_SOLID || entity->type == IGES_SHELL;
    if (!has_shells && !reader->part.in_sheet)
        TRY(ssi_builder_begin_shell(reader->part.builder, SSI_SHELL_SHEET, NULL, 0, reader->file.error));
    reader->part.in_sheet = !has_shells;
    return has_shells || entity->type == IGES_FACE ? ssi_iges_add_brep(reader, entity, &to_millimetres)
                                                   : ssi_iges_add_trimmed(reader, entity, &to_millimetres);
}

/* An entity that several groups list is added once. */
static ssi_status add_entity(iges_reader *reader, iges_entity *entity)
{
    entity_state *state = iges_state(reader, entity);
    if (state->faces == 0 || state->part == reader->part.number)
        return SSI_OK;
    state->part = reader->part.number;
    TRY(ssi_iges_open(&reader->file, entity));
    TRY(ssi_iges_spend(&reader->file, entity));
    const ssi_placement identity = ssi_iges_scaling(1, (vec3){0, 0, 0});
    if (iges_is_collection(entity))
        return entity->transform ? add_copy(reader, entity, entity, &identity) : add_members(reader, entity);
    const int type = entity->type;
    const bool instance =
        type == IGES_INSTANCE || type == IGES_NETWORK_INSTANCE || type == IGES_SOLID_INSTANCE;
    if (!instance && type != IGES_SOLID_ASSEMBLY)
        return add_geometry(reader, entity);
    ssi_placement own;
    TRY(iges_placement_of(&reader->file, entity, &identity, &own));
    return instance ? add_instance(reader, entity, &own) : add_assembly(reader, entity, &own);
}

/* Trying each face alone reads its surface each time. If that is too much, the first fault is the true one.
 */
static ssi_status build_carefully(iges_reader *reader, ssi_model **model)
{
    ssi_error *error = reader->file.error;
    const ssi_error first = error ? *error : (ssi_error){0};
    reader->careful = true;
    const ssi_status status = build_part(reader, NULL, model);
    if (status == SSI_BAD_INPUT && error && reading_is_overdrawn(reader->file.account))
        *error = first;
    return status;
}

static ssi_status read_model(iges_reader *reader, ssi_model **model)
{
    const iges_file *file = &reader->file;
    reader->states = ssi_arena_take_zeroed(file->memory, file->count, sizeof *reader->states);
    if (!reader->states)
        return ssi_report(file->error, SSI_NO_MEMORY);
    TRY(ssi_iges_outline(reader));
    ssi_iges_report_omissions(reader);
    ssi_status status = build_part(reader, NULL, model);
    if (status == SSI_BAD_INPUT && reader->placed_points <= MOST_PLACED_POINTS)
        status = build_carefully(reader, model);
    for (size_t i = 0; i < file->count; ++i)
        ssi_model_free(reader->states[i].model);
    return status;
}

ssi_status ssi_iges_read(const byte_buffer *contents, const ssi_options *options, double *unit,
                         ssi_model **model, ssi_error *error)
{
    *model = NULL;
    arena memory = ssi_arena_create(ssi_options_allocator(options));
    reading_account account = reading_open(contents->size, options);
    iges_reader reader = {.options = options, .scratch = ssi_arena_create(&memory.allocator)};
    ssi_status status =
        ssi_iges_parse(contents->bytes, contents->size, &account, &memory, error, &reader.file);
    if (status == SSI_OK)
        status = read_model(&reader, model);
    if (status == SSI_OK && unit)
        *unit = reader.file.unit;
    ssi_surface_free(reader.prepared);
    ssi_arena_release(&reader.scratch);
    ssi_arena_release(&memory);
    return status == SSI_OK ? ssi_report(error, SSI_OK) : status;
}
