#include "exchange/document.h"

#include "exchange/message.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/watch.h"
#include "ssi/builder.h"

#include <string.h>

ssi_document *ssi_document_create(const char *source, const ssi_allocator *allocator)
{
    arena memory = ssi_arena_create(allocator);
    ssi_document *document = ssi_arena_take_zeroed(&memory, 1, sizeof *document);
    if (!document)
        return NULL;
    document->memory = memory;
    document->source = ssi_document_keep_line(document, source);
    if (document->source)
        return document;
    ssi_document_free(document);
    return NULL;
}

const char *ssi_document_keep_line(ssi_document *document, const char *text)
{
    const size_t length = strlen(text);
    char *copy = ssi_arena_take(&document->memory, length + 1, 1);
    if (!copy)
        return NULL;
    memcpy(copy, text, length + 1);
    for (size_t i = 0; i < length; ++i) {
        if ((unsigned char)copy[i] < ' ')
            copy[i] = ' ';
    }
    return copy;
}

void ssi_document_free(ssi_document *document)
{
    if (!document)
        return;
    ssi_model_free(document->model);
    ssi_mesh_free(document->mesh);
    ssi_arena_release(&document->memory);
}

double ssi_document_unit(const ssi_document *document)
{
    return document->unit;
}

const ssi_model *ssi_document_model(const ssi_document *document)
{
    return document->model;
}

const ssi_mesh *ssi_document_mesh(const ssi_document *document)
{
    return document->mesh;
}

size_t ssi_document_surface_count(const ssi_document *document)
{
    return document->surfaces.count;
}

const ssi_definition *ssi_document_definition(const ssi_document *document, size_t index)
{
    return index < document->surfaces.count ? &document->surfaces.items[index].definition : NULL;
}

const char *ssi_document_surface_name(const ssi_document *document, size_t index)
{
    return index < document->surfaces.count ? document->surfaces.items[index].name : NULL;
}

static void translate_points(double *points, size_t count, const double by[3])
{
    for (size_t i = 0; i < 3 * count; ++i)
        points[i] += by[i % 3];
}

void ssi_document_move_surface(ssi_document *document, size_t index, const double by[3])
{
    if (index >= document->surfaces.count)
        return;
    document_surface *surface = &document->surfaces.items[index];
    while (surface->base)
        surface = surface->base;
    translate_points(surface->points, surface->point_count, by);
    if (surface->definition.type == SSI_DEFINITION_ANALYTIC)
        translate_points(surface->definition.analytic.origin, 1, by);
    if (surface->definition.type == SSI_DEFINITION_REVOLVED)
        translate_points(surface->definition.revolved.origin, 1, by);
}

ssi_status ssi_document_create_surface(const ssi_document *document, size_t index, const ssi_options *options,
                                       ssi_surface **surface, ssi_error *error)
{
    if (surface)
        *surface = NULL;
    if (!document || !surface)
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", document ? "surface" : "document");
    const ssi_definition *definition = ssi_document_definition(document, index);
    const ssi_status status =
        definition ? ssi_surface_create(definition, options, surface, error)
                   : ssi_fail(error, SSI_BAD_INPUT, "the file has only %zu", document->surfaces.count);
    if (status == SSI_OK)
        return status;
    (void)ssi_within_surface(error, status, index, definition ? document->surfaces.items[index].name : "");
    return ssi_within_file(error, status, document->source);
}

static ssi_status add_whole_faces(const ssi_document *document, const ssi_options *options,
                                  ssi_builder *builder, ssi_error *error)
{
    watch hook = ssi_watch(options);
    for (size_t i = 0; i < document->surfaces.count; ++i) {
        const document_surface *surface = &document->surfaces.items[i];
        if (!watch_goes_on(&hook, 64 + surface->point_count))
            return ssi_report(error, SSI_CANCELLED);
        ssi_face_input face = {.name = surface->name, .source = i};
        ssi_status status =
            ssi_builder_add_surface(builder, &surface->definition, false, &face.surface, error);
        if (status == SSI_OK)
            status = ssi_builder_add_face(builder, &face, error);
        if (status != SSI_OK)
            return ssi_within_surface(error, status, i, surface->name);
    }
    return SSI_OK;
}

static ssi_status build_model(const ssi_document *document, const ssi_placement *placement,
                              const ssi_options *options, ssi_model **model, ssi_error *error)
{
    ssi_builder *builder = NULL;
    ssi_status status = ssi_builder_create(options, &builder, error);
    if (status == SSI_OK)
        status = document->model ? ssi_builder_append(builder, document->model, placement, NULL, error)
                                 : add_whole_faces(document, options, builder, error);
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, model, error);
    ssi_builder_free(builder);
    return status;
}

ssi_status ssi_document_create_model(const ssi_document *document, const ssi_options *options,
                                     ssi_model **model, ssi_error *error)
{
    if (model)
        *model = NULL;
    if (!document || !model)
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", document ? "model" : "document");
    const ssi_status status = document->mesh
                                  ? ssi_fail(error, SSI_BAD_INPUT, "this needs surfaces or faces, not a mesh")
                                  : build_model(document, NULL, options, model, error);
    return ssi_within_file(error, status, document->source);
}

ssi_status ssi_document_move(ssi_document *document, const double by[3], const ssi_options *options,
                             ssi_error *error)
{
    if (!document || !by)
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", document ? "by" : "document");
    if (ssi_check_numbers(by, 3, "by", error) != SSI_OK)
        return SSI_BAD_INPUT;
    const ssi_placement placement = {{{1, 0, 0, by[0]}, {0, 1, 0, by[1]}, {0, 0, 1, by[2]}}};
    ssi_model *model = NULL;
    ssi_mesh *mesh = NULL;
    ssi_status status = ssi_report(error, SSI_OK);
    if (document->model)
        status = build_model(document, &placement, options, &model, error);
    else if (document->mesh)
        status = ssi_mesh_create_moved(document->mesh, by, options, &mesh, error);
    if (status != SSI_OK)
        return ssi_within_file(error, status, document->source);
    ssi_model_free(document->model);
    ssi_mesh_free(document->mesh);
    document->model = model;
    document->mesh = mesh;
    for (size_t i = 0; i < document->surfaces.count; ++i)
        ssi_document_move_surface(document, i, by);
    return SSI_OK;
}
