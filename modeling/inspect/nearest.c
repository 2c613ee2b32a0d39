/* The edge or face nearest to a point. */
#include "kernel/curve/spline.h"
#include "modeling/inspect/inspect.h"
#include "modeling/primitives/make.h"
#include "ssi/query.h"

static bool offer(ssi_nearest *nearest, size_t index, vec3 point, vec3 place, const double parameter[2])
{
    if (!(distance(point, place) < nearest->distance))
        return false;
    *nearest = (ssi_nearest){
        index, {place.x, place.y, place.z}, {parameter[0], parameter[1]}, distance(point, place)};
    return true;
}

static bool approach_edge(const ssi_spline *curve, size_t index, vec3 point, ssi_nearest *nearest)
{
    if (ssi_box_distance(ssi_spline_box(curve), point) >= nearest->distance)
        return false;
    const double t = ssi_spline_nearest(curve, point);
    return offer(nearest, index, point, curve_point(curve, t), (const double[]){t, 0});
}

static bool offer_if_inside(const ssi_face *face, size_t index, vec3 point, const double uv[2],
                            ssi_nearest *nearest)
{
    if (ssi_face_locate(face, uv, NULL) != SSI_INSIDE)
        return false;
    (void)offer(nearest, index, point, ssi_face_jet(face, uv, 0).point, uv);
    return true;
}

/* Where the surface's nearest point is trimmed away, another local minimum may lie in the face. Only a
 * free-form surface has more than one. */
static void descend_in_patches(const ssi_face *face, size_t index, const surface_chart *chart, vec3 point,
                               ssi_nearest *nearest)
{
    double margin = 0;
    const ssi_surface *patches = ssi_surface_bounding_patches(face->surface, &margin);
    const int count = patches->axes[0].spans * patches->axes[1].spans;
    for (const box_node *node = patches->tree; node < patches->tree + 2 * count - 1; ++node) {
        if (node->child != 0 ||
            ssi_box_distance(node->box, sub(point, patches->origin)) - margin >= nearest->distance)
            continue;
        const int span[2] = {node->item / patches->axes[1].spans, node->item % patches->axes[1].spans};
        for (int i = 0; i < ssi_patch_sample_count(patches) && !watch_is_cancelled(chart->hook); ++i) {
            double uv[2];
            ssi_patch_sample(patches, span, i, uv);
            if (ssi_chart_descend(chart, point, uv) < nearest->distance)
                (void)offer_if_inside(face, index, point, uv, nearest);
        }
    }
}

static void approach_boundary(const ssi_model *model, size_t index, vec3 point, ssi_nearest *nearest)
{
    const ssi_face *face = &model->faces[index];
    for (const ssi_loop *loop = face->loops; loop < face->loops + face->loop_count; ++loop)
        for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge)
            if (coedge->edge != SSI_NO_INDEX &&
                approach_edge(&model->edges[coedge->edge].curve, index, point, nearest))
                ssi_spline_evaluate(&coedge->pcurve, nearest->parameter[0], nearest->parameter, NULL);
}

ssi_status ssi_face_approach(const ssi_model *model, size_t face, vec3 point, const ssi_options *options,
                             ssi_nearest *nearest, ssi_error *error)
{
    const ssi_face *own = &model->faces[face];
    if (ssi_box_distance(face_box(own), point) >= nearest->distance)
        return SSI_OK;
    watch hook = ssi_watch(options);
    surface_chart chart = ssi_chart_of_surface(own->surface, options->tolerance, 0);
    chart.hook = &hook;
    ssi_closest closest;
    if (chart.surface) {
        const ssi_status status = ssi_closest_on_surface(
            own->surface, (const double[]){point.x, point.y, point.z}, options, &closest, error);
        if (status != SSI_OK)
            return status;
        chart.period[0] = chart.period[1] = 0;
    } else {
        closest.distance = ssi_chart_invert(&chart, point, closest.parameter);
    }
    if (closest.distance < nearest->distance &&
        !offer_if_inside(own, face, point, closest.parameter, nearest)) {
        approach_boundary(model, face, point, nearest);
        if (chart.surface)
            descend_in_patches(own, face, &chart, point, nearest);
    }
    return ssi_report(error, ssi_watch_poll(&hook) ? SSI_OK : SSI_CANCELLED);
}

static ssi_status begin_search(const ssi_model *model, const double point[3], const ssi_options *given,
                               ssi_options *options, ssi_nearest *nearest, ssi_error *error)
{
    if (!nearest)
        return ssi_fail(error, SSI_BAD_INPUT, "nearest: is NULL");
    *nearest = (ssi_nearest){SSI_NO_INDEX, .distance = HUGE_VAL};
    if (ssi_check_point(point, "point", error) != SSI_OK ||
        ssi_model_read_options(model, given, options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    options->progress = NULL;
    return SSI_OK;
}

ssi_status ssi_model_nearest_edge(const ssi_model *model, const double point[3], const ssi_options *options,
                                  ssi_nearest *nearest, ssi_error *error)
{
    ssi_options known;
    if (begin_search(model, point, options, &known, nearest, error) != SSI_OK)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(&known);
    for (size_t i = 0; i < model->edge_count; ++i) {
        if (!watch_goes_on(&hook, 16 * model->edges[i].curve.count))
            return ssi_report(error, SSI_CANCELLED);
        if (!edge_is_seam(&model->edges[i]))
            (void)approach_edge(&model->edges[i].curve, i, vec3_load(point), nearest);
    }
    return nearest->index == SSI_NO_INDEX ? ssi_fail(error, SSI_BAD_INPUT, "the model has no edge but seams")
                                          : ssi_report(error, SSI_OK);
}

ssi_status ssi_model_nearest_face(const ssi_model *model, const double point[3], const ssi_options *options,
                                  ssi_nearest *nearest, ssi_error *error)
{
    ssi_options known;
    if (begin_search(model, point, options, &known, nearest, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (model->face_count == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "the model has no face");
    /* The face of the nearest box comes first, so that few others need a look. */
    size_t first = 0;
    for (size_t i = 1; i < model->face_count; ++i)
        if (ssi_box_distance(face_box(&model->faces[i]), vec3_load(point)) <
            ssi_box_distance(face_box(&model->faces[first]), vec3_load(point)))
            first = i;
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < model->face_count && status == SSI_OK; ++i)
        status = ssi_face_approach(model, (first + i) % model->face_count, vec3_load(point), &known, nearest,
                                   error);
    return status;
}
