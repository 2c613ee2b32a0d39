#include "exchange/document.h"

#include "exchange/message.h"

#include <string.h>

ssi_document *ssi_document_create(const char *source)
{
    arena memory = ssi_arena_create(NULL);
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
    if (document)
        ssi_arena_release(&document->memory);
}

size_t ssi_document_surface_count(const ssi_document *document)
{
    return document->surfaces.count;
}

const ssi_definition *ssi_document_definition(const ssi_document *document, size_t index)
{
    return index < document->surfaces.count ? &document->surfaces.items[index].definition : NULL;
}

static void translate_points(double *points, size_t count, const double by[3])
{
    for (size_t i = 0; i < 3 * count; ++i)
        points[i] += by[i % 3];
}

void ssi_document_translate(ssi_document *document, size_t index, const double by[3])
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

static ssi_status create_surface(const ssi_definition *definition, const ssi_allocator *allocator,
                                 ssi_surface **surface, ssi_error *error);

static ssi_status create_offset(const ssi_definition *definition, const ssi_allocator *allocator,
                                ssi_surface **surface, ssi_error *error)
{
    ssi_surface *base = NULL;
    ssi_status status = ssi_within(error, create_surface(definition->base, allocator, &base, error), "base");
    if (status == SSI_OK)
        status = ssi_surface_create_offset(base, definition->distance, allocator, surface, error);
    ssi_surface_free(base);
    return status;
}

static ssi_status create_surface(const ssi_definition *definition, const ssi_allocator *allocator,
                                 ssi_surface **surface, ssi_error *error)
{
    switch (definition->type) {
    case SSI_DEFINITION_NURBS:
        return ssi_surface_create_nurbs(&definition->nurbs, allocator, surface, error);
    case SSI_DEFINITION_ANALYTIC:
        return ssi_surface_create_analytic(&definition->analytic, allocator, surface, error);
    case SSI_DEFINITION_REVOLVED:
        return ssi_surface_create_revolved(&definition->revolved, allocator, surface, error);
    case SSI_DEFINITION_EXTRUDED:
        return ssi_surface_create_extruded(&definition->extruded, allocator, surface, error);
    case SSI_DEFINITION_OFFSET:
        return create_offset(definition, allocator, surface, error);
    }
    return ssi_fail(error, SSI_BAD_INPUT, "type: unknown");
}

ssi_status ssi_document_create_surface(const ssi_document *document, size_t index,
                                       const ssi_allocator *allocator, ssi_surface **surface,
                                       ssi_error *error)
{
    if (surface)
        *surface = NULL;
    if (!document || !surface)
        return ssi_fail(error, SSI_BAD_INPUT, "%s is NULL", document ? "surface" : "document");
    const ssi_definition *definition = ssi_document_definition(document, index);
    const ssi_status status =
        definition ? create_surface(definition, allocator, surface, error)
                   : ssi_fail(error, SSI_BAD_INPUT, "the file has only %zu", document->surfaces.count);
    if (status == SSI_OK)
        return status;
    (void)ssi_within_surface(error, status, index, definition ? definition->name : "");
    return ssi_within_file(error, status, document->source);
}
