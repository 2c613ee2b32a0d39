#include "tests/modeling/decompose/figures.h"

#include "tests/modeling/decompose/audit.h"

#include <check.h>
#include <string.h>

enum {
    STEPS_PER_SPAN = 48
};

static ssi_spline *begin_curve(drawing *sheet, size_t degree, size_t count)
{
    const size_t index = sheet->count++;
    ck_assert(index < MOST_CURVES && count <= MOST_POINTS);
    sheet->curves[index] = (ssi_spline){2, degree, count, sheet->knots[index], sheet->points[index], NULL};
    return &sheet->curves[index];
}

void draw_segments(drawing *sheet, size_t degree, size_t count, const double *points)
{
    const size_t index = sheet->count;
    (void)begin_curve(sheet, degree, count);
    memcpy(sheet->points[index], points, 2 * count * sizeof *points);
    for (size_t i = 0; i <= count + degree; ++i) {
        const size_t segment = (i == 0 ? 0 : i - 1 - (i == count + degree)) / degree;
        sheet->knots[index][i] = (double)segment;
    }
}

void draw_box(drawing *sheet, double left, double bottom, double right, double top)
{
    draw_segments(sheet, 1, 5,
                  (const double[]){left, bottom, right, bottom, right, top, left, top, left, bottom});
}

void draw_circle(drawing *sheet, double u, double v, double radius, double start)
{
    double points[18];
    for (int k = 0; k < 9; ++k) {
        const double reach = k % 2 ? radius * sqrt(2) : radius;
        points[2 * k] = u + reach * cos(start + (k % 8) * SSI_PI / 4);
        points[2 * k + 1] = v + reach * sin(start + (k % 8) * SSI_PI / 4);
        sheet->weights[sheet->count][k] = k % 2 ? sqrt(0.5) : 1;
    }
    draw_segments(sheet, 2, 9, points);
    sheet->curves[sheet->count - 1].weights = sheet->weights[sheet->count - 1];
}

double next_random(unsigned *seed)
{
    *seed = *seed * 747796405U + 2891336453U;
    return (double)((*seed ^ (*seed >> 15)) * 2246822519U >> 8) / (1 << 24);
}

void draw_blob(drawing *sheet, double u, double v, double radius, unsigned *seed)
{
    const size_t index = sheet->count;
    const size_t degree = 1 + (size_t)(5 * next_random(seed));
    const size_t corners = 8 + (size_t)(8 * next_random(seed));
    const double turn = (next_random(seed) < 0.5 ? 2 : -2) * SSI_PI / (double)corners;
    ssi_spline *curve = begin_curve(sheet, degree, corners + degree);
    curve->weights = next_random(seed) < 0.5 ? sheet->weights[index] : NULL;
    for (size_t i = 0; i < corners; ++i) {
        const double reach = radius * (0.4 + 0.6 * next_random(seed));
        const double weight = 0.5 + 2 * next_random(seed);
        for (size_t k = i; k < curve->count; k += corners) {
            sheet->points[index][2 * k] = u + reach * cos(turn * (double)i);
            sheet->points[index][2 * k + 1] = v + reach * sin(turn * (double)i);
            sheet->weights[index][k] = weight;
        }
    }
    for (size_t i = 0; i <= curve->count + degree; ++i)
        sheet->knots[index][i] = (double)i;
}

double enclosed_area(const ssi_spline *curve)
{
    const double nodes[3] = {0.5 - sqrt(0.15), 0.5, 0.5 + sqrt(0.15)};
    double area = 0;
    for (size_t span = curve->degree; span < curve->count; ++span) {
        const double step = (curve->knots[span + 1] - curve->knots[span]) / STEPS_PER_SPAN;
        for (int i = 0; i < 3 * STEPS_PER_SPAN; ++i) {
            const int whole = i / 3;
            double point[2];
            double tangent[2];
            ssi_spline_evaluate(curve, curve->knots[span] + (whole + nodes[i % 3]) * step, point, tangent);
            area += (i % 3 == 1 ? 8.0 : 5.0) / 18 * step * (point[0] - curve->points[0]) * tangent[1];
        }
    }
    return area;
}

