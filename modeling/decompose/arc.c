#include "modeling/decompose/arc.h"

#include "kernel/base/geometry_check.h"

#include <float.h>
#include <string.h>

enum {
    ISOLATION_DEPTH = 48,
    ROOT_ITERATIONS = 100
};

static void binomials(int degree, double *row)
{
    row[0] = 1;
    for (int k = 1; k <= degree; ++k)
        row[k] = row[k - 1] * (degree - k + 1) / k;
}

void ssi_bernstein_add_product(const bernstein *a, const bernstein *b, double factor, bernstein *sum)
{
    double of_a[MOST_TERMS];
    double of_b[MOST_TERMS];
    double of_sum[MOST_TERMS];
    double product[MOST_TERMS];
    const int degree = a->degree + b->degree;
    binomials(a->degree, of_a);
    binomials(b->degree, of_b);
    binomials(degree, of_sum);
    memset(product, 0, (size_t)(degree + 1) * sizeof *product);
    for (int i = 0; i <= a->degree; ++i)
        for (int j = 0; j <= b->degree; ++j)
            product[i + j] += of_a[i] * a->terms[i] * of_b[j] * b->terms[j];
    for (int k = 0; k <= degree; ++k)
        sum->terms[k] += factor * product[k] / of_sum[k];
}

static double evaluate(const bernstein *polynomial, double t, double *slope)
{
    double level[MOST_TERMS];
    memcpy(level, polynomial->terms, (size_t)(polynomial->degree + 1) * sizeof *level);
    for (int degree = polynomial->degree; degree > 1; --degree)
        for (int k = 0; k < degree; ++k)
            level[k] += t * (level[k + 1] - level[k]);
    *slope = polynomial->degree * (level[1] - level[0]);
    return level[0] + t * (level[1] - level[0]);
}

/* Newton's method, kept inside a bracket, for a polynomial that changes sign once. */
static double solve(const bernstein *polynomial, bool rising, double guess)
{
    double low = 0;
    double high = 1;
    double t = guess;
    for (int iteration = 0; iteration < ROOT_ITERATIONS; ++iteration) {
        double slope = 0;
        const double value = evaluate(polynomial, t, &slope);
        *((value < 0) == rising ? &low : &high) = t;
        const double next = t - value / slope;
        if (value == 0 || fabs(next - t) <= 2 * DBL_EPSILON || high - low <= 2 * DBL_EPSILON)
            break;
        t = next > low && next < high ? next : (low + high) / 2;
    }
    return t;
}

typedef struct root_search {
    double noise;
    double *roots;
    int count, room;
    int sign; /* The last that was seen, from the left; 0 before any. */
} root_search;

static int sign_beyond(double value, double noise)
{
    return (value > noise) - (value < -noise);
}

static void record_sign(root_search *search, int sign, double at)
{
    if (sign * search->sign < 0 && search->count < search->room)
        search->roots[search->count++] = at;
    search->sign = sign != 0 ? sign : search->sign;
}

static void isolate(root_search *search, const bernstein *polynomial, double low, double high, int depth)
{
    int first = 0;
    int last = 0;
    int changes = 0;
    for (int k = 0; k <= polynomial->degree; ++k) {
        const int sign = sign_beyond(polynomial->terms[k], search->noise);
        changes += sign * last < 0;
        first = first != 0 ? first : sign;
        last = sign != 0 ? sign : last;
    }
    if (changes < 2 || depth == ISOLATION_DEPTH) {
        record_sign(search, first, low);
        record_sign(search, last,
                    changes == 1 ? low + (high - low) * solve(polynomial, last > 0, 0.5) : high);
        return;
    }
    bernstein left = *polynomial;
    bernstein right = *polynomial;
    for (int round = 1; round <= polynomial->degree; ++round) {
        for (int k = 0; k + round <= polynomial->degree; ++k)
            right.terms[k] = (right.terms[k] + right.terms[k + 1]) / 2;
        left.terms[round] = right.terms[0];
    }
    isolate(search, &left, low, (low + high) / 2, depth + 1);
    isolate(search, &right, (low + high) / 2, high, depth + 1);
}

int ssi_bernstein_crossings(const bernstein *polynomial, double noise, double *roots)
{
    root_search search = {.noise = noise, .room = polynomial->degree};
    search.roots = roots;
    isolate(&search, polynomial, 0, 1, 0);
    return search.count;
}

void ssi_arc_forms(const arc_part *part, vec3 origin, bernstein forms[3])
{
    forms[0].degree = forms[1].degree = forms[2].degree = part->degree;
    for (int k = 0; k <= part->degree; ++k) {
        const vec4 point = homogenise(sub(part_control(part, k), origin), part->points[k].w);
        forms[0].terms[k] = point.x;
        forms[1].terms[k] = point.y;
        forms[2].terms[k] = point.w;
    }
}

