#include "kernel/math/foot.h"

#include <float.h>

enum {
    MAX_STEPS = 64,    /* Enough for linear convergence to a point where the net stands still. */
    MAX_HALVINGS = 12, /* Of one step. */
    POLE_EXITS = 8,    /* Directions tried out of a pole, less one. */
    /* A derivative is a sum of differences of points, so it has this many times their round-off. */
    DERIVATIVE_NOISE = 32
};

/* A determinant below this share of its terms is round-off. */
static const double SINGULAR = 64 * DBL_EPSILON;

static vec3 derivative_along(const surface_jet *jet, int direction)
{
    return direction == 0 ? jet->du : jet->dv;
}

static bool stands_still(const foot_descent *task, const net_foot *foot, int direction)
{
    const vec3 derivative = derivative_along(&foot->jet, direction);
    return dot(derivative, derivative) <= square(DERIVATIVE_NOISE * task->noise);
}

static bool leaves_window(const foot_descent *task, const double uv[2], int direction, double step)
{
    return !task->closed[direction] && ((step < 0 && uv[direction] <= task->window.low[direction]) ||
                                        (step > 0 && uv[direction] >= task->window.high[direction]));
}

static net_foot foot_at(const foot_descent *task, double u, double v)
{
    const net_window *window = &task->window;
    net_foot foot;
    foot.uv[0] = task->closed[0] ? u : clamp(u, window->low[0], window->high[0]);
    foot.uv[1] = task->closed[1] ? v : clamp(v, window->low[1], window->high[1]);
    task->evaluate(task->shape, foot.uv, task->order, &foot.jet);
    if (task->order < 2)
        foot.jet.duu = foot.jet.duv = foot.jet.dvv = (vec3){0, 0, 0};
    const vec3 pull = sub(task->target, foot.jet.point);
    foot.distance = norm(pull);
    for (int i = 0; i < 2; ++i)
        foot.held[i] = !(window->low[i] < window->high[i]) ||
                       leaves_window(task, foot.uv, i, dot(pull, derivative_along(&foot.jet, i)));
    return foot;
}

/* Solves [a b; b c] step = pull, given {a, b, c}, if that matrix is positive definite. */
static bool solve_definite(const double matrix[3], const double pull[2], double step[2])
{
    const double determinant = matrix[0] * matrix[2] - square(matrix[1]);
    if (!(matrix[0] > 0 && determinant > SINGULAR * matrix[0] * matrix[2]))
        return false;
    step[0] = (matrix[2] * pull[0] - matrix[1] * pull[1]) / determinant;
    step[1] = (matrix[0] * pull[1] - matrix[1] * pull[0]) / determinant;
    return true;
}

/* Newton's step for half the squared distance, or Gauss's where the Hessian is not positive. Where the two
 * parameters cannot move together, the one that gains more moves alone. */
static void choose_step(const foot_descent *task, const net_foot *foot, double step[2])
{
    const surface_jet *jet = &foot->jet;
    const vec3 gap = sub(task->target, jet->point);
    const double pull[2] = {dot(gap, jet->du), dot(gap, jet->dv)};
    const double metric[3] = {dot(jet->du, jet->du), dot(jet->du, jet->dv), dot(jet->dv, jet->dv)};
    const double hessian[3] = {metric[0] - dot(gap, jet->duu), metric[1] - dot(gap, jet->duv),
                               metric[2] - dot(gap, jet->dvv)};
    const bool moves[2] = {!foot->held[0] && !stands_still(task, foot, 0),
                           !foot->held[1] && !stands_still(task, foot, 1)};
    if (moves[0] && moves[1] && (solve_definite(hessian, pull, step) || solve_definite(metric, pull, step)) &&
        !leaves_window(task, foot->uv, 0, step[0]) && !leaves_window(task, foot->uv, 1, step[1]))
        return;
    for (size_t i = 0; i < 2; ++i)
        step[i] = moves[i] ? pull[i] / (hessian[2 * i] > 0 ? hessian[2 * i] : metric[2 * i]) : 0;
    step[step[0] * pull[0] >= step[1] * pull[1] ? 1 : 0] = 0;
}

