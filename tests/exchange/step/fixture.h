/* STEP files for tests, written with entities inside each other. Text in braces becomes an instance of its
 * own and is replaced by its number. Equal texts become one instance, so faces share edges and vertices. */
#ifndef SSI_TESTS_EXCHANGE_STEP_FIXTURE_H
#define SSI_TESTS_EXCHANGE_STEP_FIXTURE_H

#include "exchange/step/step.h"
#include "kernel/math/vector.h"
#include "tests/support/scratch.h"

#define POINT(...) "{CARTESIAN_POINT('',(" #__VA_ARGS__ "))}"
#define DIRECTION(...) "{DIRECTION('',(" #__VA_ARGS__ "))}"
#define VERTEX(...) "{VERTEX_POINT(''," POINT(__VA_ARGS__) ")}"
#define FRAME(origin, axis, ref) "{AXIS2_PLACEMENT_3D(''," origin "," axis "," ref ")}"
#define AT(...) FRAME(POINT(__VA_ARGS__), "$", "$")
#define HOME AT(0, 0, 0)
#define LINE(origin, direction, speed) "{LINE(''," origin ",{VECTOR(''," direction "," #speed ")})}"
#define CIRCLE(frame, radius) "{CIRCLE(''," frame "," #radius ")}"
#define TRIMMED(curve, from, to, sense)                                                                      \
    "{TRIMMED_CURVE(''," curve ",(" from "),(" to "),." #sense ".,.UNSPECIFIED.)}"
#define SEGMENT(curve, sense) "{COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,." #sense ".," curve ")}"
#define EDGE(from, to, curve, sense) "{EDGE_CURVE(''," from "," to "," curve ",." #sense ".)}"
#define USE(edge, sense) "{ORIENTED_EDGE('',*,*," edge ",." #sense ".)}"
#define BOUND(uses, sense) "{FACE_BOUND('',{EDGE_LOOP('',(" uses "))},." #sense ".)}"
#define FACE(bounds, surface, sense) "{ADVANCED_FACE('',(" bounds ")," surface ",." #sense ".)}"
#define PLANE(frame) "{PLANE(''," frame ")}"
#define SPHERE(frame, radius) "{SPHERICAL_SURFACE(''," frame "," #radius ")}"
#define SHEET(faces) "{SHELL_BASED_SURFACE_MODEL('',({OPEN_SHELL('',(" faces "))}))}"
#define SHELL(faces) "{CLOSED_SHELL('',(" faces "))}"
#define SOLID(faces) "{MANIFOLD_SOLID_BREP(''," SHELL(faces) ")}"
#define POLE(...) "{FACE_BOUND('',{VERTEX_LOOP(''," VERTEX(__VA_ARGS__) ")},.T.)}"

/* A bound that is a whole circle about the z axis. */
#define RING(radius, z, sense)                                                                               \
    BOUND(USE(EDGE(VERTEX(radius, 0, z), VERTEX(radius, 0, z), CIRCLE(AT(0, 0, z), radius), T), T), sense)
#define DISC(radius, z, sense) FACE(RING(radius, z, sense), PLANE(AT(0, 0, z)), sense)
#define BALL(radius) FACE(POLE(0, 0, radius), SPHERE(HOME, radius), T)

#define SI_LENGTH(prefix) "{(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(" prefix ",.METRE.))}"
#define MILLIMETRE SI_LENGTH(".MILLI.")
#define RADIAN "{(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))}"
#define CONVERTED(kind, factor, base)                                                                        \
    "{(CONVERSION_BASED_UNIT('',{" kind "_MEASURE_WITH_UNIT(" kind "_MEASURE(" #factor ")," base ")}) " kind \
    "_UNIT() NAMED_UNIT(*))}"
#define INCH CONVERTED("LENGTH", 2.54, SI_LENGTH(".CENTI."))
#define DEGREE CONVERTED("PLANE_ANGLE", 0.01745329, RADIAN)
#define CONTEXT(length, angle)                                                                               \
    "{(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((" length "," angle                  \
    ")) REPRESENTATION_CONTEXT('',''))}"

/* The numbers of the instances in braces start here. */
enum {
    FIRST_NESTED_ID = 10000
};

/* A whole file round the statements that a printf format gives. The caller releases it. */
#if defined(__GNUC__)
__attribute__((format(printf, 1, 2)))
#endif
byte_buffer
ssi_fixture_file(const char *format, ...);

/* A file of one representation, in millimetres and degrees. */
byte_buffer ssi_fixture_items(const char *items);

/* These release the file. */
ssi_model *ssi_fixture_read(byte_buffer file);
void ssi_fixture_refuse(byte_buffer file, const char *message);

#define assert_close(actual, expected)                                                                       \
    ck_assert_double_eq_tol(actual, expected, 1e-6 * fmax(1, fabs(expected)))

#endif
