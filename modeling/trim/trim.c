#include "ssi/trim.h"

#include "kernel/base/error.h"
#include "modeling/arrange/attempt.h"
#include "modeling/arrange/sides.h"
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

bool ssi_trim_keep(imprint *work, ssi_keep keep, ssi_model **result)
{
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

static bool trim_once(imprint *work, const void *user, ssi_model **result)
{
    const ssi_keep keep = *(const ssi_keep *)user;
    return ssi_imprint_run(work) && (keep == SSI_KEEP_BOTH || ssi_sides_assign(work, find_side)) &&
           ssi_trim_keep(work, keep, result);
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
    const ssi_status status = ssi_imprint_attempt(&task, trim_once, &keep, result, error);
    if (status == SSI_OK)
        imprint_progress(&task, 1);
    return status;
}
