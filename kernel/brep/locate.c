/* Loops in the (u, v) plane: their areas, and points in and on them. */
#include "kernel/brep/model.h"
#include "kernel/math/bezier.h"

enum {
    SWEEP_PARTS = 3,
    LOCATE_DEPTH = 52 /* By then a piece is a point. */
};

double ssi_pcurve_sweep(const ssi_spline *pcurve, bool straight, int direction, double level)
{
    /* Gauss's rule of three points. */
    static const double places[3] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weights[3] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    const double sign = direction == 0 ? 1 : -1;
    if (straight) {
        const double *from = pcurve->points;
        const double *to = from + 2 * (pcurve->count - 1);
        return sign * ((from[direction] + to[direction]) / 2 - level) *
               (to[1 - direction] - from[1 - direction]);
    }
    /* The rule is exact on a polynomial cubic, and may be a tenth off on a rational half turn. */
    const int parts = pcurve->weights || pcurve->degree > 3 ? SWEEP_PARTS : 1;
    double sum = 0;
    for (size_t span = pcurve->degree; span < pcurve->count; ++span) {
        const double width = (pcurve->knots[span + 1] - pcurve->knots[span]) / parts;
        for (int i = 0; i < 3 * parts && width > 0; ++i) {
            const int part = i / 3;
            double uv[2];
            double rate[2];
            ssi_spline_evaluate(pcurve, pcurve->knots[span] + (part + places[i % 3]) * width, uv, rate);
            sum += weights[i % 3] * width * (uv[direction] - level) * rate[1 - direction];
        }
    }
    return sign * sum;
}

double ssi_loop_area(const ssi_loop *loop)
{
    double area = 0;
    for (size_t i = 0; i < loop->count; ++i) {
        const ssi_coedge *coedge = &loop->coedges[i];
        area += (coedge->reversed ? -1 : 1) *
                ssi_pcurve_sweep(&coedge->pcurve, coedge->straight, 0, loop->coedges[0].box[0][0]);
    }
    return area;
}

/* A ray from a point towards rising u. A point on its line counts as below it, so that two pieces that share
 * an end always agree on that end, and the crossings of a piece to the right follow from its ends alone. */
typedef struct ray {
    vec3 from;
    const double *margin; /* May be NULL. */
    bool touched;
} ray;

static int crossings_by_ends(const ray *cast, double start_v, double end_v)
{
    return (end_v > cast->from.y) - (start_v > cast->from.y);
}

/* Whether a curve in this box needs a closer look; if not, whether it is to the right of the point. */
static bool is_close(const ray *cast, box3 box, bool *to_the_right)
{
    const double reach[2] = {cast->margin ? cast->margin[0] : 0, cast->margin ? cast->margin[1] : 0};
    *to_the_right = box.low.x > cast->from.x;
    return box.low.x - reach[0] <= cast->from.x && cast->from.x <= box.high.x + reach[0] &&
           box.low.y - reach[1] <= cast->from.y && cast->from.y <= box.high.y + reach[1];
}

static int cross_segment(ray *cast, vec3 start, vec3 end)
{
    const vec3 chord = sub(end, start);
    const double side = cross(chord, sub(cast->from, start)).z;
    if (cast->margin && fabs(side) <= fabs(chord.y) * cast->margin[0] + fabs(chord.x) * cast->margin[1])
        cast->touched = true;
    const int crossing = crossings_by_ends(cast, start.y, end.y);
    return crossing * side > 0 ? crossing : 0;
}

/* The ends' values of v are passed in, so that round-off in subdivision cannot make neighbours disagree. */
static int cross_piece(ray *cast, const vec4 *points, int degree, double start_v, double end_v, int depth)
{
    box3 box = box_of_point(dehomogenise(points[0]));
    for (int k = 1; k <= degree; ++k)
        box = box_with_point(box, dehomogenise(points[k]));
    bool to_the_right = false;
    if (!is_close(cast, box, &to_the_right))
        return to_the_right ? crossings_by_ends(cast, start_v, end_v) : 0;
    const bool small = cast->margin && box.high.x - box.low.x <= cast->margin[0] / 4 &&
                       box.high.y - box.low.y <= cast->margin[1] / 4;
    if (small || depth == 0 || cast->touched) {
        cast->touched = cast->margin != NULL;
        return 0;
    }
    vec4 halves[2][MAX_ORDER];
    ssi_bezier_split(points, (const int[]){degree, 0}, 0, 0.5, halves[0], halves[1]);
    const double middle_v = dehomogenise(halves[1][0]).y;
    return cross_piece(cast, halves[0], degree, start_v, middle_v, depth - 1) +
           cross_piece(cast, halves[1], degree, middle_v, end_v, depth - 1);
}

/* A span that lies wholly above or below the ray needs no evaluation: a control point tells the side. */
static int cross_spans(ray *cast, const ssi_spline *pcurve)
{
    int crossings = 0;
    double start_v = curve_end(pcurve, 0).y;
    for (size_t span = pcurve->degree; span < pcurve->count; ++span) {
        if (!curve_has_span(pcurve, span))
            continue;
        const box3 box = ssi_spline_span_box(pcurve, span);
        const bool straddles = box.low.y <= cast->from.y && cast->from.y <= box.high.y;
        const double end_v = straddles && span + 1 < pcurve->count
                                 ? curve_point(pcurve, pcurve->knots[span + 1]).y
                                 : curve_control(pcurve, span).y;
        bool to_the_right = false;
        if (is_close(cast, box, &to_the_right)) {
            vec4 points[MAX_ORDER];
            ssi_spline_bezier(pcurve, span, pcurve->knots[span], pcurve->knots[span + 1], points);
            crossings += cross_piece(cast, points, (int)pcurve->degree, start_v, end_v, LOCATE_DEPTH);
        } else if (to_the_right) {
            crossings += crossings_by_ends(cast, start_v, end_v);
        }
        start_v = end_v;
    }
    return crossings;
}

static int cross_loop(ray *cast, const ssi_loop *loop)
{
    int winding = 0;
    for (size_t i = 0; i < loop->count; ++i) {
        const ssi_coedge *coedge = &loop->coedges[i];
        const box3 box = {{coedge->box[0][0], coedge->box[1][0], 0},
                          {coedge->box[0][1], coedge->box[1][1], 0}};
        const vec3 start = curve_end(&coedge->pcurve, 0);
        const vec3 end = curve_end(&coedge->pcurve, 1);
        bool to_the_right = false;
        int crossings = 0;
        if (is_close(cast, box, &to_the_right))
            crossings =
                coedge->straight ? cross_segment(cast, start, end) : cross_spans(cast, &coedge->pcurve);
        else if (to_the_right)
            crossings = crossings_by_ends(cast, start.y, end.y);
        winding += coedge->reversed ? -crossings : crossings;
    }
    return winding;
}

int ssi_loop_winding(const ssi_loop *loop, const double uv[2])
{
    return cross_loop(&(ray){.from = {uv[0], uv[1], 0}}, loop);
}

ssi_location ssi_face_locate(const ssi_face *face, const double uv[2], const double margin[2])
{
    ray cast = {{uv[0], uv[1], 0}, margin, false};
    int winding = 0;
    for (size_t i = 0; i < face->loop_count && !cast.touched; ++i)
        winding += cross_loop(&cast, &face->loops[i]);
    if (cast.touched)
        return SSI_ON_BOUNDARY;
    return winding > 0 ? SSI_INSIDE : SSI_OUTSIDE;
}
