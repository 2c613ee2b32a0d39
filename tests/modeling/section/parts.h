/* Small models with known intersections. Each function fails the test if the builder refuses. */
#ifndef SSI_TESTS_MODELING_SECTION_PARTS_H
#define SSI_TESTS_MODELING_SECTION_PARTS_H

#include "kernel/math/vector.h"
#include "ssi/builder.h"

ssi_builder *begin_part(void);

/* Frees the builder. */
ssi_model *finish_part(ssi_builder *builder);

/* A solid box. Its edges bow out by about `bow` from the faces, as in a loose file. */
void add_block(ssi_builder *builder, vec3 low, vec3 high, double bow);
ssi_model *make_block(vec3 low, vec3 high);

/* A solid cylinder: the side, and then the two ends. */
ssi_model *make_can(vec3 base, vec3 axis, double radius, double height);

/* A face that is all of a surface. */
void add_whole(ssi_builder *builder, const ssi_definition *surface);
ssi_model *make_ball(vec3 centre, double radius);

/* A circle in a surface's domain. */
typedef struct ring {
    double u, v, radius;
} ring;

/* A face inside the first ring and outside the others. */
void add_ringed(ssi_builder *builder, const ssi_definition *surface, const ring *rings, size_t count);
ssi_model *make_ringed(const ssi_definition *surface, const ring *rings, size_t count);

/* A face inside a polygon of (u, v). */
ssi_model *make_polygon(const ssi_definition *surface, const double (*corners)[2], size_t count);

/* Over |u|, |v| <= 10. A normal along z gives u = x and v = y. */
ssi_definition plane_at(vec3 origin, vec3 normal);

/* z = x^2 + y^2 over |x|, |y| <= 2, with u = x and v = y. */
ssi_definition paraboloid(void);

/* Two sheets over 0 <= x <= 3 that rise to a shared ridge along y = z = 0. Their borders stray from it in y
 * by about `stray`: in a wave if `wavy`, and otherwise so that they leave a gap. */
ssi_model *make_roof(double stray, bool wavy);

#endif