static bernstein derivative(const bernstein *polynomial)
{
    bernstein slope;
    slope.degree = polynomial->degree - 1;
    for (int k = 0; k <= slope.degree; ++k)
        slope.terms[k] = polynomial->degree * (polynomial->terms[k + 1] - polynomial->terms[k]);
    return slope;
}

bernstein ssi_bernstein_wronskian(const bernstein *a, const bernstein *b)
{
    const bernstein slopes[2] = {derivative(a), derivative(b)};
    bernstein sum = {.degree = a->degree + b->degree - 1};
    ssi_bernstein_add_product(a, &slopes[1], 1, &sum);
    ssi_bernstein_add_product(&slopes[0], b, -1, &sum);
    return sum;
}

bool ssi_arc_create(arena *memory, const vec4 *points, int degree, arc *curve)
{
    *curve = (arc){degree,
                   ssi_arena_take(memory, (size_t)degree + 1, sizeof(vec4)),
                   {dehomogenise(points[0]), dehomogenise(points[degree])},
                   HUGE_VAL,
                   -HUGE_VAL};
    for (int k = 0; curve->points && k <= degree; ++k) {
        curve->points[k] = points[k];
        curve->left = lesser(curve->left, points[k].x / points[k].w);
        curve->right = greater(curve->right, points[k].x / points[k].w);
    }
    return curve->points != NULL;
}

void ssi_arc_reverse(arc *curve)
{
    for (int k = 0; 2 * k < curve->degree; ++k) {
        const vec4 kept = curve->points[k];
        curve->points[k] = curve->points[curve->degree - k];
        curve->points[curve->degree - k] = kept;
    }
    *curve = (arc){curve->degree, curve->points, {curve->ends[1], curve->ends[0]}, curve->left, curve->right};
}

vec3 ssi_arc_point(const arc *curve, double t)
{
    vec4 point;
    ssi_bezier_isocurve(curve->points, (const int[]){curve->degree, 0}, 0, t, &point);
    return dehomogenise(point);
}

double ssi_arc_parameter(const arc *curve, double level)
{
    const double share = (level - curve->ends[0].y) / (curve->ends[1].y - curve->ends[0].y);
    if (!(share > 0 && share < 1))
        return share >= 1;
    bernstein height;
    height.degree = curve->degree;
    for (int k = 0; k <= curve->degree; ++k)
        height.terms[k] = curve->points[k].y - level * curve->points[k].w;
    return solve(&height, curve->ends[1].y > curve->ends[0].y, share);
}

void ssi_arc_cut(const vec4 *points, int degree, double from, double to, arc_part *part)
{
    vec4 rest[MAX_ORDER];
    part->degree = degree;
    memcpy(part->points, points, (size_t)(degree + 1) * sizeof *points);
    if (to < 1)
        ssi_bezier_split(part->points, (const int[]){degree, 0}, 0, to, part->points, rest);
    if (from > 0 && to > 0)
        ssi_bezier_split(part->points, (const int[]){degree, 0}, 0, lesser(from / to, 1), rest, part->points);
}

void ssi_arc_between(const arc *curve, double low, double high, arc_part *part)
{
    ssi_arc_cut(curve->points, curve->degree, ssi_arc_parameter(curve, low), ssi_arc_parameter(curve, high),
                part);
    part->points[0].y = low * part->points[0].w;
    part->points[curve->degree].y = high * part->points[curve->degree].w;
    /* In a part that rises by little more than the arc's round-off, v would wander up and down. */
    if (high - low <= COORDINATE_NOISE * (fabs(curve->ends[0].y) + fabs(curve->ends[1].y)))
        for (int k = 1; k < curve->degree; ++k)
            part->points[k].y = (low + (high - low) * k / curve->degree) * part->points[k].w;
}

/* Scaling weight k by r^k changes only the parameter. */
void ssi_arc_standardise(arc_part *part, int degree)
{
    vec4 *points = part->points;
    if (points[0].w != 1 || points[part->degree].w != 1) {
        const double ratio = pow(points[0].w / points[part->degree].w, 1.0 / part->degree);
        double factor = ratio / points[0].w;
        for (int k = 1; k < part->degree; ++k) {
            points[k] = scale4(points[k], factor);
            factor *= ratio;
        }
        points[0] = homogenise(part_control(part, 0), 1);
        points[part->degree] = homogenise(part_control(part, part->degree), 1);
    }
    for (; part->degree < degree; ++part->degree) {
        points[part->degree + 1] = points[part->degree];
        for (int k = part->degree; k > 0; --k)
            points[k] = lerp4(points[k], points[k - 1], (double)k / (part->degree + 1));
    }
}
