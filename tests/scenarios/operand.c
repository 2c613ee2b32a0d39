#include "tests/scenarios/operand.h"

#include <stdio.h>
#include <stdlib.h>

void require(ssi_status status, const ssi_error *error)
{
    if (status == SSI_OK)
        return;
    fprintf(stderr, "the input of a scenario could not be made: %s\n", error->message);
    abort();
}

void operand_make(operand *made, recipe *make, operand_size size)
{
    *made = (operand){.size = size, .memory = ssi_arena_create(NULL)};
    if (make)
        make(made);
}

void operand_release(operand *made)
{
    ssi_document_free(made->document);
    ssi_decomposition_free(made->pieces);
    ssi_result_free(made->result);
    ssi_survey_free(made->survey);
    ssi_mesh_free(made->mesh);
    ssi_model_free(made->model);
    ssi_surface_free(made->surface);
    ssi_arena_release(&made->memory);
}

void *operand_take(operand *made, size_t count, size_t item_size)
{
    void *items = ssi_arena_take_zeroed(&made->memory, count, item_size);
    if (!items)
        abort();
    return items;
}

void operand_define(operand *made, ssi_definition definition)
{
    ssi_error error;
    ssi_builder *builder = NULL;
    ssi_face_input face = {.name = "sheet"};
    ssi_surface_free(made->surface);
    ssi_model_free(made->model);
    made->definition = definition;
    require(ssi_surface_create(&definition, NULL, &made->surface, &error), &error);
    require(ssi_builder_create(NULL, &builder, &error), &error);
    require(ssi_builder_add_surface(builder, &definition, false, &face.surface, &error), &error);
    require(ssi_builder_add_face(builder, &face, &error), &error);
    require(ssi_builder_finish(builder, &made->model, &error), &error);
    ssi_builder_free(builder);
}
