/* Every kind of curve, surface and shell, measured against its formula: as read, and after a round trip. */
#include "tests/exchange/step/fixture.h"
#include "tests/support/suites.h"

#include <stdlib.h>

#define PI SSI_PI
#define ROOT2 1.4142135623730951
#define X DIRECTION(1, 0, 0)
#define Y DIRECTION(0, 1, 0)
#define Z DIRECTION(0, 0, 1)
#define ORIGIN POINT(0, 0, 0)

/* The flat face between a curve from (-1, 0) to (1, 0) below the x axis, and that axis. */
#define CHORD USE(EDGE(VERTEX(-1, 0, 0), VERTEX(1, 0, 0), LINE(POINT(5, 0, 0), X, 3), T), F)
#define BOWL(curve, sense)                                                                                   \
    SHEET(FACE(BOUND(USE(EDGE(VERTEX(-1, 0, 0), VERTEX(1, 0, 0), curve, sense), T) "," CHORD, T),            \
               PLANE(HOME), T))
#define VEE POINT(-1, 0, 0) "," POINT(0, -2, 0) "," POINT(1, 0, 0)
#define SPLINE(type, degree, points, rest)                                                                   \
    "{" type "(''," #degree ",(" points "),.UNSPECIFIED.,.F.,.F." rest ")}"
#define POLYLINE(points) "{POLYLINE('',(" points "))}"

/* A flat net of 4 by 2. */
#define NET                                                                                                  \
    "((" POINT(0, 0, 0) "," POINT(0, 2, 0) "),(" POINT(2, 0, 0) "," POINT(2, 2, 0) "),(" POINT(              \
        4, 0, 0) "," POINT(4, 2, 0) "))"
#define PATCH(type, rest) "{" type "('',2,1," NET ",.UNSPECIFIED.,.F.,.F.,.F." rest ")}"
#define SET(elements) "{GEOMETRIC_SET('',(" elements "))}"
#define RECTANGLE(surface, limits) "{RECTANGULAR_TRIMMED_SURFACE(''," surface "," limits ")}"
#define CYLINDER(radius) "{CYLINDRICAL_SURFACE(''," HOME "," #radius ")}"
#define REVOLVED(curve) "{SURFACE_OF_REVOLUTION(''," curve ",{AXIS1_PLACEMENT(''," ORIGIN ",$)})}"
#define EXTRUDED(curve) "{SURFACE_OF_LINEAR_EXTRUSION(''," curve ",{VECTOR(''," Z ",2)})}"
#define MERIDIAN(ring, radius) CIRCLE(FRAME(POINT(ring, 0, 0), DIRECTION(0, -1, 0), X), radius)
#define CAN(wall) SOLID(FACE(RING(2, 0, T) "," RING(2, 3, F), wall, T) "," DISC(2, 0, F) "," DISC(2, 3, T))
#define PCURVE(surface, curve) "{PCURVE(''," surface ",{DEFINITIONAL_REPRESENTATION('',(" curve "),$)})}"
#define FACET(a, b, c) "{FACE('',({FACE_OUTER_BOUND('',{POLY_LOOP('',(" a "," b "," c "))},.T.)}))}"
#define TURNED(kind, element) "{ORIENTED_" kind "('',*," element ",.F.)}"

typedef struct known_shape {
    const char *items;
    double area, volume;
} known_shape;

