/* libFuzzer's entry points for FUZZ_TARGET, which is "surface" or the extension of a format. */
#include "exchange/buffer.h"
#include "fuzz/exercise.h"
#include "fuzz/mutate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#pragma GCC visibility push(default)
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
#pragma GCC visibility pop

/* The input goes through a real file, as a user's does. */
static outcome exercise_as_file(const uint8_t *data, size_t size)
{
    const char *folder = getenv("TMPDIR");
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/ssi-fuzz-%ld." FUZZ_TARGET, folder ? folder : "/tmp",
                   (long)getpid());
    FILE *file = fopen(path, "wbx");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file) != 0) {
        perror(path);
        abort();
    }
    const outcome seen = ssi_exercise_file(path);
    (void)remove(path);
    return seen;
}

static outcome exercise_as_recipe(const uint8_t *data, size_t size)
{
    byte_buffer recipe = {0};
    ssi_buffer_append(&recipe, data, size);
    const outcome seen = ssi_exercise_surface(recipe.bytes, true);
    ssi_buffer_release(&recipe);
    return seen;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const outcome seen =
        strcmp(FUZZ_TARGET, "surface") == 0 ? exercise_as_recipe(data, size) : exercise_as_file(data, size);
    if (seen.breach) {
        (void)fprintf(stderr, "BROKEN PROMISE: %s (%s)\n", seen.breach, seen.error.message);
        abort();
    }
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    if (strcmp(FUZZ_TARGET, "iges") == 0)
        return ssi_mutate_iges((char *)data, size, room, &seed);
    /* The mesh formats have little structure, and two of them may be binary. */
    const bool structured = strstr("json step surface", FUZZ_TARGET) != NULL;
    return structured || rand_r(&seed) % 3 == 0 ? ssi_mutate_text((char *)data, size, room, &seed)
                                                : LLVMFuzzerMutate(data, size, room);
}
