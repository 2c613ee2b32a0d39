#include "bench/inputs/samples.h"

#include <stdio.h>
#include <string.h>

const sample *ssi_sample(size_t index)
{
    const sample *const lists[] = {ssi_step_samples, ssi_iges_samples, ssi_json_samples, ssi_mesh_samples};
    for (size_t i = 0; i < sizeof lists / sizeof(void *); ++i)
        for (const sample *item = lists[i]; item->name; ++item)
            if (index-- == 0)
                return item;
    return NULL;
}

const sample *ssi_sample_named(const char *name)
{
    size_t index = 0;
    while (ssi_sample(index) && strcmp(ssi_sample(index)->name, name) != 0)
        ++index;
    return ssi_sample(index);
}

bool ssi_sample_save(const char *path, sample_writer *write, int count)
{
    byte_buffer contents = {0};
    write(&contents, count);
    FILE *file = contents.failed ? NULL : fopen(path, "wb");
    const bool written = file && fwrite(contents.bytes, 1, contents.size, file) == contents.size;
    ssi_buffer_release(&contents);
    return file && fclose(file) == 0 && written;
}

ssi_status ssi_sample_load(const char *path, double gap, const ssi_options *options, size_t *faces,
                           ssi_error *error)
{
    ssi_document *document = NULL;
    ssi_model *made = NULL;
    ssi_status status = ssi_document_read(path, options, &document, error);
    if (status == SSI_OK && ssi_document_surface_count(document) > 0)
        status = ssi_document_create_model(document, options, &made, error);
    else if (status == SSI_OK && gap > 0)
        status = ssi_model_sew(ssi_document_model(document), gap, options, &made, error);
    if (status == SSI_OK && ssi_document_mesh(document))
        *faces = ssi_mesh_triangles(ssi_document_mesh(document))->triangle_count;
    else if (status == SSI_OK)
        *faces = ssi_model_face_count(made ? made : ssi_document_model(document));
    ssi_model_free(made);
    ssi_document_free(document);
    return status;
}
