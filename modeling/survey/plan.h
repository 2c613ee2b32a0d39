/* A survey in progress, and its stages in order. */
#ifndef SSI_MODELING_SURVEY_PLAN_H
#define SSI_MODELING_SURVEY_PLAN_H

#include "kernel/base/thread_pool.h"
#include "modeling/survey/draft.h"

/* The share of the work that is reported as done after each stage that runs on the threads. */
#define VIEWS_DONE 0.05
#define PAIRS_DONE 0.95
#define SPLITS_DONE 0.99

/* The faces of a model, or the planes of a section. */
typedef struct survey_operand {
    const ssi_model *model; /* NULL for planes. */
    size_t count;
    face_view *views;    /* Set for those that some pair needs. */
    ssi_surface **owned; /* For each item, NULL or a surface that was made for it. */
} survey_operand;

typedef struct face_pair {
    size_t a, b;
} face_pair;

typedef struct survey_plan {
    survey_kind kind;
    ssi_options options;
    survey_operand operands[2]; /* The second is empty where a model meets itself. */
    watch hook; /* For the stages on one thread, which stop as if out of memory once it is cancelled. */
    arena memory;
    arena *scratch; /* One for each thread. */
    ARRAY_OF(face_pair) candidates;
    ARRAY_OF(pair_draft) drafts;
    ssi_survey *survey;
} survey_plan;

/* For each curve or pair in a stage on one thread. */
static inline bool plan_goes_on(survey_plan *plan)
{
    enum {
        STEPS_PER_ITEM = 256
    };
    return watch_goes_on(&plan->hook, STEPS_PER_ITEM);
}

static inline const survey_operand *plan_operand(const survey_plan *plan, int side)
{
    return &plan->operands[plan->kind == SURVEY_WITHIN || plan->kind == SURVEY_SELF ? 0 : side];
}

static inline const face_view *plan_view(const survey_plan *plan, int side, size_t index)
{
    return &plan_operand(plan, side)->views[index];
}

/* Drafts whose curves may meet are a run: all of them, or in a section those of one plane. Returns the end of
 * the run that starts at `first`. */
static inline size_t plan_group_end(const survey_plan *plan, size_t first)
{
    size_t end = first;
    while (end < plan->drafts.count &&
           (plan->kind != SURVEY_SECTIONS || plan->drafts.items[end].b == plan->drafts.items[first].b))
        ++end;
    return end;
}

static inline int compare_indices(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

/* Makes the second operand from {a, b, c, d} for each plane. */
ssi_status ssi_plan_planes(survey_plan *plan, const double *planes, size_t count, ssi_error *error);

/* Lists the pairs whose boxes meet, in the survey's order. */
ssi_status ssi_plan_candidates(survey_plan *plan);

/* Makes the views that the candidates need. */
ssi_status ssi_plan_views(survey_plan *plan);

/* Splits the drafts' curves where those of two pairs meet (Jean and Hamann, section 2). */
ssi_status ssi_plan_split(survey_plan *plan);

/* Makes the nodes. */
ssi_status ssi_plan_weld(survey_plan *plan);

/* Drops the curves and touches that repeat others. */
ssi_status ssi_plan_sift(survey_plan *plan);

/* Turns the drafts into the survey's pairs. */
ssi_status ssi_plan_publish(survey_plan *plan);

/* Chains the survey's curves into wires (Jean and Hamann, section 5). */
ssi_status ssi_survey_chain(ssi_survey *survey, arena *scratch);

#endif
