#include "fitting/shape.h"
#include "kernel/math/vector.h"
#include "tests/support/suites.h"

enum {
    MAX_SPANS = 200
};

/* centre + a x cos t + b y sin t + pitch z t, or with cosh and sinh, in a frame that is not aligned. */
typedef struct conic {
    double a, b, from, to;
    int spans;
    double shift, pitch;
    bool hyperbolic;
} conic;

typedef struct quintic {
    size_t count;
    double knots[5 * MAX_SPANS + 7];
    double points[3 * (5 * MAX_SPANS + 1)];
} quintic;

static const double TOLERANCE = 1e-6;

static vec3 turned(double x, double y, double z)
{
    return (vec3){(2 * x + 3 * y + 6 * z) / 7, (3 * x - 6 * y + 2 * z) / 7, (6 * x + 2 * y - 3 * z) / 7};
}

static void conic_jet(const conic *form, double t, vec3 jet[3])
{
    const double c = form->hyperbolic ? cosh(t) : cos(t);
    const double s = form->hyperbolic ? sinh(t) : sin(t);
    const double sign = form->hyperbolic ? 1 : -1;
    jet[0] = turned(form->shift + form->a * c, form->b * s, form->pitch * t);
    jet[1] = turned(sign * form->a * s, form->b * c, form->pitch);
    jet[2] = turned(sign * form->a * c, sign * form->b * s, 0);
}

/* Hermite spans, with knots of multiplicity 5, or 3 if `smooth`. */
static ssi_spline fit_conic(const conic *form, bool smooth, quintic *curve)
{
    const double h = (form->to - form->from) / form->spans;
    const int multiplicity = smooth ? 3 : 5;
    const int count = 6 + multiplicity * (form->spans - 1);
    for (int k = 0; k < count + 6; ++k) {
        const int knot = k < 6 ? 0 : 1 + (k - 6) / multiplicity;
        curve->knots[k] = lesser(knot, form->spans);
    }
    /* A control point's middle knot occurs thrice among its five, so its blossom needs only that jet. */
    for (int k = 0; k < count; ++k) {
        const double *knots = curve->knots + k + 1;
        vec3 jet[3];
        conic_jet(form, form->from + h * knots[2], jet);
        double sum = 0;
        double pairs = 0;
        for (int j = 0; j < 5; ++j) {
            pairs += sum * h * (knots[j] - knots[2]);
            sum += h * (knots[j] - knots[2]);
        }
        vec3_store(add_scaled(add_scaled(jet[0], sum / 5, jet[1]), pairs / 20, jet[2]),
                   curve->points + 3 * k);
    }
    return (ssi_spline){3, 5, (size_t)count, curve->knots, curve->points, NULL};
}

static vec3 shape_point(const ssi_shape *shape, double s)
{
    const vec3 origin = vec3_load(shape->origin);
    const vec3 axis = vec3_load(shape->axis);
    const vec3 ref = vec3_load(shape->ref);
    if (shape->type == SSI_SHAPE_LINE)
        return add_scaled(origin, s, axis);
    return add_scaled(add_scaled(origin, shape->radius * cos(s), ref), shape->minor_radius * sin(s),
                      cross(axis, ref));
}

static ssi_shape_type type_of(conic form)
{
    quintic curve;
    const ssi_spline spline = fit_conic(&form, true, &curve);
    return ssi_recognise_shape(&spline, TOLERANCE).type;
}

static const conic CONICS[] = {{1, 1, 0, 2 * SSI_PI, 16, 0, 0, false},
                               {1, 1, 1, 1 - 2 * SSI_PI, 200, 5000, 0, false},
                               {1, 1, 0.5, 0.52, 1, 5000, 0, false},
                               {1, 1, 0, 0.5, 1, 0, 0, false},
                               {1, 1, 0, 6.2, 13, 0, 0, false},
                               {300, 300, 2, 4, 12, 0, 0, false},
                               {2, 1, 0.3, 0.3 + 2 * SSI_PI, 20, 0, 0, false},
                               {1, 3, 4, 1, 9, 5000, 0, false},
                               {20, 1, 0, 2 * SSI_PI, 40, 0, 0, false},
                               {2, 1, 0.2, 1.4, 3, 0, 0, false},
                               {1.0001, 1, 0, 5, 17, 0, 0, false}};

START_TEST(conics_are_recovered_with_their_range)
{
    const conic *form = &CONICS[_i / 2];
    quintic curve;
    const ssi_spline spline = fit_conic(form, _i % 2, &curve);
    const ssi_shape shape = ssi_recognise_shape(&spline, TOLERANCE);
    ck_assert_int_eq(shape.type, form->a == form->b ? SSI_SHAPE_CIRCLE : SSI_SHAPE_ELLIPSE);
    ck_assert_double_eq_tol(shape.radius, greater(form->a, form->b), 1e-3);
    ck_assert_double_eq_tol(shape.minor_radius, lesser(form->a, form->b), 1e-3);
    ck_assert_double_eq_tol(shape.range[1] - shape.range[0], fabs(form->to - form->from), 1e-3);
    for (int k = 0; k <= 50; ++k) {
        vec3 jet[3];
        conic_jet(form, form->from + (form->to - form->from) * k / 50, jet);
        const vec3 point = shape_point(&shape, shape.range[0] + (shape.range[1] - shape.range[0]) * k / 50);
        ck_assert_double_le(norm(cross(sub(point, jet[0]), unit(jet[1]))), TOLERANCE);
        ck_assert_double_le(distance(point, jet[0]), k % 50 ? 1e-4 : TOLERANCE);
    }
}
END_TEST

