/* Builds each part of a file once, and copies it to every place where the assembly has it. */
#include "exchange/step/assembly.h"
#include "exchange/step/placement.h"
#include "exchange/step/reader.h"
#include "exchange/step/step.h"
#include "kernel/base/error.h"
#include "kernel/base/options.h"
#include "kernel/brep/build/builder.h"
#include "kernel/brep/model.h"

#include <stdlib.h>
#include <string.h>

typedef struct reading {
    step_file file;
    step_assembly assembly;
    const ssi_options *options;
    step_part strays; /* Of the solids and faces that no representation lists. */
    double unit;      /* Of the first part that has faces. */
    size_t parts_built, part_count;
} reading;

/* The builder's message starts with the face's entity number, which gives its line. */
static void finish_model(step_file *file, ssi_builder *builder, ssi_model **model)
{
    static const char prefix[] = "face ";
    if (!step_ok(file))
        return;
    const ssi_status status = ssi_builder_finish(builder, model, file->error);
    step_entity culprit = {.file = file};
    if (status == SSI_BAD_INPUT && strncmp(file->error->message, prefix, sizeof prefix - 1) == 0)
        culprit.instance = ssi_step_find(file, strtoull(file->error->message + sizeof prefix - 1, NULL, 10));
    (void)ssi_step_check(&culprit, status);
}

static ssi_builder *create_builder(reading *context)
{
    ssi_builder *builder = NULL;
    if (step_ok(&context->file))
        context->file.status = ssi_builder_create(context->options, &builder, context->file.error);
    return builder;
}

/* Items are taken from the largest kind down, so that a face which is also listed alone stays in its solid.
 */
static int rank_of(step_type type)
{
    if (ssi_step_is_a(type, STEP_SOLID_MODEL))
        return 0;
    if (type == STEP_ORIENTED_FACE || type == STEP_ORIENTED_CLOSED_SHELL || type == STEP_ORIENTED_OPEN_SHELL)
        return 1;
    return ssi_step_is_a(type, STEP_FACE) ? 2 : 1;
}

static void add_ranked_items(step_reader *reader, const step_entity *items, int rank)
{
    for (size_t i = 0; i < items->count && step_ok(items->file); ++i) {
        step_instance *item = ssi_step_reference(items, i, STEP_UNKNOWN);
        if (item && rank_of(item->type) == rank)
            ssi_step_add_item(reader, item);
    }
}

static void add_listed_items(step_reader *reader, const step_part *part)
{
    for (int rank = 0; rank < 3; ++rank) {
        for (const step_neighbour *member = part->representations; member; member = member->next) {
            reader->units = member->representation->units;
            add_ranked_items(reader, &member->representation->items, rank);
        }
    }
}

static bool may_stray(const step_instance *instance)
{
    const step_type type = instance->type;
    return instance->slot == 0 &&
           (ssi_step_is_a(type, STEP_MANIFOLD_SOLID_BREP) || ssi_step_is_a(type, STEP_CONNECTED_FACE_SET) ||
            ssi_step_is_a(type, STEP_FACE_SURFACE));
}

/* Construction geometry is no part of the shape. What is left after it has the file's first units. */
static void add_stray_items(step_reader *reader)
{
    step_file *file = reader->file;
    bool has_units = false;
    reader->discard = true;
    for (size_t i = 0; i < file->count && ssi_step_goes_on(file, 1); ++i) {
        const step_type type = file->instances[i].type;
        if (type == STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT && !has_units) {
            const step_entity representation_context = ssi_step_open(file, &file->instances[i]);
            reader->units = ssi_step_units(&representation_context);
            has_units = true;
        } else if (type == STEP_CONSTRUCTIVE_GEOMETRY_REPRESENTATION) {
            const step_entity representation = ssi_step_open(file, &file->instances[i]);
            const step_entity items = ssi_step_list(&representation, 1);
            for (size_t k = 0; k < items.count; ++k)
                ssi_step_add_item(reader, ssi_step_reference(&items, k, STEP_UNKNOWN));
        }
    }
    reader->discard = false;
    ARRAY_OF(size_t) strays = {0};
    for (size_t i = 0; i < file->count && ssi_step_goes_on(file, 1); ++i) {
        if (may_stray(&file->instances[i]))
            (void)ssi_step_allocated(file, ARRAY_PUSH(reader->memory, strays, i));
    }
    for (int rank = 0; rank < 3; ++rank) {
        for (size_t i = 0; i < strays.count; ++i) {
            step_instance *stray = &file->instances[strays.items[i]];
            if (rank_of(stray->type) == rank)
                ssi_step_add_item(reader, stray);
        }
    }
}

