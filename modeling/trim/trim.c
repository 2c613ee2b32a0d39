#include "ssi/trim.h"

#include "kernel/base/error.h"
#include "modeling/imprint/sides.h"
#include "modeling/trim/trim.h"

static bool takes_whole_solid(const imprint *work, const ssi_solid *solid)
{
    const ssi_shell *shells = work->task->operands[0].model->shells + solid->first_shell;
    for (size_t i = 0; i < solid->shell_count; ++i)
        for (size_t k = 0; k < shells[i].face_count; ++k) {
            const imprint_face *face = &work->faces[shells[i].first_face + k];
            for (size_t piece = 0; piece < face->piece_count; ++piece)
                if (!work->pieces.items[face->first_piece + piece].kept)
                    return false;
        }
    return true;
}

/* Takes the pieces of a shell out of those that are kept, into a shell of their own. */
static bool plan_shell(imprint *work, const ssi_shell *shell, ssi_shell_role role, shell_plans *shells)
{
    shell_plan plan = {.role = role};
    for (size_t i = 0; i < shell->face_count; ++i) {
        const imprint_face *face = &work->faces[shell->first_face + i];
        for (size_t piece = face->first_piece; piece < face->first_piece + face->piece_count; ++piece) {
            work->pieces.items[piece].kept = false;
            if (!ARRAY_PUSH(&work->memory, plan.pieces, piece))
                return false;
        }
    }
    return ARRAY_PUSH(&work->memory, *shells, plan);
}

/* Crossings tell the side of a group of pieces, and may make it SIDE_BOTH. Where none is sure, `find` is
 * asked. */
static bool assign_sides(imprint *work, side_finder *find)
{
    size_t *groups = NULL;
    imprint_side *sides = ssi_arena_take_zeroed(&work->memory, work->pieces.count, 2 * sizeof *sides);
    if (!sides || !ssi_sides_group(work, &groups))
        return false;
    imprint_side *slight = sides + work->pieces.count;
    ssi_sides_of_crossings(work, groups, true, sides);
    ssi_sides_of_crossings(work, groups, false, slight);
    /* One piece of a group may be a sliver within tolerance of a face, so any other overrules it. */
    for (size_t i = 0; i < work->pieces.count; ++i) {
        const size_t group = set_of(groups, i);
        imprint_side found = slight[group];
        if (side_is_off_the_faces(sides[group]))
            continue;
        if (find && found != SIDE_FRONT && found != SIDE_BACK &&
            !(ssi_imprint_proceed(work) && find(work, &work->pieces.items[i], &found)))
            return false;
        sides[group] = found == SIDE_UNKNOWN ? sides[group] : found;
    }
    for (size_t i = 0; i < work->pieces.count; ++i)
        work->pieces.items[i].side = sides[set_of(groups, i)];
    return true;
}

bool ssi_trim_keep(imprint *work, ssi_keep keep, side_finder *find, ssi_model **result)
{
    if (!ssi_imprint_split_faces(work) || (keep != SSI_KEEP_BOTH && !assign_sides(work, find)))
        return false;
    const imprint_side removed = keep == SSI_KEEP_FRONT ? SIDE_BACK : SIDE_FRONT;
    for (size_t i = 0; i < work->pieces.count; ++i)
        work->pieces.items[i].kept = keep == SSI_KEEP_BOTH || work->pieces.items[i].side != removed;
    const ssi_model *target = work->task->operands[0].model;
    shell_plans shells = {0};
    for (size_t i = 0; i < target->solid_count; ++i) {
        const ssi_solid *solid = &target->solids[i];
        const size_t count = takes_whole_solid(work, solid) ? solid->shell_count : 0;
        for (size_t k = 0; k < count; ++k)
            if (!plan_shell(work, &target->shells[solid->first_shell + k],
                            k ? SSI_SHELL_VOID : SSI_SHELL_OUTER, &shells))
                return false;
    }
    return ssi_assemble_connect(work, &shells) && ssi_assemble_model(work, &shells, result);
}

ssi_status ssi_trim_check_call(const ssi_model *target, ssi_keep keep, ssi_model **result, ssi_error *error)
{
    if (!result)
        return ssi_fail(error, SSI_BAD_INPUT, "result: is NULL");
    *result = NULL;
    if (!target)
        return ssi_fail(error, SSI_BAD_INPUT, "target: is NULL");
    if (keep != SSI_KEEP_FRONT && keep != SSI_KEEP_BACK && keep != SSI_KEEP_BOTH)
        return ssi_fail(error, SSI_BAD_INPUT, "keep: %d is not front, back or both", (int)keep);
    return SSI_OK;
}

static bool find_side(imprint *work, const imprint_piece *piece, imprint_side *side)
{
    const ssi_model *knife = work->task->operands[1].model;
    bool solid = knife->solid_count == 1;
    for (size_t i = 0; i < knife->shell_count; ++i)
        solid = solid && knife->shells[i].solid != SSI_NO_INDEX;
    if (!solid) {
        *side = ssi_trim_side_of_sheets(work, &piece->region);
        return true;
    }
    return ssi_sides_in_shells(work, &piece->region, &work->operand_faces[1], side);
}

ssi_status ssi_trim(const ssi_model *target, const ssi_model *knife, ssi_keep keep,
                    const ssi_options *options, ssi_model **result, ssi_error *error)
{
    if (ssi_trim_check_call(target, keep, result, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!knife)
        return ssi_fail(error, SSI_BAD_INPUT, "knife: is NULL");
    imprint_task task = {.operands = {{target, NULL, "the target", 0}, {knife, NULL, "the knife", 1}},
                         .purpose = FOR_KNIFE};
    if (ssi_imprint_read_options(&task, options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    imprint_progress(&task, 0);
    imprint work = ssi_imprint_begin(&task);
    (void)(ssi_imprint_build(&work) && ssi_trim_keep(&work, keep, find_side, result));
    const ssi_status status = ssi_imprint_end(&work, error);
    if (status == SSI_OK)
        imprint_progress(&task, 1);
    return status;
}
