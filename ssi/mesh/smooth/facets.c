#include "ssi/mesh/smooth/facets.h"

#include "kernel/mesh/mesh.h"

/* Of its size: how closely a stand-in follows a surface. Only its joints are used, not its nets. */
static const double STAND_IN_ACCURACY = 1e-4;

enum {
    /* A span of degree n starts as n cells, so that no wave fits in one, while a direction has at most this
     * many. */
    MOST_FIRST_CELLS = 96,
    /* Enough to halve both parameters down to round-off. Only a surface that jumps gets here. */
    MOST_BISECTIONS = 110
};

const facet_pole *ssi_facets_pole(const faceting *skin, const double uv[2])
{
    for (size_t i = 0; i < skin->poles.count; ++i) {
        if (uv[skin->poles.items[i].axis] == skin->poles.items[i].at)
            return &skin->poles.items[i];
    }
    return NULL;
}

static float narrowed(double length)
{
    return (float)lesser(length, (double)FLT_MAX);
}

/* A step sags by |Suu du^2 + 2 Suv du dv + Svv dv^2| / 8, and 2 |du dv| <= r du^2 + dv^2 / r for r = |Su| /
 * |Sv|. The sag itself vanishes along the straight lines of a saddle, where facets would become needles. */
static void measure_bend(const faceting *skin, const surface_jet *jet, float bend[2])
{
    const double speeds[2] = {norm(jet->du), norm(jet->dv)}, pure[2] = {norm(jet->duu), norm(jet->dvv)};
    for (int k = 0; k < 2 && speeds[0] > 0 && speeds[1] > 0; ++k)
        bend[k] = narrowed(greater(pure[k] + norm(jet->duv) * speeds[k] / speeds[1 - k],
                                   skin->least_curvature * square(speeds[k])) /
                           8);
}

/* One place in space gives the same bits, from either side of a seam and from all round a pole. */
static facet_corner corner_at(faceting *skin, const double uv[2])
{
    const ssi_surface *surface = skin->surface;
    double same[2];
    int span[2];
    for (int k = 0; k < 2; ++k) {
        const surface_axis *axis = &surface->axes[k];
        same[k] = axis_is_closed(axis) && uv[k] == axis_high(axis) ? axis_low(axis) : uv[k];
        span[k] = ssi_axis_span(axis, same[k]);
    }
    facet_corner corner = {.uv = {uv[0], uv[1]}};
    const facet_pole *pole = ssi_facets_pole(skin, same);
    surface_jet jet;
    if (!pole) {
        surface->evaluate(surface, span, same, 2, &jet);
        measure_bend(skin, &jet, corner.bend);
        ++skin->evaluations;
    }
    const vec3 at = pole ? pole->xyz : add(surface->origin, jet.point);
    vec3_store((vec3){flush_coordinate(at.x), flush_coordinate(at.y), flush_coordinate(at.z)}, corner.xyz);
    return corner;
}

/* A corner at a pole has no say in the free parameter, so that an edge from a pole is a meridian. */
static void blend_parameters(const faceting *skin, const facet_corner *const *corners, const double *weights,
                             int count, double uv[2])
{
    for (int k = 0; k < 2; ++k) {
        double sum = 0, total = 0, low = HUGE_VAL, high = -HUGE_VAL;
        for (int i = 0; i < count; ++i) {
            const facet_pole *pole = ssi_facets_pole(skin, corners[i]->uv);
            if (pole && pole->axis != k)
                continue;
            sum += weights[i] * corners[i]->uv[k];
            total += weights[i];
            low = lesser(low, corners[i]->uv[k]);
            high = greater(high, corners[i]->uv[k]);
        }
        uv[k] = low <= high ? clamp(total > 0 ? sum / total : low, low, high) : corners[0]->uv[k];
    }
}

void ssi_facet_parameters(const faceting *skin, const facet *face, const double weights[3], double uv[2])
{
    blend_parameters(skin, (const facet_corner *[]){&face->corner[0], &face->corner[1], &face->corner[2]},
                     weights, 3, uv);
}

