/* Chaining curves into wires: first from each node where other than two meet, and then the loops that remain.
 */
#include "modeling/section/survey.h"

/* A curve, with its nodes. */
typedef struct wire_link {
    ssi_wire_step step;
    size_t nodes[2];
    bool used;
} wire_link;

typedef struct wire_builder {
    ssi_survey *survey;
    ARRAY_OF(wire_link) links;
    size_t *first_end; /* For each node, where its entries in `ends` start. */
    size_t *ends;      /* 2 * link + end. */
    ssi_wire_step *steps;
} wire_builder;

static bool list_links(wire_builder *builder, arena *scratch)
{
    ssi_survey *survey = builder->survey;
    for (size_t i = 0; i < survey->links.count; ++i) {
        const survey_link listed = survey->links.items[i];
        const ssi_face_pair *pair = &survey->pairs.items[listed.pair];
        const ssi_graph_curve *curve = ssi_result_curve(pair->result, listed.curve);
        const wire_link link = {
            {listed.pair, listed.curve, false}, {pair->nodes[curve->start], pair->nodes[curve->end]}, false};
        if (!ARRAY_PUSH(scratch, builder->links, link))
            return false;
        ++survey->nodes.items[link.nodes[0]].valence;
        ++survey->nodes.items[link.nodes[1]].valence;
    }
    return true;
}

static void sort_ends(wire_builder *builder)
{
    size_t total = 0;
    for (size_t node = 0; node < builder->survey->nodes.count; ++node) {
        total += builder->survey->nodes.items[node].valence;
        builder->first_end[node] = total;
    }
    for (size_t end = total; end-- > 0;)
        builder->ends[--builder->first_end[builder->links.items[end / 2].nodes[end % 2]]] = end;
}

/* Follows a wire that leaves its first node by the given end of a curve. */
static void add_wire(wire_builder *builder, size_t end)
{
    ssi_survey *survey = builder->survey;
    ssi_wire wire = {.start = builder->links.items[end / 2].nodes[end % 2], .steps = builder->steps};
    while (!builder->links.items[end / 2].used) {
        wire_link *link = &builder->links.items[end / 2];
        link->used = true;
        link->step.reversed = end % 2 == 1;
        builder->steps[wire.step_count++] = link->step;
        wire.end = link->nodes[1 - end % 2];
        if (survey->nodes.items[wire.end].valence != 2)
            break;
        const size_t *both = &builder->ends[builder->first_end[wire.end]];
        end = both[0] == (end ^ 1) ? both[1] : both[0];
    }
    builder->steps += wire.step_count;
    survey->wires.items[survey->wires.count++] = wire;
}

static bool chain_links(ssi_survey *survey, arena *scratch)
{
    wire_builder builder = {.survey = survey};
    if (!list_links(&builder, scratch))
        return false;
    if (!builder.links.items)
        return true;
    const size_t count = builder.links.count;
    builder.first_end = ssi_arena_take(scratch, survey->nodes.count, sizeof(size_t));
    builder.ends = ssi_arena_take(scratch, count, 2 * sizeof(size_t));
    builder.steps = ssi_arena_take(&survey->memory, count, sizeof *builder.steps);
    survey->wires.items = ssi_arena_take(&survey->memory, count, sizeof(ssi_wire));
    if (scratch->failed || survey->memory.failed)
        return false;
    sort_ends(&builder);
    /* Starts of curves come before their ends, so that wires run with their curves where they can. */
    for (size_t side = 0; side < 2; ++side)
        for (size_t i = 0; i < count; ++i)
            if (!builder.links.items[i].used &&
                survey->nodes.items[builder.links.items[i].nodes[side]].valence != 2)
                add_wire(&builder, 2 * i + side);
    for (size_t i = 0; i < count; ++i)
        if (!builder.links.items[i].used)
            add_wire(&builder, 2 * i);
    return true;
}

bool ssi_survey_chain(ssi_survey *survey)
{
    arena scratch = ssi_arena_create(&survey->memory.allocator);
    const bool chained = chain_links(survey, &scratch);
    ssi_arena_release(&scratch);
    return chained;
}