static void assert_form(const ssi_piece *piece)
{
    const ssi_spline *left = &piece->left;
    const ssi_spline *right = &piece->right;
    const size_t last = 2 * left->count - 1;
    const bool alike =
        left->degree == right->degree && left->count == right->count && !left->weights == !right->weights &&
        memcmp(left->knots, right->knots, (left->count + left->degree + 1) * sizeof(double)) == 0;
    const bool level = fabs(left->points[1] - right->points[1]) <= 1e-15 * fabs(left->points[1]) &&
                       fabs(left->points[last] - right->points[last]) <= 1e-15 * fabs(left->points[last]);
    if (!alike || !level || left->knots[0] != 0 || left->knots[left->count] != 1 || audit_piece_folds(piece))
        ck_abort_msg("the piece from (%.17g, %.17g) to (%.17g, %.17g) is malformed or folds", left->points[0],
                     left->points[1], right->points[last - 1], right->points[last]);
}

ssi_decomposition *decompose_drawing(const drawing *sheet)
{
    ssi_decomposition *pieces = NULL;
    ssi_error error;
    ck_assert_msg(ssi_decompose_curves(sheet->curves, sheet->count, NULL, &pieces, &error) == SSI_OK, "%s",
                  error.message);
    size_t next = 0;
    for (size_t tile = 0; tile < ssi_decomposition_tile_count(pieces); ++tile) {
        ck_assert_uint_eq(ssi_decomposition_tile(pieces, tile)->first_piece, next);
        for (size_t k = 0; k < ssi_decomposition_tile(pieces, tile)->piece_count; ++k, ++next) {
            ck_assert_uint_eq(ssi_decomposition_piece(pieces, next)->tile, tile);
            assert_form(ssi_decomposition_piece(pieces, next));
        }
    }
    ck_assert_uint_eq(ssi_decomposition_piece_count(pieces), next);
    return pieces;
}

void assert_area(const ssi_decomposition *pieces, double expected)
{
    ck_assert_double_eq_tol(audit_decomposition(pieces, NULL).area, expected, 1e-7 * expected);
}

/* Whether a rising curve passes to the right of a point that is level with some part of it. */
static bool passes_right(const ssi_spline *curve, double u, double v)
{
    double range[2] = {0, 1};
    double point[2] = {0, 0};
    for (int i = 0; i < 40; ++i) {
        const double middle = (range[0] + range[1]) / 2;
        ssi_spline_evaluate(curve, middle, point, NULL);
        range[point[1] > v] = middle;
    }
    return point[0] > u;
}

int count_covers(const ssi_decomposition *pieces, double u, double v)
{
    int covers = 0;
    for (size_t i = 0; i < ssi_decomposition_piece_count(pieces); ++i) {
        const ssi_piece *piece = ssi_decomposition_piece(pieces, i);
        if (v >= piece->left.points[1] && v < piece->left.points[2 * piece->left.count - 1])
            covers += !passes_right(&piece->left, u, v) && passes_right(&piece->right, u, v);
    }
    return covers;
}

bool curve_encloses(const ssi_spline *curve, double u, double v, double *clearance)
{
    const double low = curve->knots[curve->degree];
    const int steps = STEPS_PER_SPAN * (int)(curve->knots[curve->count] - low);
    bool inside = false;
    double from[2];
    ssi_spline_evaluate(curve, low, from, NULL);
    for (int i = 1; i <= steps; ++i) {
        double to[2];
        ssi_spline_evaluate(curve, low + (double)i / STEPS_PER_SPAN, to, NULL);
        if ((from[1] > v) != (to[1] > v))
            inside ^= from[0] + (v - from[1]) / (to[1] - from[1]) * (to[0] - from[0]) > u;
        const vec3 along = {to[0] - from[0], to[1] - from[1], 0};
        const vec3 out = {u - from[0], v - from[1], 0};
        *clearance =
            lesser(*clearance, distance(out, scale(along, clamp(dot(out, along) / dot(along, along), 0, 1))));
        memcpy(from, to, sizeof from);
    }
    return inside;
}
