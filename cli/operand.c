#include "cli/operand.h"

#include "cli/exit.h"
#include "cli/signals.h"
#include "cli/system.h"
#include "ssi/tessellate.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A looser --tol would only make the edges of a model loose. */
static const double LOOSEST_BUILDING_TOLERANCE = 1e-6;

/* Shares of a model's size. Files that keep 7 digits leave gaps of the first, and the second takes some
 * 25,000 triangles for a sphere. */
static const double SEWING_SHARE = 1e-6, STAND_IN_SHARE = 1e-4;

ssi_status ssi_cli_operand_open(cli_operand *operand, const char *path, const cli_arguments *arguments,
                                progress_line *line, ssi_error *error)
{
    *operand = (cli_operand){path, arguments, .options = SSI_OPTIONS_INIT};
    operand->options.cancel = ssi_cli_stop_requested;
    ssi_cli_progress_attach(line, &operand->options);
    operand->options.threads = arguments->options.threads;
    if (arguments->options.tolerance < LOOSEST_BUILDING_TOLERANCE)
        operand->options.tolerance = arguments->options.tolerance;
    ssi_cli_progress_begin(&operand->options, "reading");
    const ssi_status status = ssi_document_read(path, &operand->options, &operand->document, error);
    ssi_cli_progress_begin(&operand->options, NULL);
    if (status != SSI_OK)
        return status;
    operand->is_mesh = ssi_document_mesh(operand->document) != NULL;
    const size_t count = ssi_document_surface_count(operand->document);
    operand->surfaces = calloc(count + 1, sizeof(ssi_surface *));
    if (!operand->surfaces)
        return ssi_cli_no_memory(error);
    operand->surface_count = count;
    return SSI_OK;
}

ssi_status ssi_cli_prepare_surfaces(cli_operand *operand, ssi_error *error)
{
    ssi_status status = SSI_OK;
    for (size_t i = 0; status == SSI_OK && i < operand->surface_count; ++i) {
        if (!operand->surfaces[i])
            status = ssi_document_create_surface(operand->document, i, NULL, &operand->surfaces[i], error);
    }
    return status;
}

static ssi_status sew(cli_operand *operand, double gap, ssi_error *error)
{
    ssi_model *sewn = NULL;
    const ssi_status status = ssi_model_sew(operand->model, gap, &operand->options, &sewn, error);
    ssi_model_free(operand->own_model);
    operand->model = operand->own_model = sewn;
    return status;
}

/* A reader has prepared these surfaces already, but --repeat promises a time that includes that work. */
static ssi_status prepare_surfaces_again(const ssi_model *model, ssi_error *error)
{
    ssi_status status = SSI_OK;
    for (size_t i = 0; status == SSI_OK && i < ssi_model_face_count(model); ++i) {
        ssi_surface *surface = NULL;
        if (i == 0 || ssi_model_face(model, i)->surface != ssi_model_face(model, i - 1)->surface)
            status = ssi_surface_create(ssi_model_face(model, i)->definition, NULL, &surface, error);
        ssi_surface_free(surface);
    }
    return status;
}

static ssi_status load_model(cli_operand *operand, ssi_error *error)
{
    ssi_status status = SSI_OK;
    operand->model = ssi_document_model(operand->document);
    if (!operand->model) {
        status = ssi_document_create_model(operand->document, &operand->options, &operand->own_model, error);
        operand->model = operand->own_model;
    } else if (operand->arguments->repeat > 0) {
        status = prepare_surfaces_again(operand->model, error);
    }
    return status == SSI_OK && operand->arguments->sew > 0 ? sew(operand, operand->arguments->sew, error)
                                                           : status;
}

static ssi_status keep_solids(cli_operand *operand, size_t first, size_t count, ssi_error *error)
{
    ssi_model *kept = NULL;
    const ssi_status status =
        ssi_model_copy_solids(operand->model, first, count, &operand->options, &kept, error);
    ssi_model_free(operand->own_model);
    operand->model = operand->own_model = kept;
    return status;
}

static ssi_status pick_solid(cli_operand *operand, ssi_status status, ssi_error *error)
{
    if (status != SSI_OK || !operand->solid.given)
        return status;
    const size_t count = ssi_model_solid_count(operand->model);
    if (operand->solid.index < count)
        return keep_solids(operand, operand->solid.index, 1, error);
    (void)snprintf(error->message, sizeof error->message, "%.300s: there is no solid %zu; the file has %zu%s",
                   operand->path, operand->solid.index, count,
                   count > 0 ? ", counted from 0" : ", and --sew makes solids of loose faces");
    return error->status = SSI_BAD_INPUT;
}

ssi_status ssi_cli_prepare_model(cli_operand *operand, ssi_error *error)
{
    return operand->model ? SSI_OK : pick_solid(operand, load_model(operand, error), error);
}

