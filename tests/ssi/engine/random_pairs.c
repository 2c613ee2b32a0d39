#include "tests/ssi/engine/random_pairs.h"

const char *family_name(pair_family family)
{
    static const char *const NAMES[FAMILY_COUNT] = {"aligned",   "nudged", "algebraic", "perturbed",
                                                    "adjoining", "free",   "features",  "cropped"};
    return NAMES[family];
}

/* One of -1, -0.5, 0, 0.5 and 1, and 0 more often than not. */
static double roll_lattice(dice *rng)
{
    return roll_below(rng, 2) ? 0 : (roll_below(rng, 5) - 2) / 2.0;
}

static double roll_tiny(dice *rng)
{
    const double sign = roll_below(rng, 2) ? 1 : -1;
    return sign * pow(10, roll_below(rng, 2) ? -3 - roll_below(rng, 7) : roll_between(rng, -7, -4));
}

static figure roll_whole_primitive(dice *rng)
{
    static const vec3 AXES[] = {{0, 0, 1}, {0, 0, 1}, {0, 0, -1}, {1, 0, 0}, {0, 1, 0}, {1, 0, 1}};
    vec3 origin;
    origin.x = roll_lattice(rng);
    origin.y = roll_lattice(rng);
    origin.z = roll_lattice(rng);
    const vec3 axis = AXES[roll_below(rng, sizeof AXES / sizeof AXES[0])];
    const double radius = (1 + roll_below(rng, 3)) / 2.0;
    const double other = (1 + roll_below(rng, 4)) / 2.0;
    switch (roll_below(rng, 5)) {
    case 0:
        return plane_figure(origin, axis, other);
    case 1:
        return cylinder_figure(origin, axis, radius, other);
    case 2:
        return cone_figure(origin, axis, roll_below(rng, 2) ? SSI_PI / 4 : SSI_PI / 6, other);
    case 3:
        return sphere_figure(origin, axis, radius);
    default:
        return torus_figure(origin, axis, radius + (roll_below(rng, 8) ? other : 0), radius);
    }
}

static figure roll_primitive(dice *rng)
{
    figure shape = roll_whole_primitive(rng);
    double(*domain)[2] = shape.analytic.domain;
    const bool is_torus = shape.analytic.type == SSI_TORUS;
    for (int k = 0; k < 2; ++k) {
        if (shape.analytic.type == SSI_PLANE || (k == 1 && !is_torus) || roll_below(rng, 2))
            continue;
        domain[k][0] = roll_below(rng, 8) * SSI_PI / 4;
        domain[k][1] = domain[k][0] + (roll_below(rng, 2) ? 4 : 1 + roll_below(rng, 3)) * SSI_PI / 2;
    }
    if (!is_torus && shape.analytic.type != SSI_PLANE && roll_below(rng, 5) == 0)
        domain[1][0] = shape.analytic.type == SSI_CONE ? (roll_below(rng, 2) - 0.5) * domain[1][1] : 0;
    return shape;
}

static void roll_aligned(dice *rng, bool nudged, random_pair *pair)
{
    for (int side = 0; side < 2; ++side)
        pair->surface[side] = roll_primitive(rng);
    if (nudged) {
        const vec3 direction =
            roll_below(rng, 2) ? roll_direction(rng) : (roll_below(rng, 2) ? X_AXIS : Z_AXIS);
        const vec3 nudge = scale(direction, roll_tiny(rng));
        motion move = shifting(nudge);
        const int kind = roll_below(rng, 4);
        if (kind == 0) {
            move.shift = ORIGIN;
            move.axis[0] = unit(add(X_AXIS, cross(nudge, X_AXIS)));
            move.axis[1] = unit(cross(add(Z_AXIS, cross(nudge, Z_AXIS)), move.axis[0]));
            move.axis[2] = cross(move.axis[0], move.axis[1]);
        }
        move.factor += kind == 1 ? norm(nudge) : 0;
        move_figure(&pair->surface[1], &move);
    }
    for (int side = 0; side < 2; ++side)
        if (roll_below(rng, 3) == 0)
            make_nurbs(&pair->surface[side]);
}

enum {
    MAX_FACTORS = 3,
    MAX_FIELD_DEGREE = 6
};

typedef struct factor {
    int kind, power;
    double a, b, c;
} factor;

typedef struct product {
    factor factors[MAX_FACTORS];
    int count;
    double constant, tilt;
} product;

