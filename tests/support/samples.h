/* Surfaces in JSON, for ssi_scratch_write_text(). */
#ifndef SSI_TESTS_SUPPORT_SAMPLES_H
#define SSI_TESTS_SUPPORT_SAMPLES_H

#define SURFACES(list) "{'surfaces': [" list "]}"

#define UPRIGHT "'axis': [0, 0, 1], 'ref': [1, 0, 0]"
#define ALL_ROUND "[0, 6.283185307179586]"

/* Radius 5 about the origin. */
#define BALL                                                                                                 \
    "{'type': 'sphere', 'name': 'ball', 'origin': [0, 0, 0], " UPRIGHT                                       \
    ", 'radius': 5, 'domain': [" ALL_ROUND ", [-1.5707963267948966, 1.5707963267948966]]}"

/* The square |x|, |y| <= 10 at a height. At 3 it cuts the ball in a circle of radius 4. */
#define TABLE(height)                                                                                        \
    "{'type': 'plane', 'name': 'table', 'origin': [0, 0, " #height "], " UPRIGHT                             \
    ", 'domain': [[-10, 10], [-10, 10]]}"

/* z = xy over the unit square. */
#define SADDLE                                                                                               \
    "{'type': 'nurbs', 'degree': [1, 1], 'knots': [[0, 0, 1, 1], [0, 0, 1, 1]],"                             \
    " 'points': [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]]}"

/* From (1, 0, 0) to (2, 0, 2). */
#define SEGMENT "{'degree': 1, 'knots': [0, 0, 1, 1], 'points': [[1, 0, 0], [2, 0, 2]]}"

#endif
