/* A check that the construction has no part in: the common part, and what each solid has beyond it, each have
 * a volume of no less than nothing. Every result is made of those three, so its volume then lies between what
 * the operands allow. */
#include "modeling/boolean/steps.h"
#include "modeling/imprint/on_face.h"

/* Of the sum of its terms' sizes: the error of a rough volume. */
static const double ROUGH_ERROR = 0.05;

/* The same for a fine one. */
static const double FINE_ERROR = 1e-7;

typedef struct volume_table {
    imprint *work;
    vec3 apex;
    double *shares[2]; /* Of each piece, fine and rough; NaN until it is needed. */
} volume_table;

/* How a piece bounds a part: 1, -1 or 0. Part 0 is A less B, part 1 is B less A, and part 2 is common. */
static int weight_in(const imprint *work, const imprint_piece *piece, int part)
{
    const int operand = work->faces[piece->face].operand;
    const int common = bounds_common_part(operand, piece->side);
    return part == 2 ? common : (operand == part) - common;
}

/* Returns the volume, and how far off it may be. A gap at an edge costs its area times its distance. */
static double volume_of(const volume_table *table, int part, bool rough, double *error)
{
    imprint *work = table->work;
    double volume = 0;
    *error = 0;
    for (size_t i = 0; i < work->pieces.count && watch_goes_on(&work->hook, 1); ++i) {
        const imprint_piece *piece = &work->pieces.items[i];
        const int weight = weight_in(work, piece, part);
        double *share = &table->shares[rough][i];
        if (weight == 0)
            continue;
        if (isnan(*share))
            *share = ssi_face_volume(&piece->region, table->apex, rough, &work->hook);
        const box3 box = face_box(&piece->region);
        volume += weight * *share;
        *error += (rough ? ROUGH_ERROR : FINE_ERROR) * fabs(*share) +
                  CONTACT_GAP * (work->tolerance + ssi_piece_looseness(work, &piece->region)) *
                      box_diagonal(box) * box_diagonal(box_with_point(box, table->apex));
    }
    return volume;
}

bool ssi_boolean_check_volumes(imprint *work)
{
    size_t inner = 0;
    while (inner < work->pieces.count && !weight_in(work, &work->pieces.items[inner], 2))
        ++inner;
    if (inner == work->pieces.count)
        return true;
    const imprint_piece *piece = &work->pieces.items[inner];
    volume_table table = {.work = work, .apex = work->points.items[piece->coedges[0].start].xyz};
    for (int rough = 0; rough < 2; ++rough) {
        table.shares[rough] = ssi_arena_take(&work->memory, work->pieces.count, sizeof(double));
        if (!table.shares[rough])
            return false;
        for (size_t i = 0; i < work->pieces.count; ++i)
            table.shares[rough][i] = (double)NAN;
    }
    for (int part = 0; part < 3 && ssi_imprint_proceed(work); ++part) {
        double error = 0;
        if (volume_of(&table, part, true, &error) < error && volume_of(&table, part, false, &error) < -error)
            return ssi_imprint_fail(work, piece->face, SSI_NO_INDEX, table.apex,
                                    "the volume of the result is not one that the operands allow");
    }
    return ssi_imprint_proceed(work);
}