static double factor_value(const factor *f, double x, double y)
{
    switch (f->kind) {
    case 0:
        return cos(f->c * SSI_PI) * (x - f->a) + sin(f->c * SSI_PI) * (y - f->b);
    case 1:
        return square(x - f->a) + square(y - f->b) - square(f->c);
    case 2:
        return y - f->b - (f->c - 0.4) * square(x - f->a);
    default:
        return square(y - f->b) - square(x - f->a) * (x - f->a + f->c);
    }
}

static double product_value(const void *user, double x, double y)
{
    const product *p = user;
    double value = 1;
    for (int i = 0; i < p->count; ++i)
        value *= pow(factor_value(&p->factors[i], x, y), p->factors[i].power);
    return value + p->constant + p->tilt * (x + 0.3 * y);
}

static void roll_algebraic(dice *rng, bool perturbed, random_pair *pair)
{
    static const int KINDS[] = {0, 0, 0, 1, 1, 2, 3};
    static const int DEGREES[] = {1, 2, 2, 3};
    product p = {0};
    int degree = 0;
    for (int wanted = 1 + roll_below(rng, MAX_FACTORS); p.count < wanted;) {
        factor f = {.kind = KINDS[roll_below(rng, sizeof KINDS / sizeof KINDS[0])]};
        f.power = roll_below(rng, 3) == 0 && f.kind != 3 ? 2 : 1;
        f.a = roll_lattice(rng) / (roll_below(rng, 4) ? 2 : 1);
        f.b = roll_lattice(rng) / 2;
        f.c = roll_below(rng, 4) / 4.0;
        if (degree + f.power * DEGREES[f.kind] > MAX_FIELD_DEGREE)
            break;
        degree += f.power * DEGREES[f.kind];
        p.factors[p.count++] = f;
    }
    if (perturbed)
        *(roll_below(rng, 3) ? &p.constant : &p.tilt) = roll_tiny(rng);
    const double angle = roll_below(rng, 2) ? 0 : roll_between(rng, 0, 2 * SSI_PI);
    graph_figures(product_value, &p, degree, angle, ORIGIN, pair->surface);
}

typedef struct part {
    double low[2], high[2];
    double shear, kink, bend, ripple;
} part;

static vec3 part_point(const void *user, double s, double t)
{
    const part *p = user;
    const double y = p->low[1] + (p->high[1] - p->low[1]) * (t + 1) / 2;
    const double x = p->low[0] + (p->high[0] - p->low[0]) * (s + 1) / 2 + p->shear * y;
    const double wave = t * (16 * t * t * t * t - 20 * t * t + 5);
    return (vec3){x, y, bowl(x, y) + p->kink * x + p->bend * x * x + p->ripple * (wave + 0.3 * s)};
}

static void roll_adjoining(dice *rng, random_pair *pair)
{
    const part left = {.low = {-1, -1}, .high = {0, 1}};
    part right = {0};
    for (int k = 0; k < 2; ++k) {
        right.low[k] = k == 0 ? -fabs(roll_lattice(rng)) : roll_lattice(rng);
        right.high[k] = right.low[k] + (1 + roll_below(rng, 3)) / 2.0;
    }
    right.low[0] += roll_below(rng, 4) ? 0 : roll_tiny(rng);
    right.shear = roll_below(rng, 4) ? 0 : (roll_below(rng, 2) ? 0.5 : roll_tiny(rng));
    right.kink = roll_below(rng, 3) ? 0 : pow(10, -roll_below(rng, 5));
    right.bend = roll_below(rng, 2) ? 0 : roll_between(rng, -1, 1);
    right.ripple = roll_below(rng, 2) ? 0 : roll_tiny(rng);
    pair->surface[0] = polynomial_figure(part_point, &left, 3, 3);
    pair->surface[1] = polynomial_figure(part_point, &right, 3, 5);
}

