#include "fuzz/iges_columns.h"
#include "fuzz/mutate.h"

#include <stdlib.h>
#include <string.h>

enum {
    GROWTH = 1024
};

size_t ssi_mutate_iges(char *text, size_t size, size_t room, unsigned *seed)
{
    byte_buffer loose = {0}, file = {0};
    const bool unpacked = rand_r(seed) % 8 != 0 && ssi_iges_unpack(text, size, &loose);
    ssi_buffer_expect(&loose, GROWTH);
    if (unpacked && !loose.failed) {
        loose.bytes[ssi_mutate_text(loose.bytes, loose.size, loose.size + GROWTH, seed)] = '\0';
        ssi_iges_pack(loose.bytes, &file);
    }
    if (file.size > 0 && file.size <= room) {
        memcpy(text, file.bytes, file.size);
        size = file.size;
    } else {
        size = LLVMFuzzerMutate((uint8_t *)text, size, room);
    }
    ssi_buffer_release(&loose);
    ssi_buffer_release(&file);
    return size;
}
