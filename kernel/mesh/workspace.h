/* Scratch memory, cancellation and progress for one call on meshes. Its arrays are large, so unlike an
 * arena's they can be given back one at a time. */
#ifndef SSI_KERNEL_MESH_WORKSPACE_H
#define SSI_KERNEL_MESH_WORKSPACE_H

#include "kernel/base/memory.h"

#include <stdint.h>

/* In place of an index. */
#define NO_INDEX UINT32_MAX

typedef struct work_block work_block;

/* Once `status` is not SSI_OK it stays so, and no more memory is handed out. */
typedef struct workspace {
    ssi_allocator allocator;
    work_block *blocks;
    ssi_status status;
    bool (*cancel)(void *user);
    void (*progress)(void *user, double fraction);
    void *user;
    size_t due; /* Calls of work_goes_on() until the next poll. */
} workspace;

workspace ssi_work_create(const ssi_allocator *allocator);

/* Releases every block, and returns the status. */
ssi_status ssi_work_release(workspace *work);

/* Room for `count` items; NULL on failure. */
void *ssi_work_take(workspace *work, size_t count, size_t item_size);
void *ssi_work_take_zeroed(workspace *work, size_t count, size_t item_size);

/* `count` times NO_INDEX. */
uint32_t *ssi_work_take_indices(workspace *work, size_t count);

/* Accepts NULL. */
void ssi_work_give(workspace *work, void *items);

/* Asks the caller whether to go on. */
bool ssi_work_poll(workspace *work);

void ssi_work_progress(workspace *work, double fraction);

static inline bool work_is_sound(const workspace *work)
{
    return work->status == SSI_OK;
}

/* For each step of a long loop: false once the work has failed or is cancelled. */
static inline bool work_goes_on(workspace *work)
{
    return work->due-- == 0 ? ssi_work_poll(work) : work_is_sound(work);
}

/* As ssi_arena_grow. A list never outgrows 32-bit indices. */
void *ssi_work_grow(workspace *work, void *items, size_t *capacity, size_t item_size);

/* ARRAY_PUSH for an ARRAY_OF that lives in a workspace. The value must not be read from the same array. */
#define WORK_PUSH(work, array, ...)                                                                          \
    (((array).count < (array).capacity ||                                                                    \
      ((array).items = ssi_work_grow(work, (array).items, &(array).capacity, sizeof(*(array).items)),        \
       (array).count < (array).capacity)) &&                                                                 \
     ((array).items[(array).count] = (__VA_ARGS__), ++(array).count))

#endif
