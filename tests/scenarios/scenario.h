/* One table of calls that covers every public function which allocates. The tests of failed allocations, of
 * cancelling and of threads all run it, and so does the benchmark of cancelling. */
#ifndef SSI_TESTS_SCENARIOS_SCENARIO_H
#define SSI_TESTS_SCENARIOS_SCENARIO_H

#include "tests/scenarios/operand.h"
#include "tests/scenarios/outcome.h"

typedef struct scene scene;
typedef ssi_status scenario_call(const scene *given, const ssi_options *options, outcome *out);

typedef struct scenario {
    const char *name;
    scenario_call *call;
    recipe *operands[2];
    const char *file;    /* The name of the file that is read or written; NULL in the core library. */
    double tolerance;    /* Of the small form; zero for the default. */
    size_t max_work;     /* Likewise. */
    ssi_status expected; /* Of the small form. */
    bool allocates_nothing;
} scenario;

/* A scenario with its input. Calls only read it. */
struct scene {
    const scenario *plan;
    operand a, b;
    char input[64]; /* The file that was written for it in the current folder, or empty. */
};

size_t scenario_count(void);
const scenario *scenario_at(size_t index);

/* A scenario that reads a file of the caller's, which must outlive it. */
scenario scenario_of_file(const char *path);

bool scenario_writes(const scenario *plan);

/* The scene must not move. */
void scene_begin(scene *given, const scenario *plan, operand_size size);

/* Begins one of the calls that suit the contents of a file: reading it, and then operations on it and a moved
 * copy. False if there are no more. `plan` receives the scenario. */
bool scene_begin_on_file(scene *given, scenario *plan, const char *path, size_t index);

void scene_end(scene *given);

/* Calls that run at the same time need different tags, which go into the names of their files. */
ssi_status scene_run(const scene *given, ssi_options options, int tag, outcome *out);

#endif