void ssi_facet_place_segment(const faceting *skin, const facet *face, const double ends[6], double uv[2][2])
{
    const vec3 normal = triangle_normal(face->corner[0].xyz, face->corner[1].xyz, face->corner[2].xyz);
    for (int end = 0; end < 2; ++end) {
        double weights[3];
        for (int k = 0; k < 3; ++k)
            weights[k] = greater(
                dot(triangle_normal(ends + 3 * end, face->corner[after(k)].xyz, face->corner[before(k)].xyz),
                    normal),
                0);
        ssi_facet_parameters(skin, face, weights, uv[end]);
    }
    for (int end = 0; end < 2; ++end) {
        for (size_t i = 0; i < skin->poles.count; ++i) {
            const facet_pole *pole = &skin->poles.items[i];
            if (distance(pole->xyz, vec3_load(ends + 3 * end)) <= MESH_LEAST_COORDINATE)
                uv[end][1 - pole->axis] = uv[1 - end][1 - pole->axis];
        }
    }
}

static facet_corner middle_of(faceting *skin, const facet_corner *a, const facet_corner *b)
{
    double uv[2];
    blend_parameters(skin, (const facet_corner *[]){a, b}, (const double[]){0.5, 0.5}, 2, uv);
    return corner_at(skin, uv);
}

static float sag_of(faceting *skin, const facet_corner *a, const facet_corner *b)
{
    const facet_corner middle = middle_of(skin, a, b);
    const double sag = distance(vec3_load(middle.xyz), scale(add(vec3_load(a->xyz), vec3_load(b->xyz)), 0.5));
    double bound = 0;
    for (int k = 0; k < 2; ++k) {
        /* From the middle, since an end at a pole has no say in the free parameter. */
        const double step = 2 * lesser(fabs(middle.uv[k] - a->uv[k]), fabs(middle.uv[k] - b->uv[k]));
        bound +=
            greater((double)middle.bend[k], lesser((double)a->bend[k], (double)b->bend[k])) * square(step);
    }
    return narrowed(greater(sag, bound));
}

static void add_first_facet(faceting *skin, facet_corner a, facet_corner b, facet_corner c)
{
    if (same_position(a.xyz, b.xyz) || same_position(b.xyz, c.xyz) || same_position(c.xyz, a.xyz))
        return;
    const facet face = {{a, b, c}, {sag_of(skin, &a, &b), sag_of(skin, &b, &c), sag_of(skin, &c, &a)}, -1};
    (void)WORK_PUSH(skin->work, skin->facets, face);
}

/* A closed direction needs three cells, and a straight span between two poles needs two. */
static int cells_per_span(const surface_axis *axis)
{
    const int wanted = axis->degree + (axis->spans < 3 && axis->degree > 1);
    return wanted * axis->spans <= MOST_FIRST_CELLS ? wanted : MOST_FIRST_CELLS / axis->spans + 1;
}

static double grid_line(const surface_axis *axis, int line)
{
    const int cells = cells_per_span(axis), span = line / cells;
    if (line % cells == 0)
        return axis->joints[span].at;
    return axis->joints[span].at +
           (axis->joints[span + 1].at - axis->joints[span].at) * (line % cells) / cells;
}

static void lay_grid(faceting *skin)
{
    const surface_axis *axes = skin->surface->axes;
    for (int i = 0; i < axes[0].spans * cells_per_span(&axes[0]); ++i) {
        for (int j = 0; j < axes[1].spans * cells_per_span(&axes[1]) && work_goes_on(skin->work); ++j) {
            facet_corner cell[2][2];
            for (int k = 0; k < 4; ++k)
                cell[k / 2][k % 2] = corner_at(
                    skin, (const double[]){grid_line(&axes[0], i + k / 2), grid_line(&axes[1], j + k % 2)});
            add_first_facet(skin, cell[0][0], cell[1][0], cell[1][1]);
            add_first_facet(skin, cell[0][0], cell[1][1], cell[0][1]);
        }
    }
}

