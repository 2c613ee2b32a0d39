#include "ssi/graph/turns.h"

#include <string.h>

typedef ARRAY_OF(ssi_turn) turn_list;

/* Follows one parameter. An extremum counts once the parameter has come back from it by `ripple`, so that the
 * fit's own error along an isoparametric curve makes none. */
typedef struct zigzag {
    double ripple;
    double start;
    double extreme, extreme_at;
    int heading; /* 1, -1, or 0 until it has moved. */
    int first_heading;
} zigzag;

static void add_turn(job *task, turn_list *turns, double t, int parameter)
{
    const ssi_turn turn = {t, (size_t)parameter / 2, (size_t)parameter % 2};
    if (!ARRAY_PUSH(&task->memory, *turns, turn))
        return;
    for (size_t i = turns->count - 1; i > 0 && turns->items[i - 1].t > t; --i) {
        turns->items[i] = turns->items[i - 1];
        turns->items[i - 1] = turn;
    }
}

/* Returns whether the last extreme has proved to be a turn, and then sets `turn_at`. */
static bool follow(zigzag *walk, double t, double value, double *turn_at)
{
    bool turned = false;
    if (walk->heading == 0) {
        if (fabs(value - walk->start) <= walk->ripple)
            return false;
        walk->heading = walk->first_heading = value > walk->start ? 1 : -1;
    } else if ((value - walk->extreme) * walk->heading < 0) {
        if (fabs(value - walk->extreme) <= walk->ripple)
            return false;
        turned = true;
        *turn_at = walk->extreme_at;
        walk->heading = -walk->heading;
    }
    walk->extreme = value;
    walk->extreme_at = t;
    return turned;
}

static void find_turns_of(job *task, const path *route, int parameter, turn_list *turns)
{
    const surface_axis *axis = job_axis(task, parameter);
    const int k = FIT_EXTRA + parameter;
    const double extent = box_diagonal(task->surface[parameter / 2]->tree[0].box);
    zigzag walk = {.ripple = task->limit.same_place * (axis_high(axis) - axis_low(axis)) / extent,
                   .start = route->pieces.items[0].curve.point[0][k]};
    double start = 0;
    double last = walk.start;
    for (size_t i = 0; i < route->pieces.count; ++i) {
        const fit_span *span = &route->pieces.items[i].curve;
        double t[FIT_DEGREE];
        const int count = ssi_span_extrema(span, k, t);
        t[count] = 1;
        for (int j = 0; j <= count; ++j) {
            double value[FIT_DIMENSION];
            double turn_at;
            if (j < count)
                ssi_span_value(span, t[j], value);
            last = j < count ? value[k] : span->point[FIT_DEGREE][k];
            if (follow(&walk, start + t[j] * span->length, last, &turn_at))
                add_turn(task, turns, turn_at, parameter);
        }
        start += span->length;
    }
    if (route->end[0] == route->end[1] && last == walk.start && walk.heading != walk.first_heading)
        add_turn(task, turns, 0, parameter);
}

void ssi_find_turns(job *task, const path *route, arena *memory, ssi_graph_curve *curve)
{
    turn_list turns = {0};
    for (int parameter = 0; parameter < PARAMETERS; ++parameter)
        find_turns_of(task, route, parameter, &turns);
    ssi_turn *kept = turns.count ? ssi_arena_take(memory, turns.count, sizeof *kept) : NULL;
    if (kept) {
        curve->turns = memcpy(kept, turns.items, turns.count * sizeof *kept);
        curve->turn_count = turns.count;
    }
}
