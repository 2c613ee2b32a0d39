#include "kernel/math/predicates.h"

#include "kernel/math/exact.h"

static bool repeats_position(const double a[3], const double b[3], const double c[3])
{
    return same_position(a, b) || same_position(b, c) || same_position(c, a);
}

int ssi_side_exactly(const side_test *plane, const double point[3])
{
    const double *const *corner = plane->corner;
    if (repeats_position(corner[1], corner[2], point))
        return 0;
    exact normal[3], offset[3], height;
    ssi_exact_normal(normal, corner[0], corner[1], corner[2]);
    for (int k = 0; k < 3; ++k)
        ssi_exact_set_difference(&offset[k], point[k], corner[0][k]);
    ssi_exact_dot(&height, normal, offset);
    return height.sign;
}

int ssi_orient_3d(const double a[3], const double b[3], const double c[3], const double d[3])
{
    const side_test plane = side_test_of(a, b, c);
    return side_of(&plane, d);
}

int ssi_orient_2d(const double a[3], const double b[3], const double c[3], int axis)
{
    const int x = after(axis), y = before(axis);
    const double left = (b[x] - a[x]) * (c[y] - a[y]), right = (b[y] - a[y]) * (c[x] - a[x]);
    if (sign_is_sure(left - right, PREDICATE_ROUND_OFF * (fabs(left) + fabs(right))))
        return sign_of(left - right);
    if (b[x] == c[x] && b[y] == c[y])
        return 0;
    exact bx, by, cx, cy;
    ssi_exact_set_difference(&bx, b[x], a[x]);
    ssi_exact_set_difference(&by, b[y], a[y]);
    ssi_exact_set_difference(&cx, c[x], a[x]);
    ssi_exact_set_difference(&cy, c[y], a[y]);
    ssi_exact_minor(&bx, &bx, &cy, &by, &cx);
    return bx.sign;
}

int ssi_side_of_equation(const double plane[4], const double point[3])
{
    const vec3 normal = vec3_load(plane), at = vec3_load(point);
    const double height = dot(normal, at) + plane[3];
    if (sign_is_sure(height,
                     PREDICATE_ROUND_OFF * (dot(magnitudes(normal), magnitudes(at)) + fabs(plane[3]))))
        return sign_of(height);
    exact sum, coefficient, term;
    ssi_exact_set(&sum, plane[3]);
    for (int k = 0; k < 3; ++k) {
        ssi_exact_set(&coefficient, plane[k]);
        ssi_exact_set(&term, point[k]);
        ssi_exact_multiply(&term, &term, &coefficient);
        ssi_exact_add(&sum, &sum, &term);
    }
    return sum.sign;
}

facing ssi_facing_of(const double a[3], const double b[3], const double c[3])
{
    facing view = {.axis = dominant_axis(triangle_normal(a, b, c))};
    for (int tried = 0; tried < 3; ++tried, view.axis = after(view.axis)) {
        view.sign = ssi_orient_2d(a, b, c, view.axis);
        if (view.sign != 0)
            break;
    }
    return view;
}
