/* Short ways to describe faces to a builder, and a check of all that a finished model promises. */
#ifndef SSI_TESTS_KERNEL_BREP_WORKSHOP_H
#define SSI_TESTS_KERNEL_BREP_WORKSHOP_H

#include "kernel/brep/model.h"
#include "ssi/builder.h"

#define PI SSI_PI
#define X_AXIS ((vec3){1, 0, 0})
#define Y_AXIS ((vec3){0, 1, 0})
#define Z_AXIS ((vec3){0, 0, 1})
#define ORIGIN ((vec3){0, 0, 0})

/* A loop, as in LOOP(along(a), against(b)); and the loops of a face, as in LOOPS(LOOP(...), LOOP(...)). */
#define COUNT_OF(type, ...) (sizeof((const type[]){__VA_ARGS__}) / sizeof(type))
#define LOOP(...)                                                                                            \
    ((ssi_loop_input){COUNT_OF(ssi_coedge_input, __VA_ARGS__), (const ssi_coedge_input[]){__VA_ARGS__},      \
                      false})
#define LOOPS(...) COUNT_OF(ssi_loop_input, __VA_ARGS__), ((const ssi_loop_input[]){__VA_ARGS__})

#define assert_near(value, wanted, share)                                                                    \
    ck_assert_double_eq_tol(value, wanted, (share)*fabs((double)(wanted)))

ssi_builder *new_builder(void);
ssi_coedge_input along(size_t edge);
ssi_coedge_input against(size_t edge);

/* A coedge that has only a straight p-curve. */
ssi_coedge_input drawn(ssi_builder *builder, double u0, double v0, double u1, double v1);

size_t vertex_at(ssi_builder *builder, double x, double y, double z);
size_t line_between(ssi_builder *builder, size_t start, size_t end);
size_t arc_between(ssi_builder *builder, vec3 centre, vec3 axis, double radius, size_t start, size_t end);

/* A whole circle about the z axis, with its vertex at an angle. */
size_t ring_at(ssi_builder *builder, double z, double radius, double angle);

/* About the z axis, without a domain. `second` is a torus's minor radius or a cone's half angle. */
ssi_definition analytic(ssi_analytic_type type, double radius, double second);
size_t endless(ssi_builder *builder, ssi_definition definition);
size_t plane_through(ssi_builder *builder, vec3 origin, vec3 normal);

void add_face(ssi_builder *builder, size_t surface, bool reversed, size_t loop_count,
              const ssi_loop_input *loops);
void add_face_with_sense(ssi_builder *builder, size_t surface, ssi_loop_sense sense, size_t loop_count,
                         const ssi_loop_input *loops);
void begin_solid(ssi_builder *builder);

/* A cylinder of radius 1 from z = 0 to 2, without a seam edge, whose circles start at different angles. */
void add_can(ssi_builder *builder);

/* The tube of radius 1 about the z axis from 0 to 2, as NURBS with both parameters from 0 to 1. */
ssi_definition nurbs_tube(void);

/* Finishes and frees the builder, and checks the model's promises. */
ssi_model *finish(ssi_builder *builder);
void check_promises(const ssi_model *model);

/* The same, and then compares the area and the volume to 1e-9 and frees the model. */
void expect_measures(ssi_builder *builder, double area, double volume);

/* Finishing must fail with a message that holds these words. Frees the builder. */
void expect_refusal(ssi_builder *builder, const char *words);

double greatest_edge_tolerance(const ssi_model *model);

#endif