/* The share of a step that reaches the window's side, with a little more so that it lands on it. In a closed
 * direction a step goes at most a quarter of the way round, so that the foot keeps to its period. */
static double share_within(const foot_descent *task, const double uv[2], const double step[2])
{
    const net_window *window = &task->window;
    double share = 1;
    for (int i = 0; i < 2; ++i) {
        const double to_side = step[i] > 0 ? window->high[i] - uv[i] : uv[i] - window->low[i];
        const double room = task->closed[i] ? (window->high[i] - window->low[i]) / 4 : to_side;
        if (room < fabs(step[i]))
            share = lesser(share, (room + 2 * DBL_EPSILON * greater(room, fabs(uv[i]))) / fabs(step[i]));
    }
    return share;
}

/* False once no step is left that round-off would not swamp. */
static bool step_down(const foot_descent *task, net_foot *foot)
{
    double step[2];
    choose_step(task, foot, step);
    const double noise = task->noise + 4 * DBL_EPSILON * foot->distance;
    const double move = norm(add_scaled(scale(foot->jet.du, step[0]), step[1], foot->jet.dv));
    if (!(move > noise + task->precision + task->share * foot->distance))
        return false;
    double share = share_within(task, foot->uv, step);
    for (int halving = 0; halving < MAX_HALVINGS; ++halving) {
        const net_foot trial = foot_at(task, foot->uv[0] + share * step[0], foot->uv[1] + share * step[1]);
        if (trial.distance <= foot->distance + noise) {
            *foot = trial;
            return true;
        }
        share /= 2;
    }
    return false;
}

/* At a pole one parameter is free to take any value. Picks the value whose way out heads most nearly for
 * the target; false if none heads for it at all. */
static bool turn_at_pole(const foot_descent *task, net_foot *foot)
{
    const int around = stands_still(task, foot, 0) ? 0 : 1;
    const int out = 1 - around;
    if (!(task->window.low[1] < task->window.high[1]) || !stands_still(task, foot, around))
        return false;
    const net_foot pole = *foot;
    const double width = task->window.high[around] - task->window.low[around];
    const double least_gain = task->noise + task->precision;
    double best_gain = least_gain;
    for (int exit = 0; exit <= POLE_EXITS; ++exit) {
        double uv[2] = {pole.uv[0], pole.uv[1]};
        const double fraction = (double)exit / POLE_EXITS;
        uv[around] = task->closed[around] ? uv[around] + (fraction - 0.5) * width
                                          : window_at(&task->window, around, fraction);
        const net_foot trial = foot_at(task, uv[0], uv[1]);
        const double gain =
            fabs(dot(sub(task->target, trial.jet.point), unit(derivative_along(&trial.jet, out))));
        if (!trial.held[out] && gain > best_gain && trial.distance <= pole.distance + task->noise) {
            best_gain = gain;
            *foot = trial;
        }
    }
    return best_gain > least_gain;
}

net_foot ssi_descend_to_foot(const foot_descent *task, const double start[2])
{
    net_foot foot = foot_at(task, start[0], start[1]);
    bool turned = false;
    for (int count = 0; count < MAX_STEPS; ++count) {
        if (step_down(task, &foot))
            continue;
        if (turned || !turn_at_pole(task, &foot))
            break;
        turned = true;
    }
    return foot;
}

static void evaluate_net(const void *shape, const double uv[2], int order, surface_jet *jet)
{
    const bezier_net *net = shape;
    ssi_bezier_evaluate(net->points, net->degree, net->rational, uv[0], uv[1], order, jet);
}

net_foot ssi_find_foot(const bezier_net *net, const net_window *window, vec3 target, const double start[2])
{
    const foot_descent task = {evaluate_net, net, 2, *window, .noise = net->noise, .target = target};
    return ssi_descend_to_foot(&task, start);
}
