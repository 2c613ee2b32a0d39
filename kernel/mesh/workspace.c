#include "kernel/mesh/workspace.h"

#include "kernel/base/watch.h"

#include <stdalign.h>

enum {
    FIRST_CAPACITY = 64,
    STEPS_PER_ITEM = 16 /* A triangle or a pair of them, in the steps of a watch. */
};

struct work_block {
    alignas(max_align_t) work_block *older;
    work_block *newer;
};

workspace ssi_work_create(const ssi_allocator *allocator)
{
    return (workspace){.allocator = ssi_allocator_or_default(allocator)};
}

ssi_status ssi_work_release(workspace *work)
{
    while (work->blocks)
        ssi_work_give(work, work->blocks + 1);
    return work->status;
}

void *ssi_work_take(workspace *work, size_t count, size_t item_size)
{
    if (!work_is_sound(work))
        return NULL;
    work_block *block = NULL;
    if (count <= SIZE_MAX / 2 / item_size)
        block = work->allocator.allocate(work->allocator.user, sizeof *block + count * item_size);
    if (!block) {
        work->status = SSI_NO_MEMORY;
        return NULL;
    }
    *block = (work_block){.older = work->blocks};
    if (work->blocks)
        work->blocks->newer = block;
    work->blocks = block;
    return block + 1;
}

/* As ssi_fill_watched(); NULL on failure, or if `to` is. */
static void *fill(workspace *work, void *to, const void *from, int value, size_t bytes)
{
    watch hook = {.options = {.cancel = work->cancel, .user = work->user}};
    if (!to || ssi_fill_watched(&hook, to, from, value, bytes))
        return to;
    work->status = SSI_CANCELLED;
    return NULL;
}

void *ssi_work_take_zeroed(workspace *work, size_t count, size_t item_size)
{
    return fill(work, ssi_work_take(work, count, item_size), NULL, 0, count * item_size);
}

uint32_t *ssi_work_take_indices(workspace *work, size_t count)
{
    return fill(work, ssi_work_take(work, count, sizeof(uint32_t)), NULL, 0xFF, count * sizeof(uint32_t));
}

void ssi_work_give(workspace *work, void *items)
{
    if (!items)
        return;
    work_block *block = (work_block *)items - 1;
    if (block->older)
        block->older->newer = block->newer;
    if (block == work->blocks)
        work->blocks = block->older;
    else
        block->newer->older = block->older;
    work->allocator.release(work->allocator.user, block);
}

bool ssi_work_poll(workspace *work)
{
    work->due = STEPS_PER_POLL / STEPS_PER_ITEM;
    if (work_is_sound(work) && work->cancel && work->cancel(work->user))
        work->status = SSI_CANCELLED;
    return work_is_sound(work);
}

void ssi_work_progress(workspace *work, double fraction)
{
    if (ssi_work_poll(work) && work->progress)
        work->progress(work->user, fraction);
}

void *ssi_work_grow(workspace *work, void *items, size_t *capacity, size_t item_size)
{
    const size_t wanted = *capacity + *capacity / 2 + FIRST_CAPACITY;
    void *moved = ssi_work_take(work, wanted < NO_INDEX / 4 ? wanted : SIZE_MAX, item_size);
    if (!fill(work, moved, items, 0, *capacity * item_size))
        return items;
    ssi_work_give(work, items);
    *capacity = wanted;
    return moved;
}
