/* Planes, cylinders, cones, spheres and tori that are written as free-form surfaces. Converters keep their
 * circles as parameter lines, so one such line gives the axis and a line across it the profile. */
#include "modeling/edit/carrier.h"
#include "modeling/edit/shapes.h"

/* Of the tolerance: how far the analytic surface may lie from the given one. */
static const double EXACT_SHARE = 0.25;

/* Far apart, whether a parameter line is open or closed, and clear of poles. */
static const double SHARES[3] = {0.125, 0.5, 0.8};

static void line_points(const ssi_face *face, int along, double across, vec3 points[3])
{
    for (int i = 0; i < 3; ++i) {
        double uv[2];
        for (int d = 0; d < 2; ++d)
            uv[d] = face->domain[d][0] +
                    (d == along ? SHARES[i] : across) * (face->domain[d][1] - face->domain[d][0]);
        points[i] = ssi_face_jet(face, uv, 0).point;
    }
}

static bool holds_patch(const ssi_face *face, const ssi_surface *patches, const int span[2],
                        const carrier *exact)
{
    double box[2][2];
    int steps[2];
    for (int d = 0; d < 2; ++d) {
        box[d][0] = greater(patches->axes[d].joints[span[d]].at, face->domain[d][0]);
        box[d][1] = lesser(patches->axes[d].joints[span[d] + 1].at, face->domain[d][1]);
        steps[d] = 2 * patches->axes[d].degree;
        if (box[d][0] >= box[d][1])
            return true;
    }
    for (int i = 0; i <= steps[0]; ++i)
        for (int k = 0; k <= steps[1]; ++k) {
            const double uv[2] = {box[0][0] + (box[0][1] - box[0][0]) * i / steps[0],
                                  box[1][0] + (box[1][1] - box[1][0]) * k / steps[1]};
            carrier_foot foot = {0};
            if (!ssi_carrier_foot(exact, ssi_face_jet(face, uv, 0).point, &foot) ||
                !(fabs(foot.height) <= exact->tolerance))
                return false;
        }
    return true;
}

static bool holds_face(const ssi_face *face, const ssi_analytic *analytic, vec3 on, double allowed)
{
    analytic_form form;
    if (ssi_analytic_read(analytic, &form, NULL) != SSI_OK)
        return false;
    const ssi_definition definition = {SSI_DEFINITION_ANALYTIC, .analytic = *analytic};
    const carrier exact = ssi_carrier_of_analytic(&definition, on, form.frame.z, allowed);
    double margin = 0;
    const ssi_surface *patches = ssi_surface_bounding_patches(face->surface, &margin);
    for (int i = 0; i < patches->axes[0].spans; ++i)
        for (int k = 0; k < patches->axes[1].spans; ++k)
            if (!holds_patch(face, patches, (const int[]){i, k}, &exact))
                return false;
    return true;
}

/* The profile's points are (distance from the axis, height above the centre, 0). */
static ssi_analytic turn_profile(vec3 centre, vec3 axis, vec3 ref, const vec3 profile[3], double allowed)
{
    const vec3 chord = sub(profile[2], profile[0]);
    if (norm(cross(unit(chord), sub(profile[1], profile[0]))) <= allowed) {
        const bool upright = fabs(chord.x) <= allowed / 2;
        ssi_analytic ruled =
            analytic_at(upright ? SSI_CYLINDER : SSI_CONE, add_scaled(centre, profile[1].y, axis), axis, ref);
        ruled.radius = profile[1].x;
        ruled.half_angle = upright ? 0 : atan(chord.x / chord.y);
        return ruled;
    }
    vec3 normal;
    const vec3 middle = circle_centre(profile, &normal);
    const bool ball = fabs(middle.x) <= allowed;
    ssi_analytic round =
        analytic_at(ball ? SSI_SPHERE : SSI_TORUS, add_scaled(centre, middle.y, axis), axis, ref);
    round.radius = ball ? distance((vec3){0, middle.y, 0}, profile[1]) : fabs(middle.x);
    round.minor_radius = ball ? 0 : distance(middle, profile[1]);
    return round;
}

bool ssi_recognise_surface(const ssi_face *face, double tolerance, ssi_analytic *analytic)
{
    const double allowed = EXACT_SHARE * tolerance;
    vec3 lines[2][3];
    for (int d = 0; d < 2; ++d)
        line_points(face, d, SHARES[1], lines[d]);
    const vec3 on = lines[0][1];
    const vec3 ref = unit(sub(lines[0][2], lines[0][0]));
    const double uv[2] = {(face->domain[0][0] + face->domain[0][1]) / 2,
                          (face->domain[1][0] + face->domain[1][1]) / 2};
    *analytic = analytic_at(SSI_PLANE, on, ssi_face_normal(face, uv), ref);
    if (holds_face(face, analytic, on, allowed))
        return true;
    for (int d = 0; d < 2; ++d) {
        vec3 axis;
        const vec3 centre = circle_centre(lines[d], &axis);
        vec3 profile[3];
        for (int i = 0; i < 3; ++i) {
            const vec3 arm = sub(lines[!d][i], centre);
            profile[i] = (vec3){norm(cross(arm, axis)), dot(arm, axis), 0};
        }
        *analytic = turn_profile(centre, axis, sub(centre, on), profile, allowed);
        /* The circle through three points of a line is as large as round-off makes it, and proves nothing. */
        const bool curved =
            norm(cross(unit(sub(lines[d][2], lines[d][0])), sub(lines[d][1], lines[d][0]))) > tolerance;
        if (curved && holds_face(face, analytic, on, allowed))
            return true;
    }
    return false;
}