static figure roll_net(dice *rng)
{
    figure shape = {.is_nurbs = true};
    for (int k = 0; k < 2; ++k) {
        shape.degree[k] = 1 + roll_below(rng, 5);
        shape.count[k] = shape.degree[k] + 1 + roll_below(rng, 4);
        for (int i = shape.degree[k] + 1; i <= shape.count[k] + shape.degree[k]; ++i)
            shape.knots[k][i] = shape.knots[k][i - 1] + (i > shape.count[k] ? 0 : roll_between(rng, 0.2, 1));
    }
    const bool rational = roll_below(rng, 2);
    const bool has_pole = roll_below(rng, 6) == 0;
    const double height = roll_between(rng, 0.02, 0.6);
    for (int n = 0; n < shape.count[0] * shape.count[1]; ++n) {
        const int i = n / shape.count[1];
        const int j = n % shape.count[1];
        const double x = i / (shape.count[0] - 1.0);
        const vec3 point = {2 * x - 1, (2.0 * j / (shape.count[1] - 1) - 1) * (has_pole ? x : 1),
                            height * (has_pole ? x : 1) * roll_between(rng, -1, 1)};
        shape.net[i][j] = homogenise(point, rational ? roll_between(rng, 0.6, 1.6) : 1);
    }
    return shape;
}

static void roll_free(dice *rng, random_pair *pair)
{
    pair->surface[0] = roll_net(rng);
    pair->surface[1] = roll_below(rng, 3) ? roll_net(rng) : roll_primitive(rng);
    const motion move = roll_motion(rng, 1, 0.3);
    if (roll_below(rng, 2))
        move_figure(&pair->surface[1], &move);
}

static void roll_feature(dice *rng, bool cropped, random_pair *pair)
{
    const int spans = 8 + roll_below(rng, 13);
    const double span = pow(10, roll_between(rng, -1, 0.7));
    int zeros[2];
    for (int k = 0; k < 2; ++k)
        zeros[k] = 3 + roll_below(rng, 3);
    pair->surface[0] = dented_sheet(spans, spans * span, span * roll_between(rng, 0.02, 0.5), zeros);
    vec3 origin = {0, 0, roll_below(rng, 2) ? 0 : roll_tiny(rng)};
    double half = spans * span;
    if (cropped) {
        origin.x = span * roll_lattice(rng);
        half = roll_below(rng, 4) ? span * (1 + roll_below(rng, 8)) / 4 : 10 * half;
    }
    pair->surface[1] = plane_figure(origin, Z_AXIS, half);
}

void roll_pair(pair_family family, uint64_t seed, random_pair *pair)
{
    /* Tests name pairs by their seeds, so the streams do not depend on how many families there are. */
    dice rng = {seed * (FAMILY_FREE + 1) + family + ((uint64_t)(family > FAMILY_FREE) << 40U)};
    if (family == FAMILY_ALIGNED || family == FAMILY_NUDGED)
        roll_aligned(&rng, family == FAMILY_NUDGED, pair);
    else if (family == FAMILY_ALGEBRAIC || family == FAMILY_PERTURBED)
        roll_algebraic(&rng, family == FAMILY_PERTURBED, pair);
    else if (family == FAMILY_ADJOINING)
        roll_adjoining(&rng, pair);
    else if (family == FAMILY_FREE)
        roll_free(&rng, pair);
    else
        roll_feature(&rng, family == FAMILY_CROPPED, pair);
    pair->tolerance = roll_below(&rng, 4) ? 1e-6 : pow(10, -5 - roll_below(&rng, 5));
}

static void reparametrise(dice *rng, figure *shape)
{
    const int direction = roll_below(rng, 2);
    switch (roll_below(rng, 8)) {
    case 0:
        insert_knot(shape, direction, roll_below(rng, 2) ? 0.5 : roll_between(rng, 0.05, 0.95));
        break;
    case 1:
        elevate_degree(shape, direction);
        break;
    case 2:
        reverse_parameter(shape, direction);
        break;
    case 3:
        swap_parameters(shape);
        break;
    case 4:
        skew_parameter(shape, direction, roll_between(rng, 0.7, 1.4));
        break;
    default:
        break;
    }
}

double disguise_pair(uint64_t seed, random_pair *pair)
{
    dice rng = {~seed};
    const double scale_by = pow(10, roll_below(&rng, 5) - 2);
    const motion move = roll_motion(&rng, scale_by, scale_by * roll_between(&rng, 0, 20));
    for (int i = 0; i < 6; ++i)
        reparametrise(&rng, &pair->surface[i % 2]);
    move_figure(&pair->surface[0], &move);
    move_figure(&pair->surface[1], &move);
    if (roll_below(&rng, 2)) {
        const figure first = pair->surface[0];
        pair->surface[0] = pair->surface[1];
        pair->surface[1] = first;
    }
    pair->tolerance *= scale_by;
    return scale_by;
}
