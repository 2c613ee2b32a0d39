#include "tests/decompose/audit.h"

#include "kernel/geometry_check.h"

enum {
    GAUSS_POINTS = 5,
    MOST_HALVINGS = 20,
    JACOBIAN_SAMPLES = 64
};

static const double ACCURACY = 1e-9;

/* The area element at one xi or, with none given, its integral over xi. */
typedef struct integrand {
    const ssi_piece *piece;
    const ssi_surface *surface;
    bool along_xi;
    double eta;
} integrand;

static double integrate(const integrand *function, double low, double high);

static double value_at(const integrand *function, double at)
{
    if (!function->along_xi)
        return integrate(&(integrand){function->piece, function->surface, true, at}, 0, 1);
    double uv[2];
    double by_xi[2];
    double by_eta[2];
    double tangents[2][3] = {{1, 0, 0}, {0, 1, 0}};
    ssi_piece_evaluate(function->piece, at, function->eta, uv, by_xi, by_eta);
    if (function->surface)
        ssi_surface_evaluate(function->surface, uv[0], uv[1], NULL, tangents[0], tangents[1]);
    return fabs(by_xi[0] * by_eta[1] - by_xi[1] * by_eta[0]) *
           norm(cross(vec3_load(tangents[0]), vec3_load(tangents[1])));
}

static double gauss(const integrand *function, double low, double high)
{
    static const double nodes[GAUSS_POINTS] = {-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831,
                                               0.906179845938664};
    static const double weights[GAUSS_POINTS] = {0.23692688505618908, 0.47862867049936647, 128.0 / 225,
                                                 0.47862867049936647, 0.23692688505618908};
    double sum = 0;
    for (int k = 0; k < GAUSS_POINTS; ++k)
        sum += weights[k] * value_at(function, (low + high + nodes[k] * (high - low)) / 2);
    return sum * (high - low) / 2;
}

static double refine(const integrand *function, double low, double high, double whole, double allowed,
                     int halvings)
{
    const double middle = (low + high) / 2;
    const double halves[2] = {gauss(function, low, middle), gauss(function, middle, high)};
    if (halvings == MOST_HALVINGS || fabs(halves[0] + halves[1] - whole) <= allowed)
        return halves[0] + halves[1];
    return refine(function, low, middle, halves[0], allowed, halvings + 1) +
           refine(function, middle, high, halves[1], allowed, halvings + 1);
}

static double integrate(const integrand *function, double low, double high)
{
    const double whole = gauss(function, low, high);
    return refine(function, low, high, whole, ACCURACY * whole * (function->along_xi ? 0.1 : 1), 0);
}

double audit_piece_area(const ssi_piece *piece, const ssi_surface *surface)
{
    const double *knots = piece->left.knots;
    double area = 0;
    for (size_t span = piece->left.degree; span < piece->left.count; ++span)
        if (knots[span + 1] > knots[span])
            area += integrate(&(integrand){piece, surface, false, 0}, knots[span], knots[span + 1]);
    return area;
}

/* Round-off in the control points, at the size of (u, v), moves both derivatives. */
static bool span_folds(const ssi_piece *piece, double low, double high)
{
    for (int i = 0; i < 2 * (JACOBIAN_SAMPLES + 1); ++i) {
        const int step = i / 2;
        const double share = clamp((double)step / JACOBIAN_SAMPLES, 1e-6, 1 - 1e-6);
        double uv[2];
        double by_xi[2];
        double by_eta[2];
        ssi_piece_evaluate(piece, i % 2, low + share * (high - low), uv, by_xi, by_eta);
        double noise = 0;
        for (int d = 0; d < 2; ++d) {
            const double reach = fabs(uv[d]) + fabs(by_xi[d]) + fabs(by_eta[d]) * (high - low);
            noise += COORDINATE_NOISE * reach *
                     (fabs(by_eta[1 - d]) + (double)piece->left.degree * fabs(by_xi[1 - d]) / (high - low));
        }
        if (!(by_xi[0] * by_eta[1] - by_xi[1] * by_eta[0] >= -noise))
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
