/* Faces that two solids have in common, as copies. A solid does not cross itself, so such a face meets the
 * rest of either solid only along its own edges. */
#include "modeling/imprint/stages.h"

#include "kernel/base/geometry_check.h"

static bool same_values(const double *a, const double *b, size_t count)
{
    if (!a || !b)
        return a == b;
    for (size_t i = 0; i < count; ++i)
        if (a[i] != b[i])
            return false;
    return true;
}

static bool same_spline(const ssi_spline *a, const ssi_spline *b)
{
    return a->degree == b->degree && a->count == b->count &&
           same_values(a->points, b->points, a->count * a->dimension) &&
           same_values(a->weights, b->weights, a->count) &&
           same_values(a->knots, b->knots, a->count + a->degree + 1);
}

static bool same_loop(const ssi_loop *a, const ssi_loop *b)
{
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; ++i)
        if (!same_spline(&a->coedges[i].pcurve, &b->coedges[i].pcurve))
            return false;
    return true;
}

static bool same_axis(const surface_axis *a, const surface_axis *b)
{
    if (a->degree != b->degree || a->spans != b->spans || a->angular != b->angular)
        return false;
    for (int i = 0; i <= a->spans; ++i)
        if (a->joints[i].at != b->joints[i].at)
            return false;
    return true;
}

bool ssi_imprint_same_surface(const imprint *work, const ssi_surface *a, const ssi_surface *b)
{
    if (a == b)
        return true;
    if (!a->nets || !b->nets || !same_axis(&a->axes[0], &b->axes[0]) || !same_axis(&a->axes[1], &b->axes[1]))
        return false;
    const vec3 shift = sub(a->origin, b->origin);
    const size_t count = (size_t)a->axes[0].spans * (size_t)a->axes[1].spans * (size_t)surface_net_size(a);
    for (size_t i = 0; i < count; ++i)
        if (distance(add(dehomogenise(a->nets[i]), shift), dehomogenise(b->nets[i])) > work->accuracy ||
            fabs(a->nets[i].w - b->nets[i].w) > COORDINATE_NOISE * a->nets[i].w)
            return false;
    return true;
}

static bool same_region(const imprint *work, const ssi_face *a, const ssi_face *b)
{
    if (a->loop_count != b->loop_count)
        return false;
    for (size_t i = 0; i < a->loop_count; ++i)
        if (!same_loop(&a->loops[i], &b->loops[i]))
            return false;
    return ssi_imprint_same_surface(work, a->surface, b->surface);
}

static void settle_edges(imprint *work, const imprint_face *face)
{
    for (size_t i = 0; i < face->source->loop_count; ++i) {
        const ssi_loop *loop = &face->source->loops[i];
        for (size_t k = 0; k < loop->count; ++k)
            if (loop->coedges[k].edge != SSI_NO_INDEX)
                work->edges.items[work->first_edge[face->operand] + loop->coedges[k].edge].settled = true;
    }
}

static bool compare_faces(void *user, size_t first, size_t second)
{
    imprint *work = user;
    second += work->first_face[1];
    imprint_face *a = &work->faces[first];
    imprint_face *b = &work->faces[second];
    if (a->source && b->source && same_region(work, a->source, b->source)) {
        a->copy = second;
        b->copy = first;
        settle_edges(work, a);
        settle_edges(work, b);
    }
    return ssi_imprint_proceed(work);
}

bool ssi_imprint_find_copies(imprint *work)
{
    return ssi_box_tree_pairs(&work->face_trees[0], &work->face_trees[1], compare_faces, work);
}