static void build_part(reading *context, step_part *part, size_t number)
{
    step_file *file = &context->file;
    arena *outer = file->values;
    arena memory = ssi_arena_create(&outer->allocator);
    file->values = &memory;
    step_reader reader = {.file = file,
                          .memory = &memory,
                          .builder = create_builder(context),
                          .units = {1, 1},
                          .name = part->name,
                          .stamp = STEP_FIRST_STAMP + (uint32_t)number,
                          .only_untaken = part_takes_the_rest(part)};
    if (part == &context->strays)
        add_stray_items(&reader);
    else
        add_listed_items(&reader, part);
    ssi_step_end_sharing(&reader);
    file->values = outer;
    ssi_arena_release(&memory);
    const double done = (double)context->parts_built++,
                 share = (BUILT - PARSED) / (double)context->part_count;
    if (reader.has_faces && reader.builder)
        ssi_builder_report_progress(reader.builder, PARSED + done * share,
                                    fmin(PARSED + (done + 1) * share, BUILT));
    if (reader.has_faces)
        finish_model(file, reader.builder, &part->model);
    ssi_builder_free(reader.builder);
    if (part->model && context->unit == 0)
        context->unit = reader.units.length;
}

enum {
    BUILDING_ROUNDS = 4
};

/* Parts that take what the others leave go last, and among them too the largest kinds of item go first. */
static int round_of(const step_part *part)
{
    int round = part_takes_the_rest(part) ? BUILDING_ROUNDS - 1 : 0;
    for (const step_neighbour *member = part->representations; member && round > 1; member = member->next) {
        const step_entity *items = &member->representation->items;
        for (size_t i = 0; i < items->count && round > 1; ++i) {
            if (ssi_step_refers_to(items, i, STEP_SOLID_MODEL))
                round = 1;
            else if (ssi_step_refers_to(items, i, STEP_SHELL_BASED_SURFACE_MODEL))
                round = 2;
        }
    }
    return round;
}

static void build_parts(reading *context)
{
    const step_assembly *assembly = &context->assembly;
    context->part_count = assembly->part_count > 0 ? assembly->part_count : 1;
    for (int round = 0; round < BUILDING_ROUNDS; ++round)
        for (size_t i = 0; i < assembly->part_count && ssi_step_goes_on(&context->file, 1); ++i)
            if (round_of(&assembly->parts[i]) == round)
                build_part(context, &assembly->parts[i], i);
    build_part(context, &context->strays, assembly->part_count);
}

static void check_size(const step_entity *source, const char *subject, const step_part *part)
{
    if (part->face_count > MOST_PLACED_FACES)
        ssi_step_fail(source, "with all its instances %s has %.0f faces; the limit is %d", subject,
                      part->face_count, MOST_PLACED_FACES);
    else if (part->point_count > MOST_PLACED_POINTS)
        ssi_step_fail(source, "with all its instances %s has %.0f control points; the limit is %d", subject,
                      part->point_count, MOST_PLACED_POINTS);
}

/* Also drops the links to what has no faces, which would be passed at every place of the part. */
static double count_faces(step_file *file, step_part *part)
{
    const step_entity source = {.file = file, .instance = part->source};
    if (part->counted || !ssi_step_enter(&source))
        return part->face_count;
    if (part->model) {
        part->face_count = (double)ssi_model_face_count(part->model);
        (void)ssi_step_allocated(file, ssi_model_count_points(part->model, &part->point_count));
    }
    for (step_link **link = &part->links; *link && ssi_step_goes_on(file, 1);) {
        part->face_count += count_faces(file, (*link)->child);
        part->point_count += (*link)->child->point_count;
        if ((*link)->child->face_count > 0)
            link = &(*link)->next;
        else
            *link = (*link)->next;
    }
    check_size(&source, "it", part);
    ssi_step_leave(&source);
    part->counted = true;
    return part->face_count;
}

