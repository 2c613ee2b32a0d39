/* A fillet as a model: a face for each blend, sewn to its neighbours and to the trimmed supports. */
#include "kernel/base/options.h"
#include "modeling/fillet/context.h"

static ssi_status add_blend(ssi_builder *builder, const ssi_blend *blend, size_t source, ssi_error *error)
{
    ssi_face_input face = {.reversed = blend->reversed, .name = "fillet", .source = source};
    const ssi_status status = ssi_builder_add_surface(builder, &blend->surface, false, &face.surface, error);
    return status == SSI_OK ? ssi_builder_add_face(builder, &face, error) : status;
}

static ssi_status build_blends(const ssi_fillet *fillet, ssi_model **model, ssi_error *error)
{
    ssi_builder *builder = NULL;
    ssi_status status = ssi_builder_create(&fillet->options, &builder, error);
    for (size_t i = 0; status == SSI_OK && i < fillet->blends.count; ++i)
        status = add_blend(builder, &fillet->blends.items[i], i, error);
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, model, error);
    ssi_builder_free(builder);
    return status;
}

/* The blends come first, so that sewing keeps their edges, which are exact on a torus or a cylinder. */
static ssi_status gather(const ssi_fillet *fillet, const ssi_model *blends, const bool strips[2],
                         ssi_model **model, ssi_error *error)
{
    ssi_model *supports = NULL;
    ssi_builder *builder = NULL;
    ssi_status status = ssi_fillet_trim_supports(fillet, strips, &supports, error);
    if (status == SSI_OK)
        status = ssi_builder_create(&fillet->options, &builder, error);
    for (int i = 0; status == SSI_OK && i < 2; ++i)
        status = ssi_builder_append(builder, i == 0 ? blends : supports, NULL, NULL, error);
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, model, error);
    ssi_builder_free(builder);
    ssi_model_free(supports);
    return status;
}

/* Refuses a free edge that runs along a contact curve. */
static ssi_status check_joined(const ssi_fillet *fillet, const ssi_model *model, ssi_error *error)
{
    const double gap = fillet_sewing_gap(fillet);
    for (size_t i = 0; i < model->edge_count; ++i) {
        const ssi_edge *edge = &model->edges[i];
        const vec3 middle = curve_point(&edge->curve, curve_parameter(&edge->curve, 0.5));
        for (size_t k = 0; edge->use_count == 1 && k < 2 * fillet->blends.count; ++k) {
            const ssi_spline *contact = &fillet->blends.items[k / 2].contacts[k % 2];
            if (distance(curve_point(contact, ssi_spline_nearest(contact, middle)), middle) <= gap)
                return ssi_fail_at(error, SSI_INCOMPLETE, middle,
                                   "the %s support could not be trimmed back to the blend near " POINT_FORMAT,
                                   support_name((int)(k % 2)), POINT_VALUES(middle));
        }
    }
    return SSI_OK;
}

static ssi_status join_once(const ssi_fillet *fillet, const ssi_model *blends, const bool strips[2],
                            ssi_model **model, ssi_error *error)
{
    ssi_model *loose = NULL;
    ssi_model *sewn = NULL;
    ssi_status status = gather(fillet, blends, strips, &loose, error);
    if (status == SSI_OK)
        status = ssi_model_sew(loose, fillet_sewing_gap(fillet), &fillet->options, &sewn, error);
    ssi_model_free(loose);
    if (status == SSI_OK)
        status = check_joined(fillet, sewn, error);
    if (status == SSI_OK)
        *model = sewn;
    else
        ssi_model_free(sewn);
    return status;
}

/* Only the trimming tells whether open contact curves divide a support. One that they do not loses a strip.
 */
static ssi_status join_supports(const ssi_fillet *fillet, const ssi_model *blends, ssi_model **model,
                                ssi_error *error)
{
    static const bool strips[4][2] = {{false, false}, {false, true}, {true, false}, {true, true}};
    const ssi_status first = join_once(fillet, blends, strips[0], model, error);
    for (int i = 1; first == SSI_INCOMPLETE && i < 4; ++i) {
        const ssi_status status = join_once(fillet, blends, strips[i], model, NULL);
        if (status != SSI_INCOMPLETE && status != SSI_BAD_INPUT)
            return ssi_report(error, status);
    }
    return first;
}

static ssi_status make_model(const ssi_fillet *fillet, bool join, ssi_model **model, ssi_error *error)
{
    if (!join && fillet->blends.count == 1)
        return build_blends(fillet, model, error);
    ssi_model *blends = NULL;
    ssi_status status = build_blends(fillet, &blends, error);
    if (status == SSI_OK)
        status = join ? join_supports(fillet, blends, model, error)
                      : ssi_model_sew(blends, fillet_sewing_gap(fillet), &fillet->options, model, error);
    ssi_model_free(blends);
    return status;
}

ssi_status ssi_fillet_create_model(const ssi_fillet *fillet, bool join, const ssi_options *options,
                                   ssi_model **model, ssi_error *error)
{
    if (model)
        *model = NULL;
    if (!fillet || !model)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", model ? "fillet" : "model");
    /* The hooks of the call that made the fillet may be gone. */
    ssi_fillet view = *fillet;
    ssi_options given;
    if (ssi_copy_options(options, &given, error) != SSI_OK)
        return SSI_BAD_INPUT;
    view.options.allocator = given.allocator;
    view.options.cancel = given.cancel;
    view.options.user = given.user;
    view.options.max_work = given.max_work ? given.max_work : DEFAULT_MAX_WORK;
    view.memory = ssi_arena_create(given.allocator);
    return make_model(&view, join, model, error);
}
