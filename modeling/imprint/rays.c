/* Points against closed shells. The first face that a ray meets decides, by its normal. A ray that grazes
 * that face or passes near its boundary decides nothing, and another is cast. */
#include "modeling/imprint/sides.h"

#include "kernel/surface/revolve.h"
#include "modeling/imprint/curve_surface.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"

enum {
    MAX_CASTS = 24,
    /* A piece is in a face if this many of its points are: it may also touch one along a curve. */
    COINCIDENT_POINTS = 3
};

/* A ray must cross a face more steeply than this cosine to the normal. */
static const double LEAST_COSINE = 1e-3;

/* How far a ray leans from the normal, so that it runs along nothing in an aligned model. */
static const double LEAN = 0.6;

typedef struct ray {
    imprint *work;
    vec3 origin, direction;
    double contact;       /* A face this near to the origin, before or behind, holds it. */
    const ssi_face *face; /* The one that is being tried. */
    double nearest;       /* Of the clean hits. */
    vec3 normal;          /* There. */
    double unclear;       /* The nearest place that is not clean. */
} ray;

static bool note_hit(void *user, const ssi_hit *hit)
{
    ray *cast = user;
    const double tolerance = cast->work->tolerance;
    const ssi_location location =
        hit->kind == SSI_HIT_OVERLAP
            ? SSI_ON_BOUNDARY
            : ssi_face_locate_within(cast->face, hit->on_b[0], CONTACT_GAP * tolerance + cast->contact);
    if (location == SSI_OUTSIDE)
        return true;
    const vec3 normal = ssi_face_normal_at(cast->face, hit->on_b[0]);
    const double at = hit->on_a[0];
    if (location != SSI_INSIDE || hit->kind != SSI_HIT_CROSSING ||
        fabs(dot(normal, cast->direction)) < LEAST_COSINE || fabs(at - cast->nearest) <= tolerance) {
        cast->unclear = lesser(cast->unclear, hit->zone[0]);
    } else if (at < cast->nearest) {
        cast->nearest = at;
        cast->normal = normal;
    }
    return true;
}

static bool clip_to_box(const ray *cast, box3 box, double range[2])
{
    double origin[3], direction[3], low[3], high[3];
    vec3_store(cast->origin, origin);
    vec3_store(cast->direction, direction);
    vec3_store(box.low, low);
    vec3_store(box.high, high);
    for (int i = 0; i < 3 && range[0] < range[1]; ++i) {
        const double to_low = (low[i] - origin[i]) / direction[i],
                     to_high = (high[i] - origin[i]) / direction[i];
        range[0] = greater(lesser(to_low, to_high), range[0]);
        range[1] = lesser(greater(to_low, to_high), range[1]);
    }
    return range[0] < range[1];
}

static bool cast_at(ray *cast, const face_list *faces)
{
    imprint *work = cast->work;
    const double margin = cast->contact + CONTACT_GAP * work->tolerance;
    const ssi_options options = ssi_imprint_options(work, &work->task->options, work->accuracy);
    cast->nearest = cast->unclear = HUGE_VAL;
    for (size_t i = 0; i < faces->count; ++i) {
        double range[2] = {-cast->contact, lesser(cast->nearest, cast->unclear) + margin};
        cast->face = &faces->items[i];
        if (!clip_to_box(cast, box_grown(face_box(cast->face), margin), range))
            continue;
        const double knots[4] = {range[0], range[0], range[1], range[1]};
        double points[2][3];
        for (int end = 0; end < 2; ++end)
            vec3_store(add_scaled(cast->origin, range[end], cast->direction), points[end]);
        const ssi_spline line = {3, 1, 2, knots, &points[0][0], NULL};
        const ssi_status status = ssi_meet_surface(&line, cast->face->surface, &options, note_hit, cast);
        if (status == SSI_INCOMPLETE)
            cast->unclear = lesser(cast->unclear, range[0]);
        else if (!ssi_imprint_note(work, status))
            return false;
    }
    return ssi_imprint_proceed(work);
}

static bool is_clean(const ray *cast)
{
    return cast->unclear == HUGE_VAL || cast->nearest + cast->work->tolerance < cast->unclear;
}

static imprint_side side_of_origin(const ray *cast)
{
    return cast->nearest < HUGE_VAL && dot(cast->normal, cast->direction) > 0 ? SIDE_BACK : SIDE_FRONT;
}

/* From a point inside a face, near to its normal or the opposite. False if there is none for this choice. */
static bool aim_from(const ssi_face *face, size_t choice, ray *cast, vec3 *normal)
{
    double uv[2];
    if (!ssi_face_inner_point(face, choice, uv))
        return false;
    *normal = ssi_face_normal_at(face, uv);
    if (!(norm(*normal) > 0))
        return false;
    const vec3 first = perpendicular(*normal);
    const double angle = FULL_TURN * GOLDEN_SHARE * (double)(choice + 1);
    const vec3 aside = add_scaled(scale(first, cos(angle)), sin(angle), cross(*normal, first));
    cast->origin = ssi_surface_jet_at(face->surface, uv, 0).point;
    cast->direction = unit(add_scaled(scale(*normal, choice % 2 ? -1 : 1), LEAN, aside));
    return true;
}

bool ssi_sides_in_shells(imprint *work, const ssi_face *piece, const face_list *faces, imprint_side *side)
{
    ray cast = {.work = work, .contact = CONTACT_GAP * (work->tolerance + ssi_piece_looseness(work, piece))};
    int coincident = 0;
    *side = SIDE_UNKNOWN;
    for (size_t choice = 0; choice < MAX_CASTS && coincident < COINCIDENT_POINTS; ++choice) {
        vec3 normal;
        if (!aim_from(piece, choice, &cast, &normal))
            continue;
        if (!cast_at(&cast, faces))
            return false;
        if (!is_clean(&cast))
            continue;
        if (cast.nearest > cast.contact) {
            *side = side_of_origin(&cast);
            return true;
        }
        *side = dot(normal, cast.normal) > 0 ? SIDE_ALONG : SIDE_AGAINST;
        ++coincident;
    }
    return true;
}

bool ssi_sides_of_distance(imprint *work, const face_list *faces, imprint_side *side)
{
    box3 box = face_box(&faces->items[0]);
    for (size_t i = 1; i < faces->count; ++i)
        box = box_union(box, face_box(&faces->items[i]));
    ray cast = {.work = work};
    *side = SIDE_UNKNOWN;
    for (size_t choice = 0; choice < MAX_CASTS + faces->count && *side == SIDE_UNKNOWN; ++choice) {
        vec3 normal;
        if (!aim_from(&faces->items[choice % faces->count], choice, &cast, &normal))
            continue;
        cast.origin = add_scaled(cast.origin, -2 * box_diagonal(box), cast.direction);
        if (!cast_at(&cast, faces))
            return false;
        if (is_clean(&cast) && cast.nearest < HUGE_VAL)
            *side = side_of_origin(&cast);
    }
    return true;
}
