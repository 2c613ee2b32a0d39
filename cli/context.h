/* What the commands have in common: read the files, compute as often as asked, report. */
#ifndef SSI_CLI_CONTEXT_H
#define SSI_CLI_CONTEXT_H

#include "cli/operand.h"
#include "ssi/inspect.h"

/* The pairs that meet, or that are not known to be apart. */
typedef struct search_state {
    ssi_finding *pairs;
    ssi_result **results; /* Of the same pairs; each is NULL if the survey owns it. */
    size_t count;
    size_t capacity;
    ssi_survey *survey;
    double *planes;       /* Of a section: a, b, c and d of each plane. */
    ssi_analytic *frames; /* Of the same planes. */
    size_t tried;
    double tolerance;
    ssi_statistics work;
} search_state;

typedef struct cli_context cli_context;

/* What differs between the commands. */
typedef struct command_plan {
    ssi_content content;
    bool meshes_give_mesh; /* If an operand is a mesh, so is the content. */
    /* Optional: sees the files once, before the clock starts. It explains any failure itself. */
    exit_status (*arrange)(cli_context *context);
    /* Prepares the operands and sets a product of the context. SSI_INCOMPLETE may come with or without one.
     */
    ssi_status (*compute)(cli_context *context);
    /* Optional: prints in place of the usual summary. */
    ssi_status (*summarise)(cli_context *context);
} command_plan;

struct cli_context {
    const command_plan *plan;
    const cli_arguments *arguments;
    ssi_content content;
    ssi_options options;
    cli_operand files[2];
    cli_operand *a;
    cli_operand *b; /* The same as `a` where there is one file. */
    progress_line progress;
    ssi_error error;
    char warning[128]; /* Printed once, however often the computation runs. */

    /* The products, which the context frees. */
    search_state search;
    ssi_model *model;
    ssi_mesh *mesh;
    ssi_decomposition **decompositions; /* One for each face of A. */
    double deviation;                   /* Of a tessellation or a fillet. */
    double kink;                        /* The greatest angle between a fillet and its supports. */
    size_t blend_count;
    ssi_location location;
    ssi_nearest nearest[2]; /* A face and an edge. */
};

/* Takes the operands from the end of the command's, so that a word may come before them. Without files, that
 * word is the title. */
exit_status ssi_cli_run_plan(const command_plan *plan, const cli_arguments *arguments, size_t file_count);

/* These apply --move-b to the second file, or within the only one. They have the form of `arrange`. */
exit_status ssi_cli_move_second_file(cli_context *context);
exit_status ssi_cli_move_second_surface(cli_context *context);

/* Applies one of the ssi_cli_prepare functions to both operands. */
ssi_status ssi_cli_prepare_both(cli_context *context, ssi_status (*prepare)(cli_operand *, ssi_error *));

/* Puts the files and a place, which may be NULL, before the context's message. Returns the status. */
ssi_status ssi_cli_within_files(cli_context *context, ssi_status status, const char *place);

#endif