static void place_part(step_file *file, ssi_builder *builder, const step_part *part,
                       const ssi_placement *placement)
{
    const step_entity source = {.file = file, .instance = part->source};
    if (part->face_count == 0 || !ssi_step_enter(&source))
        return;
    if (part->model)
        (void)ssi_step_check(&source, ssi_builder_append(builder, part->model, placement, NULL, file->error));
    for (const step_link *link = part->links; link; link = link->next) {
        const ssi_placement inner =
            placement ? placement_product(placement, &link->placement) : link->placement;
        place_part(file, builder, link->child, &inner);
    }
    ssi_step_leave(&source);
}

/* Whether the file has a shape, with nothing in it but placements. */
static bool declares_empty_shape(const step_assembly *assembly)
{
    for (size_t i = 0; i < assembly->representation_count; ++i) {
        const step_entity *items = &assembly->representations[i].items;
        for (size_t k = 0; k < items->count; ++k) {
            const step_instance *item = ssi_step_reference(items, k, STEP_UNKNOWN);
            if (!item || !ssi_step_is_a(item->type, STEP_PLACEMENT))
                return false;
        }
    }
    return assembly->representation_count > 0;
}

/* The part whose own model is all that there is, or NULL. Fails if there is nothing, or too much. */
static step_part *sole_part(reading *context)
{
    step_file *file = &context->file;
    step_part *sole = &context->strays;
    step_part all = {.face_count = sole->model ? (double)ssi_model_face_count(sole->model) : 0};
    for (size_t i = 0; i < context->assembly.part_count; ++i) {
        step_part *part = &context->assembly.parts[i];
        if (count_faces(file, part) > 0 && !part->placed) {
            all.face_count += part->face_count;
            all.point_count += part->point_count;
            sole = part;
        }
    }
    ssi_step_report_omissions(&context->assembly);
    if (all.face_count == 0 && declares_empty_shape(&context->assembly))
        context->unit = context->assembly.representations[0].units.length;
    else if (all.face_count == 0)
        ssi_step_fail(&(step_entity){.file = file}, "the file holds no faces");
    check_size(&(step_entity){.file = file}, "the file", &all);
    return step_ok(file) && sole->model && (double)ssi_model_face_count(sole->model) == all.face_count ? sole
                                                                                                       : NULL;
}

static void assemble(reading *context, ssi_model **model)
{
    step_file *file = &context->file;
    step_part *sole = sole_part(context);
    if (sole) {
        *model = sole->model;
        sole->model = NULL;
        return;
    }
    ssi_builder *builder = create_builder(context);
    for (size_t i = 0; i < context->assembly.part_count; ++i) {
        if (!context->assembly.parts[i].placed)
            place_part(file, builder, &context->assembly.parts[i], NULL);
    }
    if (context->strays.model && step_ok(file))
        file->status = ssi_builder_append(builder, context->strays.model, NULL, NULL, file->error);
    finish_model(file, builder, model);
    ssi_builder_free(builder);
}

ssi_status ssi_step_read(const byte_buffer *contents, const ssi_options *options, double *unit,
                         ssi_model **model, ssi_error *error)
{
    *model = NULL;
    ssi_error fault = {0};
    arena memory = ssi_arena_create(ssi_options_allocator(options));
    reading context = {.options = options, .strays = {.name = ""}};
    ssi_step_index(contents->bytes ? contents->bytes : "", contents->size, options, &memory, &fault,
                   &context.file);
    if (step_ok(&context.file))
        ssi_step_read_assembly(&context.file, &context.assembly);
    if (step_ok(&context.file))
        build_parts(&context);
    if (step_ok(&context.file))
        assemble(&context, model);
    for (size_t i = 0; i < context.assembly.part_count; ++i)
        ssi_model_free(context.assembly.parts[i].model);
    ssi_model_free(context.strays.model);
    ssi_arena_release(&memory);
    if (unit)
        *unit = context.unit;
    if (context.file.account.hook.cancelled)
        return ssi_report(error, SSI_CANCELLED);
    return step_ok(&context.file) ? ssi_report(error, SSI_OK)
                                  : ssi_fail(error, context.file.status, "%s", fault.message);
}