START_TEST(rational_circle_spans_a_full_turn)
{
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 3};
    const double r = sqrt(3);
    const double points[] = {0, -1, 0, r, -1, 0, r / 2, 0.5, 0, 0, 2, 0, -r / 2, 0.5, 0, -r, -1, 0, 0, -1, 0};
    const double weights[] = {1, 0.5, 1, 0.5, 1, 0.5, 1};
    const ssi_shape shape = ssi_recognise_shape(&(ssi_spline){3, 2, 7, knots, points, weights}, 1e-11);
    ck_assert_int_eq(shape.type, SSI_SHAPE_CIRCLE);
    ck_assert_double_eq_tol(shape.radius, 1, 1e-14);
    ck_assert_double_eq_tol(shape.axis[2], 1, 1e-14);
    ck_assert_double_eq(shape.range[1] - shape.range[0], 2 * SSI_PI);
}
END_TEST

START_TEST(line_holds_only_within_the_tolerance)
{
    const double knots[] = {0, 0, 0, 1, 1, 1};
    /* The parabola rises half as far as its middle control point. */
    double points[] = {1, 0, 0, 2, 1.9 * TOLERANCE, 0, 4, 0, 0};
    const ssi_spline spline = {3, 2, 3, knots, points, NULL};
    const ssi_shape shape = ssi_recognise_shape(&spline, TOLERANCE);
    ck_assert_int_eq(shape.type, SSI_SHAPE_LINE);
    ck_assert_double_le(distance(shape_point(&shape, shape.range[0]), vec3_load(points)), 1e-15);
    ck_assert_double_le(distance(shape_point(&shape, shape.range[1]), vec3_load(points + 6)), 1e-15);
    points[4] = 2.1 * TOLERANCE;
    ck_assert_int_eq(ssi_recognise_shape(&spline, TOLERANCE).type, SSI_SHAPE_NONE);
    points[4] = 0;
    points[3] = 6; /* It passes its end and turns back. */
    ck_assert_int_eq(ssi_recognise_shape(&spline, TOLERANCE).type, SSI_SHAPE_NONE);
    points[3] = points[6] = 1;
    ck_assert_int_eq(ssi_recognise_shape(&spline, TOLERANCE).type, SSI_SHAPE_NONE);
}
END_TEST

START_TEST(other_curves_are_refused)
{
    ck_assert_int_eq(type_of((conic){1, 1, -1, 1, 10, 0, 0, true}), SSI_SHAPE_NONE);
    ck_assert_int_eq(type_of((conic){1, 1, 0.5, 0.6, 1, 0, 0, true}), SSI_SHAPE_NONE);
    ck_assert_int_eq(type_of((conic){1, 1, 0, 6, 20, 0, 1e-5, false}), SSI_SHAPE_NONE);
    ck_assert_int_eq(type_of((conic){1, 1, 0, 8, 30, 0, 0, false}), SSI_SHAPE_NONE);
    const double knots[] = {0, 0, 0, 1, 1, 1};
    for (int k = 1; k < 40; ++k) {
        const double parabola[] = {0, 0, 0, 1, 0.1 * k, 0, 3, 0.3, 0.7};
        ck_assert_int_eq(ssi_recognise_shape(&(ssi_spline){3, 2, 3, knots, parabola, NULL}, TOLERANCE).type,
                         SSI_SHAPE_NONE);
    }
}
END_TEST

START_TEST(bump_between_samples_is_seen)
{
    const conic forms[] = {{1, 1, 0, 5, 40, 0, 0, false}, {2, 1, 0, 5, 40, 0, 0, false}};
    for (int which = 0; which < 4; ++which)
        for (int span = 0; span < 40; ++span) {
            quintic curve;
            const ssi_spline spline = fit_conic(&forms[which / 2], false, &curve);
            vec3 jet[3];
            conic_jet(&forms[which / 2], (span + 0.4) / 8, jet);
            const vec3 axis = turned(0, 0, 1);
            const vec3 away = which % 2 ? axis : cross(axis, unit(jet[1]));
            /* The curve follows this control point by at most 0.3456 of its move. */
            double *point = curve.points + 3 * (5 * span + 2);
            vec3_store(add_scaled(vec3_load(point), 2.5 * TOLERANCE, away), point);
            ck_assert_int_ne(ssi_recognise_shape(&spline, TOLERANCE).type, SSI_SHAPE_NONE);
            vec3_store(add_scaled(vec3_load(point), 0.6 * TOLERANCE, away), point);
            ck_assert_int_eq(ssi_recognise_shape(&spline, TOLERANCE).type, SSI_SHAPE_NONE);
        }
}
END_TEST

Suite *shape_suite(void)
{
    TCase *tests = tcase_create("shape");
    tcase_add_loop_test(tests, conics_are_recovered_with_their_range, 0, 2 * sizeof CONICS / sizeof *CONICS);
    tcase_add_test(tests, rational_circle_spans_a_full_turn);
    tcase_add_test(tests, line_holds_only_within_the_tolerance);
    tcase_add_test(tests, other_curves_are_refused);
    tcase_add_test(tests, bump_between_samples_is_seen);
    Suite *suite = suite_create("shape");
    suite_add_tcase(suite, tests);
    return suite;
}
