#include "exchange/view/panels.h"

#include "exchange/findings.h"
#include "kernel/base/error.h"
#include "kernel/base/sort.h"

static int compare_sides(const void *first, const void *second)
{
    const pair_side *a = first, *b = second;
    const size_t keys[][2] = {
        {a->operand, b->operand}, {a->index, b->index}, {a->pair, b->pair}, {a->side, b->side}};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; ++i) {
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    }
    return 0;
}

pair_side ssi_view_side(const picture *view, size_t pair, size_t side)
{
    const ssi_finding *found = &view->findings.pairs[pair];
    return (pair_side){ssi_findings_operand(&view->findings, pair, side), side == 0 ? found->a : found->b,
                       pair, side};
}

bool ssi_view_is_plane(const picture *view, size_t operand)
{
    return operand == 1 && view->findings.pair_count > 0 && view->findings.pairs[0].plane;
}

static ssi_status check_side(const picture *view, pair_side side, ssi_error *error)
{
    const ssi_operand *operand = &view->findings.operands[side.operand];
    const bool drawable =
        ssi_view_is_plane(view, side.operand)
            ? view->findings.pairs[side.pair].plane != NULL
            : operand->mesh || (operand->model && ssi_model_face(operand->model, side.index));
    if (drawable)
        return SSI_OK;
    return ssi_fail(error, SSI_BAD_INPUT, "pairs[%zu].%s: a picture needs the operand that holds it",
                    side.pair, side.side == 0 ? "a" : "b");
}

static ssi_status list_sides(picture *view, ssi_error *error)
{
    const size_t count = 2 * view->findings.pair_count;
    pair_side *sides = ssi_arena_take(&view->memory, count + 1, sizeof *sides);
    if (!sides)
        return ssi_report(error, SSI_NO_MEMORY);
    for (size_t i = 0; i < count; ++i) {
        sides[i] = ssi_view_side(view, i / 2, i % 2);
        if (check_side(view, sides[i], error) != SSI_OK)
            return SSI_BAD_INPUT;
    }
    sort_items(sides, count, sizeof *sides, compare_sides);
    for (size_t i = 0; i < count; ++i) {
        const bool is_new =
            i == 0 || sides[i].operand != sides[i - 1].operand || sides[i].index != sides[i - 1].index;
        if (is_new &&
            !ARRAY_PUSH(&view->memory, view->panels, (panel){sides[i].operand, sides[i].index, &sides[i], 0}))
            return ssi_report(error, SSI_NO_MEMORY);
        ++view->panels.items[view->panels.count - 1].side_count;
    }
    return SSI_OK;
}

ssi_status ssi_view_plan(const file_subject *subject, picture *view, ssi_error *error)
{
    *view = (picture){subject, subject->findings, .memory = ssi_arena_create(NULL)};
    if (subject->content == SSI_CONTENT_FINDINGS) {
        const ssi_status status = list_sides(view, error);
        if (status == SSI_OK && ssi_view_is_plane(view, 1))
            view->section_box = ssi_view_section_box(&view->findings, &view->memory);
        return view->memory.failed ? ssi_report(error, SSI_NO_MEMORY) : status;
    }
    view->findings.operands[0] = subject->body;
    for (size_t i = 0; subject->body.model && i < ssi_model_face_count(subject->body.model); ++i) {
        if (!ARRAY_PUSH(&view->memory, view->panels, (panel){.index = i}))
            return ssi_report(error, SSI_NO_MEMORY);
    }
    return SSI_OK;
}

void ssi_view_append_title(const picture *view, size_t operand, size_t index, text_syntax syntax,
                           byte_buffer *contents)
{
    const ssi_operand *operands = view->findings.operands;
    if (ssi_view_is_plane(view, operand)) {
        ssi_view_append_label(contents, "plane", index, NULL, syntax);
        return;
    }
    if (operands[1].model || operands[1].mesh)
        ssi_buffer_print(contents, "%s: ", operand == 0 ? "A" : "B");
    if (operands[operand].mesh)
        ssi_buffer_print(contents, "mesh");
    else
        ssi_view_append_label(contents, "face", index, ssi_model_face(operands[operand].model, index)->name,
                              syntax);
}
