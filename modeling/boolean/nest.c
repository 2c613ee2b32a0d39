#include "modeling/boolean/steps.h"

#include "modeling/imprint/sides.h"

typedef struct nested_shell {
    face_list faces;
    box3 box;
    bool cavity;
    size_t owner; /* The outer shell of its solid, or SSI_NO_INDEX while none is known. */
} nested_shell;

static bool describe(imprint *work, const shell_plan *plan, size_t index, nested_shell *shell)
{
    for (size_t i = 0; i < plan->pieces.count; ++i) {
        const ssi_face *region = &work->pieces.items[plan->pieces.items[i]].region;
        shell->box = i ? box_union(shell->box, face_box(region)) : face_box(region);
        if (!ARRAY_PUSH(&work->memory, shell->faces, *region))
            return false;
    }
    imprint_side side;
    if (!ssi_sides_of_distance(work, &shell->faces, &side))
        return false;
    shell->owner = side == SIDE_FRONT ? index : SSI_NO_INDEX;
    shell->cavity = side == SIDE_BACK;
    return true;
}

static bool encloses(imprint *work, const nested_shell *outer, const nested_shell *inner, bool *inside)
{
    imprint_side side = SIDE_UNKNOWN;
    if (!boxes_within(outer->box, inner->box, 0))
        side = SIDE_FRONT;
    for (size_t i = 0; i < inner->faces.count && side != SIDE_FRONT && side != SIDE_BACK; ++i)
        if (!ssi_sides_in_shells(work, &inner->faces.items[i], &outer->faces, &side))
            return false;
    *inside = side == SIDE_BACK;
    return true;
}

/* Outer shells round one void lie within each other, and the innermost is its own. */
static bool find_owner(imprint *work, nested_shell *shells, size_t count, nested_shell *cavity)
{
    for (size_t i = 0; i < count; ++i) {
        bool inside = shells[i].owner == i;
        if ((inside && !encloses(work, &shells[i], cavity, &inside)) ||
            (inside && cavity->owner != SSI_NO_INDEX &&
             !encloses(work, &shells[cavity->owner], &shells[i], &inside)))
            return false;
        if (inside)
            cavity->owner = i;
    }
    return true;
}

static bool add_solid(imprint *work, const shell_plans *found, const nested_shell *nested, size_t outer,
                      shell_plans *shells)
{

    if (!ARRAY_PUSH(&work->memory, *shells, (shell_plan){SSI_SHELL_OUTER, found->items[outer].pieces}))
        return false;
    for (size_t i = 0; i < found->count; ++i)
        if (i != outer && nested[i].owner == outer &&
            !ARRAY_PUSH(&work->memory, *shells, (shell_plan){SSI_SHELL_VOID, found->items[i].pieces}))
            return false;

    return true;
}

bool ssi_boolean_nest(imprint *work, shell_plans *shells)
{
    shell_plans found = {0};
    if (!ssi_assemble_connect(work, &found))
        return false;
    nested_shell *nested = ssi_arena_take_zeroed(&work->memory, found.count, sizeof *nested);
    if (!nested)
        return false;
    /* A lone shell, one that no ray can tell, and a void in no solid are taken to be outer ones. Unless they
     * are slivers, the model's check then refuses those that are not. */
    for (size_t i = 0; found.count > 1 && i < found.count; ++i)
        if (!describe(work, &found.items[i], i, &nested[i]))
            return false;
    for (size_t i = 0; i < found.count; ++i)
        if (nested[i].cavity &&
            !(ssi_imprint_proceed(work) && find_owner(work, nested, found.count, &nested[i])))
            return false;
    for (size_t i = 0; i < found.count; ++i)
        if ((nested[i].owner == i || nested[i].owner == SSI_NO_INDEX) &&
            !(ssi_imprint_proceed(work) && add_solid(work, &found, nested, i, shells)))
            return false;
    return true;
}