static const known_shape curves[] = {
    {BOWL(CIRCLE(HOME, 1), T), PI / 2, 0},
    {BOWL(CIRCLE(FRAME(ORIGIN, DIRECTION(0, 0, -1), Y), 1), F), PI / 2, 0},
    {BOWL("{ELLIPSE(''," HOME ",1,3)}", T), 3 * PI / 2, 0},
    {BOWL("{PARABOLA(''," FRAME(POINT(0, -1, 0), Z, Y) ",0.25)}", F), 4.0 / 3, 0},
    /* Cut off by its chord at sinh t = 1: sinh t cosh t - t. */
    {BOWL("{HYPERBOLA(''," FRAME(POINT(0, -1.4142135623730951, 0), Z, Y) ",1,1)}", F),
     ROOT2 - 0.881373587019543, 0},
    {BOWL(POLYLINE(VEE), T), 2, 0},
    {BOWL(SPLINE("BEZIER_CURVE", 2, VEE, ""), T), 4.0 / 3, 0},
    {BOWL(SPLINE("QUASI_UNIFORM_CURVE", 1, VEE, ""), T), 2, 0},
    {BOWL(SPLINE("UNIFORM_CURVE", 2, POINT(-2, 2, 0) "," POINT(0, -2, 0) "," POINT(2, 2, 0), ""), T), 4.0 / 3,
     0},
    {BOWL(SPLINE("B_SPLINE_CURVE_WITH_KNOTS", 2, VEE, ",(3,3),(-4,7),.UNSPECIFIED."), T), 4.0 / 3, 0},
    /* A quarter of a circle of radius root 2. */
    {BOWL("{(BEZIER_CURVE() BOUNDED_CURVE() B_SPLINE_CURVE(2,(" POINT(-1, 0, 0) "," POINT(0, -1, 0) "," POINT(
              1, 0, 0) "),.CIRCULAR_ARC.,.F.,.F.) CURVE() RATIONAL_B_SPLINE_CURVE((1,0.7071067811865476,1)) "
                       "REPRESENTATION_ITEM(''))}",
          T),
     PI / 2 - 1, 0},
    {BOWL(TRIMMED(CIRCLE(HOME, 1), "PARAMETER_VALUE(0)", "PARAMETER_VALUE(180)", F), F), PI / 2, 0},
    {BOWL("{SURFACE_CURVE(''," CIRCLE(HOME, 1) ",(" PLANE(HOME) "),.CURVE_3D.)}", T), PI / 2, 0},
    {BOWL("{COMPOSITE_CURVE('',(" SEGMENT(TRIMMED(CIRCLE(HOME, 1), "270", POINT(-1, 0, 0), F), F) "," SEGMENT(
              TRIMMED(LINE(POINT(0, -1, 0), DIRECTION(1, 1, 0), 1.4142135623730951), "0", "1", T),
              T) "),.F.)}",
          T),
     PI / 4 + 0.5, 0},
    {BOWL(PCURVE(PLANE(HOME), POLYLINE(POINT(-1, 0) "," POINT(0, -2) "," POINT(1, 0))), T), 2, 0},
};

static const known_shape surfaces[] = {
    {SET(PATCH("BEZIER_SURFACE", "") "," PLANE(HOME) "," ORIGIN), 8, 0},
    {SET(PATCH("QUASI_UNIFORM_SURFACE", "")), 8, 0},
    {SET(PATCH("UNIFORM_SURFACE", "")), 4, 0},
    {SET(REVOLVED(POLYLINE(POINT(2, 0, 0) "," POINT(2, 0, 3))) "," REVOLVED(LINE(POINT(1, 0, 0), Z, 1))),
     12 * PI, 0},
    {SET(REVOLVED(TRIMMED(MERIDIAN(0, 2), "90", "0", F))), 8 * PI, 0},
    {SET(RECTANGLE(PATCH("B_SPLINE_SURFACE_WITH_KNOTS", ",(3,3),(2,2),(0,8),(0,1),.UNSPECIFIED."),
                   "6,2,0,0.5,.F.,.T.")),
     2, 0},
    {SET(RECTANGLE(PLANE(HOME), "1,4,-1,1,.T.,.T.")), 6, 0},
    {SET(RECTANGLE(CYLINDER(2), "315,45,0,3,.T.,.T.")), 3 * PI, 0},
    {SET(RECTANGLE(CYLINDER(2), "315,45,0,3,.F.,.T.")), 9 * PI, 0},
    {SET(RECTANGLE("{CONICAL_SURFACE(''," HOME ",1,45)}", "0,360,-4,-2,.T.,.T.")), 8 * PI *ROOT2, 0},
    {SET(RECTANGLE("{CONICAL_SURFACE(''," HOME ",3,-45)}", "0,90,0,2,.T.,.T.")), 2 * PI *ROOT2, 0},
    {SET(RECTANGLE(EXTRUDED(CIRCLE(HOME, 2)), "0,90,0,3,.T.,.T.")), 6 * PI, 0},
    {SET(RECTANGLE(REVOLVED(LINE(POINT(2, 0, 0), Z, 2)), "0,90,0,3,.T.,.T.")), 6 * PI, 0},
    {SET("{OFFSET_SURFACE(''," RECTANGLE(CYLINDER(2), "90,0,0,3,.F.,.T.") ",0.5,.F.)}"), 2.25 * PI, 0},
    {SET("{OFFSET_SURFACE(''," PATCH("BEZIER_SURFACE", "") ",0.5,.F.)}"), 8, 0},
    {SET("{CURVE_BOUNDED_SURFACE(''," PLANE(HOME) ",({OUTER_BOUNDARY_CURVE('',(" SEGMENT(
         CIRCLE(HOME, 2), T) "),.F.)},{BOUNDARY_CURVE('',(" SEGMENT(CIRCLE(HOME, 1), F) "),.F.)}),.F.)}"),
     3 * PI, 0},
    {SET("{CURVE_BOUNDED_SURFACE(''," RECTANGLE(
         CYLINDER(2),
         "0,180,0,3,.T.,.T.") ",({BOUNDARY_CURVE('',(" SEGMENT(PCURVE(CYLINDER(2),
                                                                      POLYLINE(POINT(45, 1) "," POINT(
                                                                          45, 2) "," POINT(135,
                                                                                           1) "," POINT(45,
                                                                                                        1))),
                                                               T) "),.F.)}),.T.)}"),
     5.5 * PI, 0},
    {SHEET(FACE(RING(2, 0, T), SPHERE(HOME, 2), T) "," FACE(RING(4, 3, F), SPHERE(HOME, 5), T)), 88 * PI, 0},
    /* Of x^2 - z^2 = 1: pi (z sqrt(1 + 2 z^2) + asinh(z root 2) / root 2). */
    {SHEET(FACE(RING(1, 0, T) "," RING(1.25, 0.75, F),
                REVOLVED("{HYPERBOLA(''," FRAME(ORIGIN, DIRECTION(0, -1, 0), X) ",1,1)}"), T)),
     1.7464035971477747 * PI, 0},
};

