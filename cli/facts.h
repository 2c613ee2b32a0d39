/* What a model or a mesh holds and measures. */
#ifndef SSI_CLI_FACTS_H
#define SSI_CLI_FACTS_H

#include "ssi/mesh.h"
#include "ssi/model.h"

/* Prints the facts of the mesh or, if that is NULL, of the model on standard output, as lines or as JSON.
 * `unit` is as from ssi_document_unit(). */
ssi_status ssi_cli_print_facts(const ssi_model *model, const ssi_mesh *mesh, double unit, bool json,
                               ssi_error *error);

#endif