static double size_of(const ssi_model *model)
{
    double low[3], high[3];
    ssi_model_box(model, low, high);
    return hypot(hypot(high[0] - low[0], high[1] - low[1]), high[2] - low[2]);
}

static size_t faces_in_sheets(const ssi_model *model)
{
    size_t count = 0;
    for (size_t i = 0; i < ssi_model_shell_count(model); ++i)
        count += ssi_model_shell(model, i)->solid == SSI_NO_INDEX ? ssi_model_shell(model, i)->face_count : 0;
    return count;
}

static ssi_status sew_loose_faces(cli_operand *operand, ssi_error *error)
{
    const bool has_chosen =
        operand->solid.given && operand->solid.index < ssi_model_solid_count(operand->model);
    if (operand->arguments->sew > 0 || has_chosen || faces_in_sheets(operand->model) == 0)
        return SSI_OK;
    double gap = SEWING_SHARE * size_of(operand->model);
    for (size_t i = 0; i < ssi_model_edge_count(operand->model); ++i)
        gap = fmax(gap, 2 * ssi_model_edge(operand->model, i)->tolerance);
    return sew(operand, gap, error);
}

ssi_status ssi_cli_prepare_solids(cli_operand *operand, ssi_error *error)
{
    if (operand->model)
        return operand->solid.given ? SSI_OK : sew_loose_faces(operand, error);
    const ssi_status status = load_model(operand, error);
    return pick_solid(operand, status == SSI_OK ? sew_loose_faces(operand, error) : status, error);
}

ssi_status ssi_cli_prepare_solids_alone(cli_operand *operand, ssi_error *error)
{
    const ssi_status status = ssi_cli_prepare_solids(operand, error);
    const size_t loose = status == SSI_OK ? faces_in_sheets(operand->model) : 0;
    if (loose == 0 || ssi_model_solid_count(operand->model) == 0)
        return status;
    const ssi_face *first = ssi_model_face(operand->model, 0);
    for (size_t i = 1; ssi_model_shell(operand->model, first->shell)->solid != SSI_NO_INDEX; ++i)
        first = ssi_model_face(operand->model, i);
    if (!operand->told_of_sheets)
        (void)ssi_cli_complain(
            STATUS_DONE, "warning: %s: only its solids are used, and %zu %s passed over, from face %zu on",
            operand->path, loose, loose == 1 ? "face of a sheet is" : "faces of sheets are", first->source);
    operand->told_of_sheets = true;
    return keep_solids(operand, 0, ssi_model_solid_count(operand->model), error);
}

/* A tessellation that misses its chord serves too, as its own deviation is what gets reported. */
ssi_status ssi_cli_prepare_mesh(cli_operand *operand, ssi_error *error)
{
    if (operand->is_mesh)
        operand->mesh = ssi_document_mesh(operand->document);
    if (operand->mesh)
        return SSI_OK;
    ssi_status status = ssi_cli_prepare_model(operand, error);
    if (status != SSI_OK)
        return status;
    const double asked = operand->arguments->options.tolerance;
    const double chord = asked > 0 ? asked : STAND_IN_SHARE * size_of(operand->model);
    ssi_tessellation *tessellation = NULL;
    ssi_cli_progress_begin(&operand->options, "tessellating");
    status = ssi_tessellate(operand->model, chord, 0, &operand->options, &tessellation, error);
    ssi_cli_progress_begin(&operand->options, "computing");
    if (tessellation) {
        operand->deviation = fmax(chord, ssi_tessellation_deviation(tessellation));
        status = ssi_mesh_create(ssi_tessellation_triangles(tessellation), NULL, &operand->own_mesh, error);
        operand->mesh = operand->own_mesh;
    }
    ssi_tessellation_free(tessellation);
    return status;
}

void ssi_cli_operand_unprepare(cli_operand *operand)
{
    for (size_t i = 0; i < operand->surface_count; ++i) {
        ssi_surface_free(operand->surfaces[i]);
        operand->surfaces[i] = NULL;
    }
    ssi_model_free(operand->own_model);
    ssi_mesh_free(operand->own_mesh);
    operand->model = operand->own_model = NULL;
    operand->mesh = operand->own_mesh = NULL;
}

void ssi_cli_operand_close(cli_operand *operand)
{
    ssi_cli_operand_unprepare(operand);
    free(operand->surfaces);
    ssi_document_free(operand->document);
    *operand = (cli_operand){0};
}

const char *ssi_cli_operand_name(const cli_operand *operand, size_t index)
{
    if (operand->mesh)
        return "";
    return operand->model ? ssi_model_face(operand->model, index)->name
                          : ssi_document_surface_name(operand->document, index);
}

const char *ssi_cli_operand_title(const cli_operand *operand)
{
    return ssi_cli_file_name(operand->path);
}
