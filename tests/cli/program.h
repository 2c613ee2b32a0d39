/* Running the real ssi program in a test's scratch folder. */
#ifndef SSI_TESTS_CLI_PROGRAM_H
#define SSI_TESTS_CLI_PROGRAM_H

#include <jansson.h>
#include <sys/types.h>

#define EXAMPLE(name) "\"" SSI_SOURCE_DIR "/examples/" name "\""

typedef struct program_run {
    int status; /* The exit status, or minus the signal that ended it. */
    char out[16384];
    char err[4096];
} program_run;

/* The arguments are shell words, and may redirect. Standard output is also left in the file "stdout". */
pid_t ssi_program_start(const char *arguments);
program_run ssi_program_wait(pid_t child);

/* Runs the program to its end, which must have this status. */
program_run ssi_program_expect(int status, const char *arguments);

/* Runs the program with -o out.json, which must succeed in silence. Release the file with json_decref(). */
json_t *ssi_program_result(const char *arguments);

#endif