ssi_status ssi_facets_start(faceting *skin, workspace *work, const ssi_surface *surface,
                            double least_curvature, const ssi_options *options, ssi_error *error)
{
    *skin = (faceting){.work = work, .surface = surface, .least_curvature = least_curvature};
    const ssi_status status = ssi_surface_fit_nets(surface, STAND_IN_ACCURACY * surface_size(surface),
                                                   options, &skin->fitted, error);
    if (status != SSI_OK)
        return status;
    if (skin->fitted)
        skin->surface = skin->fitted;
    for (int k = 0; k < 2; ++k) {
        const surface_axis *axis = &skin->surface->axes[k];
        for (int i = 0; i <= axis->spans; ++i) {
            const joint *line = &axis->joints[i];
            if (line->spread <= options->tolerance / 4)
                (void)WORK_PUSH(work, skin->poles,
                                (facet_pole){k, line->at, add(skin->surface->origin, line->centre)});
        }
    }
    lay_grid(skin);
    return work->status;
}

typedef struct bisection {
    faceting *skin;
    double chord;
    size_t limit;
    facet_list done;
} bisection;

static facet_corner centroid_of(faceting *skin, facet *face)
{
    double uv[2];
    ssi_facet_parameters(skin, face, (const double[]){1, 1, 1}, uv);
    const facet_corner centroid = corner_at(skin, uv);
    const vec3 sum = add(add(vec3_load(face->corner[0].xyz), vec3_load(face->corner[1].xyz)),
                         vec3_load(face->corner[2].xyz));
    face->bulge = narrowed(distance(vec3_load(centroid.xyz), scale(sum, 1.0 / 3)));
    return centroid;
}

static bool bisect(bisection *task, facet face, int depth);

/* The facet that side k forms with a new corner, whose sags to the side's ends are known. */
static bool bisect_part(bisection *task, const facet *face, int k, facet_corner apex, const float sags[3],
                        int depth)
{
    return bisect(
        task,
        (facet){{face->corner[k], face->corner[after(k)], apex}, {face->sag[k], sags[after(k)], sags[k]}, -1},
        depth + 1);
}

/* Halves the side that sags most. Where a quadratic keeps within the chord along the sides, it keeps within
 * 4/3 of it at the centroid, so a greater bulge is a bump that the sides miss. */
static bool bisect(bisection *task, facet face, int depth)
{
    faceting *skin = task->skin;
    const int worst = dominant_axis((vec3){(double)face.sag[0], (double)face.sag[1], (double)face.sag[2]});
    const bool sags = (double)face.sag[worst] > task->chord;
    if (!sags && face.bulge < 0)
        (void)centroid_of(skin, &face);
    if (!sags && (double)face.bulge <= 1.5 * task->chord)
        return task->done.count < task->limit && WORK_PUSH(skin->work, task->done, face);
    if (depth == MOST_BISECTIONS || !work_goes_on(skin->work))
        return false;
    const facet_corner apex =
        sags ? middle_of(skin, &face.corner[worst], &face.corner[after(worst)]) : centroid_of(skin, &face);
    const float spokes[3] = {sag_of(skin, &face.corner[0], &apex), sag_of(skin, &face.corner[1], &apex),
                             sag_of(skin, &face.corner[2], &apex)};
    return bisect_part(task, &face, after(worst), apex, spokes, depth) &&
           bisect_part(task, &face, before(worst), apex, spokes, depth) &&
           (sags || bisect_part(task, &face, worst, apex, spokes, depth));
}

bool ssi_facets_refine(faceting *skin, double chord, size_t limit)
{
    bisection task = {skin, chord, limit, {0}};
    bool refined = true;
    for (size_t i = 0; refined && i < skin->facets.count; ++i)
        refined = work_goes_on(skin->work) && bisect(&task, skin->facets.items[i], 0);
    ssi_work_give(skin->work, refined ? skin->facets.items : task.done.items);
    if (refined)
        skin->facets = task.done;
    return refined;
}
