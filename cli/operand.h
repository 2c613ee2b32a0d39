/* An input file, and the forms of it that a computation has asked for. */
#ifndef SSI_CLI_OPERAND_H
#define SSI_CLI_OPERAND_H

#include "cli/arguments.h"
#include "cli/progress.h"
#include "ssi/exchange.h"

typedef struct cli_operand {
    const char *path;
    const cli_arguments *arguments;
    ssi_options options; /* For building: the search's tolerances play no part in that. */
    ssi_document *document;
    size_t surface_count; /* Of plain surfaces; zero for a model or a mesh. */
    bool is_mesh;
    given_choice solid;  /* The only one that is wanted. */
    bool told_of_sheets; /* They are mentioned once, however often the model is prepared. */

    /* Each is NULL until it is prepared. */
    ssi_surface **surfaces;
    const ssi_model *model;
    const ssi_mesh *mesh;

    ssi_model *own_model;
    ssi_mesh *own_mesh;
    double deviation; /* Of a mesh that was made from the model. */
} cli_operand;

/* Close the operand whether or not this succeeds. */
ssi_status ssi_cli_operand_open(cli_operand *operand, const char *path, const cli_arguments *arguments,
                                progress_line *line, ssi_error *error);
void ssi_cli_operand_close(cli_operand *operand);

ssi_status ssi_cli_prepare_surfaces(cli_operand *operand, ssi_error *error);

/* It is sewn if --sew asks for that, and then --solid picks from it. */
ssi_status ssi_cli_prepare_model(cli_operand *operand, ssi_error *error);

/* The same, but faces that bound no solid are sewn in any case, where they meet within their accuracy. */
ssi_status ssi_cli_prepare_solids(cli_operand *operand, ssi_error *error);

/* The same, but if there are solids, any sheets beside them are left out with a warning. */
ssi_status ssi_cli_prepare_solids_alone(cli_operand *operand, ssi_error *error);

/* The file's mesh, or a tessellation of its model to within --tol or a small share of its size. */
ssi_status ssi_cli_prepare_mesh(cli_operand *operand, ssi_error *error);

/* Frees the prepared forms but keeps the document, so that they can be prepared again. */
void ssi_cli_operand_unprepare(cli_operand *operand);

/* Of a surface or face; empty if it has none. */
const char *ssi_cli_operand_name(const cli_operand *operand, size_t index);

/* The file's name without its folder. */
const char *ssi_cli_operand_title(const cli_operand *operand);

#endif