static const known_shape solids[] = {
    {SOLID(BALL(2)), 16 * PI, 32 * PI / 3},
    {CAN(CYLINDER(2)), 20 * PI, 12 * PI},
    {CAN(EXTRUDED(CIRCLE(HOME, 2))), 20 * PI, 12 * PI},
    {CAN(REVOLVED(LINE(POINT(2, 0, 7), Z, 1))), 20 * PI, 12 * PI},
    {CAN("{OFFSET_SURFACE(''," CYLINDER(3) ",-1,.F.)}"), 20 * PI, 12 * PI},
    {CAN(RECTANGLE(CYLINDER(2), "360,0,9,-9,.F.,.F.")), 20 * PI, 12 * PI},
    {SOLID(FACE(RING(2, 2, F) "," POLE(0, 0, 0), "{CONICAL_SURFACE(''," HOME ",0,45)}", T) "," DISC(2, 2, T)),
     4 * PI *(1 + ROOT2), 8 * PI / 3},
    {SOLID(FACE(POLE(4, 0, 0), "{TOROIDAL_SURFACE(''," HOME ",3,1)}", T)), 12 * PI *PI, 6 * PI *PI},
    {SOLID(FACE(POLE(4, 0, 0), REVOLVED(MERIDIAN(3, 1)), T)), 12 * PI *PI, 6 * PI *PI},
    /* Half of each sheet of the torus with R = 1 and r = 2, by Pappus's rules. */
    {SOLID(FACE(RING(3, 0, T), "{DEGENERATE_TOROIDAL_SURFACE(''," HOME ",1,2,.T.)}", T) "," DISC(3, 0, F)),
     9 * PI + 4 * PI *(2 * PI / 3 + 1.7320508075688772), PI *(8 * PI / 3 + 5.196152422706632)},
    {SOLID(FACE(RING(1, 0, T), "{DEGENERATE_TOROIDAL_SURFACE(''," HOME ",1,2,.F.)}", T) "," DISC(1, 0, F)),
     PI + 4 * PI *(1.7320508075688772 - PI / 3), PI *(5.196152422706632 - 4 * PI / 3)},
    {SOLID(FACE(RING(1, 0, T), "{TOROIDAL_SURFACE(''," HOME ",-1,2)}", T) "," DISC(1, 0, F)),
     PI + 4 * PI *(1.7320508075688772 - PI / 3), PI *(5.196152422706632 - 4 * PI / 3)},
    {SOLID(FACE(RING(2, 0, T), SPHERE(HOME, 2), T) "," TURNED("FACE", DISC(2, 0, T))), 12 * PI, 16 * PI / 3},
    {"{BREP_WITH_VOIDS(''," SHELL(BALL(2)) ",(" TURNED("CLOSED_SHELL", SHELL(BALL(1))) "))}", 20 * PI,
     28 * PI / 3},
    {"{BREP_WITH_VOIDS(''," SHELL(BALL(3)) ",(" TURNED(
         "CLOSED_SHELL", SHELL(FACE(RING(2, 0, T), SPHERE(HOME, 2), T) "," DISC(2, 0, F))) "))}",
     48 * PI, 92 * PI / 3},
    {"{FACETED_BREP(''," SHELL(FACET(ORIGIN, POINT(0, 1, 0), POINT(1, 0, 0)) "," FACET(
         ORIGIN, POINT(1, 0, 0), POINT(0, 0, 1)) "," FACET(ORIGIN, POINT(0, 0, 1),
                                                           POINT(0, 1, 0)) "," FACET(POINT(1, 0, 0),
                                                                                     POINT(0, 1, 0),
                                                                                     POINT(0, 0, 1))) ")}",
     1.5 + 0.8660254037844386, 1.0 / 6},
};

static ssi_model *round_trip(const ssi_model *model)
{
    byte_buffer file = {0};
    ssi_step_write(&(step_contents){.model = model}, &file);
    ck_assert(!file.failed);
    return ssi_fixture_read(file);
}

