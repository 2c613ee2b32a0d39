#include "tests/modeling/decompose/audit.h"

#include "kernel/base/geometry_check.h"

enum {
    RULE_POINTS = 5,
    MOST_HALVINGS = 16,
    JACOBIAN_SAMPLES = 64
};

static const double ACCURACY = 1e-9;

/* The area element at one xi or, with none given, its integral over xi. */
typedef struct integrand {
    const ssi_piece *piece;
    const ssi_surface *surface;
    bool along_xi;
    double eta;
    double noise; /* Of the values. In a sliver it is all that there is. */
} integrand;

static double integrate(const integrand *function, double low, double high);

static double area_element(const ssi_surface *surface, const double uv[2])
{
    double tangents[2][3] = {{1, 0, 0}, {0, 1, 0}};
    if (surface)
        ssi_surface_evaluate(surface, uv[0], uv[1], NULL, tangents[0], tangents[1]);
    return norm(cross(vec3_load(tangents[0]), vec3_load(tangents[1])));
}

/* The Jacobian at one place of a span of some width. Round-off in the control points, at the size of (u, v),
 * moves both of its derivatives. */
typedef struct jacobian {
    double uv[2];
    double value, noise;
} jacobian;

static jacobian jacobian_at(const ssi_piece *piece, double xi, double eta, double width)
{
    jacobian found = {.noise = 0};
    double by_xi[2];
    double by_eta[2];
    ssi_piece_evaluate(piece, xi, eta, found.uv, by_xi, by_eta);
    found.value = by_xi[0] * by_eta[1] - by_xi[1] * by_eta[0];
    for (int d = 0; d < 2; ++d) {
        const double reach = fabs(found.uv[d]) + fabs(by_xi[d]) + fabs(by_eta[d]) * width;
        found.noise += COORDINATE_NOISE * reach *
                       (fabs(by_eta[1 - d]) + (double)piece->left.degree * fabs(by_xi[1 - d]) / width);
    }
    return found;
}

static double value_at(const integrand *function, double at)
{
    if (!function->along_xi)
        return integrate(&(integrand){function->piece, function->surface, true, at, function->noise}, 0, 1);
    const jacobian found = jacobian_at(function->piece, at, function->eta, 1);
    return fabs(found.value) * area_element(function->surface, found.uv);
}

/* Lobatto's rule, just inside the ends. Unlike Gauss's it notices a knot of the surface that lies near one.
 */
static double lobatto(const integrand *function, double low, double high)
{
    static const double nodes[RULE_POINTS] = {1e-10 - 1, -0.6546536707079771, 0, 0.6546536707079771,
                                              1 - 1e-10};
    static const double weights[RULE_POINTS] = {0.1, 49.0 / 90, 32.0 / 45, 49.0 / 90, 0.1};
    double sum = 0;
    for (int k = 0; k < RULE_POINTS; ++k)
        sum += weights[k] * value_at(function, (low + high + nodes[k] * (high - low)) / 2);
    return sum * (high - low) / 2;
}

static double refine(const integrand *function, double low, double high, double whole, double allowed,
                     int halvings)
{
    const double middle = (low + high) / 2;
    const double halves[2] = {lobatto(function, low, middle), lobatto(function, middle, high)};
    if (halvings == MOST_HALVINGS || fabs(halves[0] + halves[1] - whole) <= allowed)
        return halves[0] + halves[1];
    return refine(function, low, middle, halves[0], allowed, halvings + 1) +
           refine(function, middle, high, halves[1], allowed, halvings + 1);
}

static double integrate(const integrand *function, double low, double high)
{
    const double whole = lobatto(function, low, high);
    return refine(function, low, high, whole,
                  (ACCURACY * whole + function->noise * (high - low)) * (function->along_xi ? 0.1 : 1), 0);
}

double audit_piece_area(const ssi_piece *piece, const ssi_surface *surface)
{
    const double *knots = piece->left.knots;
    double area = 0;
    for (size_t span = piece->left.degree; span < piece->left.count; ++span) {
        const double width = knots[span + 1] - knots[span];
        if (!(width > 0))
            continue;
        const jacobian middle = jacobian_at(piece, 0.5, knots[span] + width / 2, width);
        const integrand function = {piece, surface, false, 0,
                                    10 * middle.noise * area_element(surface, middle.uv)};
        area += integrate(&function, knots[span], knots[span + 1]);
    }
    return area;
}

static bool span_folds(const ssi_piece *piece, double low, double high)
{
    for (int i = 0; i < 2 * (JACOBIAN_SAMPLES + 1); ++i) {
        const int step = i / 2;
        const double share = clamp((double)step / JACOBIAN_SAMPLES, 1e-6, 1 - 1e-6);
        const jacobian found = jacobian_at(piece, i % 2, low + share * (high - low), high - low);
        if (!(found.value >= -found.noise))
            return true;
    }
    return false;
}

bool audit_piece_folds(const ssi_piece *piece)
{
    const double *knots = piece->left.knots;
    for (size_t span = piece->left.degree; span < piece->left.count; ++span)
        if (knots[span + 1] > knots[span] && span_folds(piece, knots[span], knots[span + 1]))
            return true;
    return false;
}

cover_audit audit_decomposition(const ssi_decomposition *decomposition, const ssi_surface *surface)
{
    cover_audit audit = {0, 0};
    for (size_t i = 0; i < ssi_decomposition_piece_count(decomposition); ++i) {
        const ssi_piece *piece = ssi_decomposition_piece(decomposition, i);
        audit.area += audit_piece_area(piece, surface);
        audit.folded += audit_piece_folds(piece);
    }
    return audit;
}
