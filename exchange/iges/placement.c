#include "exchange/iges/placement.h"

/* Some writers give a rotation only five digits. */
static const double matrix_round_off = 1e-4;

ssi_placement ssi_iges_scaling(double factor, vec3 move)
{
    return (ssi_placement){{{factor, 0, 0, move.x}, {0, factor, 0, move.y}, {0, 0, factor, move.z}}};
}

static vec3 column(const ssi_placement *placement, size_t index)
{
    return (vec3){placement->matrix[0][index], placement->matrix[1][index], placement->matrix[2][index]};
}

static ssi_placement from_columns(vec3 x, vec3 y, vec3 z, vec3 move)
{
    return (ssi_placement){{{x.x, y.x, z.x, move.x}, {x.y, y.y, z.y, move.y}, {x.z, y.z, z.z, move.z}}};
}

ssi_placement ssi_iges_compose(const ssi_placement *outer, const ssi_placement *inner)
{
    return from_columns(place_vector(outer, column(inner, 0)), place_vector(outer, column(inner, 1)),
                        place_vector(outer, column(inner, 2)), place_point(outer, column(inner, 3)));
}

double ssi_iges_uniform_scale(const ssi_placement *placement)
{
    const vec3 axes[3] = {column(placement, 0), column(placement, 1), column(placement, 2)};
    const double length = norm(axes[0]), allowed = matrix_round_off * square(length);
    for (size_t i = 0; i < 3; ++i) {
        if (!(fabs(dot(axes[i], axes[i]) - square(length)) <= allowed &&
              fabs(dot(axes[i], axes[(i + 1) % 3])) <= allowed))
            return 0;
    }
    return copysign(length, dot(cross(axes[0], axes[1]), axes[2]));
}

ssi_placement ssi_iges_squared_up(const ssi_placement *placement)
{
    const double factor = ssi_iges_uniform_scale(placement);
    const double length = fabs(fabs(factor) - 1) <= matrix_round_off / 100 ? 1 : fabs(factor);
    const vec3 x = unit(column(placement, 0)), z = unit(cross(x, column(placement, 1)));
    return from_columns(scale(x, length), scale(cross(z, x), length), scale(z, copysign(length, factor)),
                        column(placement, 3));
}

ssi_status ssi_iges_read_matrices(iges_file *file, const iges_entity *holder, double pointer,
                                  const ssi_placement *outer, ssi_placement *placement)
{
    ssi_placement chain = ssi_iges_scaling(1, (vec3){0, 0, 0});
    for (size_t links = 0; pointer != 0; ++links) {
        iges_entity *link = ssi_iges_find(file, pointer);
        if (!link || link->type != IGES_TRANSFORM)
            return ssi_iges_fail(file, holder, "its transform is entity %.15g, which %s", pointer,
                                 link ? "is not a matrix (type 124)" : "does not exist");
        if (links == DEEPEST_NESTING)
            return ssi_iges_fail(file, link,
                                 "circular reference among transforms, or a chain of more than %d",
                                 DEEPEST_NESTING);
        TRY(ssi_iges_go_on(file, 4));
        TRY(ssi_iges_open(file, link));
        TRY(ssi_iges_require(file, link, 1, 12));
        ssi_placement matrix;
        for (size_t i = 0; i < 12; ++i)
            matrix.matrix[i / 4][i % 4] = link->values[i + 1];
        chain = ssi_iges_compose(&matrix, &chain);
        holder = link;
        pointer = (double)link->transform;
    }
    *placement = ssi_iges_compose(outer, &chain);
    return SSI_OK;
}
