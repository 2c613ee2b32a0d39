/* The strips of a ball that rolls round a sharp edge. */
#include "modeling/blend/strip.h"

enum {
    MOST_SPANS = 256,
    HALVINGS = 48
};

/* In tolerances: a contact that moves no further along its pivot stands still. */
static const double LEAST_TRAVEL = 16;

static bool sweep_between(const roller *tool, const roller_pose *from, const roller_pose *to, arena *memory,
                          blend_strip *strip)
{
    ssi_strip_start(strip, tool, from, tool->size);
    strip->range[0] = 0;
    if (strip->motion == STRIP_TURNS) {
        const double half_turn = SSI_PI;
        strip->range[1] = ssi_strip_locate(strip, to->centre, &half_turn).t;
        return distance(ssi_strip_section(strip, strip->range[1]).centre, to->centre) <=
               LEAST_TRAVEL * tool->tolerance;
    }
    strip->steps[1] = lesser(strip->steps[1], tool->size / 2);
    while (strip->spans.count < MOST_SPANS && ssi_strip_grow(strip, 1, to, memory))
        continue;
    strip->range[1] = strip->reach[1];
    return strip->spans.count > 0 && distance(strip->tips[1].centre, to->centre) == 0;
}

/* How fast the contact moves along its pivot, in the direction `along`. */
static double creep(const blend_strip *strip, int side, double t, vec3 along)
{
    const double step = 1e-4 * strip->range[1];
    return dot(sub(ssi_strip_section(strip, t + step).contacts[side],
                   ssi_strip_section(strip, t - step).contacts[side]),
               along);
}

size_t ssi_strips_round_pivot(const roller *tool, const roller_pose ends[2], arena *memory,
                              blend_strip strips[2])
{
    if (!sweep_between(tool, &ends[0], &ends[1], memory, &strips[0]))
        return 0;
    const int side = tool->supports[1].is_pivot;
    const blend_support *pivot = &tool->supports[side];
    vec3 along;
    (void)ssi_pivot_point(pivot, ends[0].contacts[side].uv[pivot->along], &along);
    double range[2] = {0, strips[0].range[1]};
    const double first = creep(&strips[0], side, 0, along);
    if (strips[0].motion == STRIP_TURNS || first * creep(&strips[0], side, range[1], along) >= 0)
        return 1;
    for (int i = 0; i < HALVINGS; ++i)
        range[first * creep(&strips[0], side, (range[0] + range[1]) / 2, along) < 0] =
            (range[0] + range[1]) / 2;
    roller_pose turn = ssi_strip_pose(&strips[0], range[0]);
    if (!ssi_roller_settle(tool, turn.centre, turn.heading, &turn))
        return 0;
    for (int end = 0; end < 2; ++end)
        if (distance(turn.contacts[side].point, ends[end].contacts[side].point) <=
            LEAST_TRAVEL * tool->tolerance)
            return 1;
    return sweep_between(tool, &ends[0], &turn, memory, &strips[0]) &&
                   sweep_between(tool, &turn, &ends[1], memory, &strips[1])
               ? 2
               : 0;
}
