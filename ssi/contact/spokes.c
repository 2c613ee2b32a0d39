#include "ssi/contact/spokes.h"

/* The first special line that the way from a place to another passes, as a fraction of it; 1 if there is
 * none. */
static double first_line_passed(pair_context *ctx, const place *from, const node *to, place *end,
                                int *parameter)
{
    double first = 1;
    for (int k = 0; k < PARAMETERS; ++k) {
        end->uv[k] = to->speed[k] == 0 ? from->uv[k] : ssi_context_unwrap(ctx, k, to->at.uv[k], from->uv[k]);
        end->span[k] = from->span[k];
        const double held = clamp(end->uv[k], ssi_context_special_line(ctx, k, from->span[k], 0)->at,
                                  ssi_context_special_line(ctx, k, from->span[k], 1)->at);
        const double fraction = (held - from->uv[k]) / (end->uv[k] - from->uv[k]);
        if (fabs(held - end->uv[k]) * to->speed[k] > ctx->limit.margin && fraction < first) {
            first = fraction;
            *parameter = k;
        }
    }
    return first;
}

void ssi_add_spoke(network *net, size_t start, place from, size_t centre, int sense)
{
    pair_context *ctx = net->ctx;
    for (int part = 0; start != centre && part <= PARAMETERS; ++part) {
        int k = NO_PARAMETER;
        pair_jet end;
        const double fraction = first_line_passed(ctx, &from, &net->nodes.items[centre], &end.at, &k);
        const bool rises = k != NO_PARAMETER && end.at.uv[k] > from.uv[k];
        end.at = ssi_place_between(ctx, &from, &end.at, fraction);
        size_t next = centre;
        if (k != NO_PARAMETER) {
            end.at.uv[k] = ssi_context_special_line(ctx, k, from.span[k], rises)->at;
            (void)ssi_solve_closest(ctx, &end, side_bits(k / 2));
            next = distance(pair_middle(&end), net->nodes.items[start].xyz) <= ctx->limit.merge
                       ? start
                       : ssi_add_node(net, &end);
        }
        (void)ssi_hold_inside(ctx, &end.at);
        if (next == SSI_NO_INDEX)
            return;
        const link_path spoke = {.kind = LINK_STRAIGHT,
                                 .node = {start, next},
                                 .at = {from, end.at},
                                 .leaf = SSI_NO_INDEX,
                                 .line = NO_PARAMETER,
                                 .sense = sense,
                                 .length = distance(net->nodes.items[start].xyz, net->nodes.items[next].xyz),
                                 .overlap = SSI_NO_INDEX,
                                 .chosen = true};
        if (next != start)
            (void)ARRAY_PUSH(&ctx->memory, net->links, spoke);
        start = next;
        from = end.at;
        if (k != NO_PARAMETER) {
            const surface_axis *axis = context_axis(ctx, k);
            from.span[k] = (from.span[k] + (rises ? 1 : axis->spans - 1)) % axis->spans;
            from.uv[k] = axis->joints[from.span[k] + !rises].at;
        }
    }
}
