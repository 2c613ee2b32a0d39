#include "bench/cover/fuselage.h"

#include "kernel/math/vector.h"
#include "ssi/builder.h"

#include <stdlib.h>

enum {
    DEGREE = 3,
    ROUND = 133,
    ALONG = 445,
    WING_POINTS = 631,
    WINDOW_POINTS = 9,
    HOLES = 3
};

typedef struct fuselage {
    double knots[2][ALONG + DEGREE + 1];
    double points[ROUND][ALONG][3];
    double hole_knots[HOLES][WING_POINTS + DEGREE + 1];
    double hole_points[HOLES][WING_POINTS][2];
} fuselage;

static void clamped_knots(size_t count, double *knots)
{
    for (size_t i = 0; i <= count + DEGREE; ++i)
        knots[i] = clamp(((double)i - DEGREE) / (double)(count - DEGREE), 0, 1);
}

/* Half a body, from keel to crown, that swells from the nose and has a canopy. */
static ssi_definition shape_body(fuselage *data)
{
    clamped_knots(ROUND, data->knots[0]);
    clamped_knots(ALONG, data->knots[1]);
    for (int i = 0; i < ROUND; ++i) {
        for (int j = 0; j < ALONG; ++j) {
            const double u = (data->knots[0][i + 1] + data->knots[0][i + 2] + data->knots[0][i + 3]) / DEGREE;
            const double v = (data->knots[1][j + 1] + data->knots[1][j + 2] + data->knots[1][j + 3]) / DEGREE;
            const double radius = 0.2 + sin(SSI_PI * v * (1.4 - 0.45 * v)) +
                                  0.3 * exp(-square(12 * (v - 0.2)) - square(5 * (1 - u)));
            vec3_store((vec3){12 * v, radius * sin(SSI_PI * u), -radius * cos(SSI_PI * u)},
                       data->points[i][j]);
        }
    }
    return (ssi_definition){.type = SSI_DEFINITION_NURBS,
                            .nurbs = {{DEGREE, DEGREE},
                                      {ROUND, ALONG},
                                      {data->knots[0], data->knots[1]},
                                      &data->points[0][0][0],
                                      NULL}};
}

/* Hole 0 is a cambered wing root with a sharp trailing edge; the others are windows. */
static ssi_spline shape_hole(fuselage *data, int hole)
{
    const size_t count = hole == 0 ? WING_POINTS : WINDOW_POINTS;
    clamped_knots(count, data->hole_knots[hole]);
    for (size_t i = 0; i < count; ++i) {
        const double angle = 2 * SSI_PI * (double)(i % (count - 1)) / (double)(count - 1);
        const double aft = (1 + cos(angle)) / 2;
        double *point = data->hole_points[hole][i];
        point[0] = hole == 0 ? 0.35 + 0.12 * aft * (1 - aft) + 0.09 * sin(angle) * (1 - 0.8 * aft)
                             : 0.7 + 0.05 * sin(angle);
        point[1] = hole == 0 ? 0.35 + 0.3 * aft : 0.25 * hole + 0.04 * aft;
    }
    return (ssi_spline){2, DEGREE, count, data->hole_knots[hole], &data->hole_points[hole][0][0], NULL};
}

static ssi_status add_face(ssi_builder *builder, fuselage *data, ssi_error *error)
{
    const ssi_definition body = shape_body(data);
    ssi_coedge_input coedges[HOLES];
    ssi_loop_input loops[HOLES];
    for (int hole = 0; hole < HOLES; ++hole) {
        coedges[hole] = (ssi_coedge_input){SSI_NO_INDEX, false, shape_hole(data, hole)};
        loops[hole] = (ssi_loop_input){1, &coedges[hole], false};
    }
    ssi_face_input face = {.loop_count = HOLES, .loops = loops, .sense = SSI_LOOPS_ALL_HOLES};
    const ssi_status status = ssi_builder_add_surface(builder, &body, false, &face.surface, error);
    return status == SSI_OK ? ssi_builder_add_face(builder, &face, error) : status;
}

ssi_status cover_build_fuselage(ssi_model **model, ssi_error *error)
{
    fuselage *data = malloc(sizeof *data);
    ssi_builder *builder = NULL;
    *error = (ssi_error){.status = SSI_NO_MEMORY, .message = "out of memory"};
    ssi_status status = data ? ssi_builder_create(NULL, &builder, error) : SSI_NO_MEMORY;
    if (status == SSI_OK)
        status = add_face(builder, data, error);
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, model, error);
    ssi_builder_free(builder);
    free(data);
    return status;
}
