/* Changes that keep a file's syntax, and so reach the geometry behind it. Each works in place on `size` bytes
 * with room for `room`, and returns the new size. */
#ifndef SSI_FUZZ_MUTATE_H
#define SSI_FUZZ_MUTATE_H

#include <stddef.h>
#include <stdint.h>

/* libFuzzer's own changes of bytes. */
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

/* Changes a number, a reference or a word, or repeats or drops an item or a line. */
size_t ssi_mutate_text(char *text, size_t size, size_t room, unsigned *seed);

/* The same on the entities of an IGES file, which is then set in its columns again. */
size_t ssi_mutate_iges(char *text, size_t size, size_t room, unsigned *seed);

#endif
