/* Short forms of the blends, and the formulas that their volumes come from. */
#ifndef SSI_TESTS_MODELING_BLEND_BLENDING_H
#define SSI_TESTS_MODELING_BLEND_BLENDING_H

#include "tests/modeling/solids/workbench.h"

/* The area that a fillet of radius 1 takes from a right angle, and how far its centroid is from either side.
 */
#define SPANDREL (1 - SSI_PI / 4)
#define SPANDREL_CENTROID ((10 - 3 * SSI_PI) / (12 - 3 * SSI_PI))

/* What two fillets of radius 1 both take where they meet at a right angle. */
#define MITRE (5.0 / 3 - SSI_PI / 2)

typedef ssi_status blend_call(const ssi_model *, const ssi_blend_edge *, size_t, const ssi_options *,
                              ssi_model **, ssi_error *);

/* The edge nearest to a point, with a size. */
typedef struct pick {
    double xyz[3];
    double size;
} pick;

#define PICKS(...) (const pick[]){__VA_ARGS__}, sizeof((const pick[]){__VA_ARGS__}) / sizeof(pick)

/* Does not free the model. */
ssi_status try_blend(blend_call *call, const ssi_model *model, const pick *picks, size_t count,
                     ssi_model **result, ssi_error *error);

ssi_model *filleted(ssi_model *model, const pick *picks, size_t count);
ssi_model *chamfered(ssi_model *model, const pick *picks, size_t count);
ssi_model *blended_all_over(blend_call *call, ssi_model *model, double size);

/* From the origin to (30, 20, 10). */
ssi_model *brick(void);

/* What rounding the top edge takes from a prism whose section, set in by d, loses perimeter d - turning d^2.
 */
static inline double rim_volume(double perimeter, double turning, double r)
{
    return perimeter * SPANDREL * r * r - turning * MITRE * r * r * r;
}

/* A fillet's section turned beside a cylinder: outside it (1) or inside (-1). */
static inline double ring_volume(double radius, double r, double side)
{
    return FULL_TURN * (radius + side * SPANDREL_CENTROID * r) * SPANDREL * r * r;
}

/* By Simpson's rule, after a substitution that smooths square roots at both ends. */
double integral(double (*function)(double), double from, double to);

#endif