static void check_shape(const known_shape *shape)
{
    ssi_model *models[2] = {ssi_fixture_read(ssi_fixture_items(shape->items))};
    models[1] = round_trip(models[0]);
    ck_assert_uint_eq(ssi_model_face_count(models[1]), ssi_model_face_count(models[0]));
    for (int i = 0; i < 2; ++i) {
        assert_close(ssi_model_area(models[i]), shape->area);
        assert_close(ssi_model_volume(models[i]), shape->volume);
        ssi_model_free(models[i]);
    }
}

START_TEST(reads_and_writes_curves)
{
    check_shape(&curves[_i]);
}
END_TEST

START_TEST(reads_and_writes_surfaces)
{
    check_shape(&surfaces[_i]);
}
END_TEST

START_TEST(reads_and_writes_solids)
{
    check_shape(&solids[_i]);
}
END_TEST

START_TEST(keeps_exact_types_and_names)
{
    ssi_model *model = ssi_fixture_read(ssi_fixture_items("{MANIFOLD_SOLID_BREP('K\\X\\F6nig''s'," SHELL(
        FACE(RING(2, 0, T), SPHERE(HOME, 2), T) "," DISC(2, 0, F)) ")}"));
    ssi_model *again = round_trip(model);
    ck_assert_str_eq(ssi_model_solid(again, 0)->name, "K\u00F6nig's");
    const ssi_definition *dome = ssi_model_face(again, 0)->definition;
    ck_assert(dome->type == SSI_DEFINITION_ANALYTIC && dome->analytic.type == SSI_SPHERE);
    const ssi_edge *rim = ssi_model_edge(again, ssi_model_face(again, 1)->loops[0].coedges[0].edge);
    ck_assert(rim->shape && rim->shape->type == SSI_SHAPE_CIRCLE && rim->shape->radius == 2);
    ssi_model_free(model);
    ssi_model_free(again);
}
END_TEST

START_TEST(starts_a_loop_after_its_pole)
{
    ssi_model *dome = ssi_fixture_read(ssi_fixture_items(SHEET(FACE(RING(2, 0, T), SPHERE(HOME, 2), T))));
    byte_buffer file = {0};
    ssi_step_write(&(step_contents){.model = dome}, &file);
    size_t edges[3];
    const char *at = file.bytes;
    for (int i = 0; i < COUNT_OF(edges); ++i) {
        at = strstr(at + 1, "*,*,#");
        ck_assert_ptr_nonnull(at);
        edges[i] = strtoul(at + strlen("*,*,#"), NULL, 10);
    }
    ck_assert(edges[0] == edges[2] && edges[0] != edges[1]);
    ssi_buffer_release(&file);
    ssi_model_free(dome);
}
END_TEST

START_TEST(writes_free_curves_and_points)
{
    const double knots[] = {0, 0, 1, 1}, points[] = {0.1, 1e-30, -0.0, 1e22, 1.0 / 3, 2};
    const ssi_spline segment = {3, 1, 2, knots, points, NULL};
    const ssi_shape arc = {SSI_SHAPE_CIRCLE, {0, 0, 0}, {0, 0, 1}, {1, 0, 0}, 2, 2, {0.5, 3}};
    const step_wire wires[] = {
        {"a", &segment, NULL, NULL}, {"b", &segment, &arc, NULL}, {"c", NULL, NULL, points}};
    byte_buffer file = {0};
    ssi_step_write(&(step_contents){.wires = wires, .wire_count = 3, .tolerance = 1e-5}, &file);
    assert_contains(file.bytes, "CARTESIAN_POINT('',(1.E+22,0.33333333333333331,2.));");
    assert_contains(file.bytes, "B_SPLINE_CURVE_WITH_KNOTS('a',1,");
    assert_contains(file.bytes, "(PARAMETER_VALUE(0.5)),(PARAMETER_VALUE(3.))");
    assert_contains(file.bytes, "CARTESIAN_POINT('c',(0.1,1.E-30,0.));");
    assert_contains(file.bytes, "LENGTH_MEASURE(1.E-05)");
    ssi_fixture_refuse(file, "the file holds no faces");
}
END_TEST

Suite *shapes_suite(void)
{
    Suite *suite = suite_create("shapes");
    TCase *tests = ssi_scratch_case(suite, "shapes");
    tcase_add_loop_test(tests, reads_and_writes_curves, 0, COUNT_OF(curves));
    tcase_add_loop_test(tests, reads_and_writes_surfaces, 0, COUNT_OF(surfaces));
    tcase_add_loop_test(tests, reads_and_writes_solids, 0, COUNT_OF(solids));
    tcase_add_test(tests, keeps_exact_types_and_names);
    tcase_add_test(tests, starts_a_loop_after_its_pole);
    tcase_add_test(tests, writes_free_curves_and_points);
    return suite;
}
