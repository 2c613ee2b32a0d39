#include "cli/summary.h"

#include "cli/search.h"

#include <math.h>
#include <stdio.h>

enum {
    GAUSS_POINTS = 5,
    PIECES_PER_SPAN = 4,
    MOST_REGIONS_SHOWN = 10
};

const char *ssi_cli_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

/* Gauss-Legendre quadrature of the speed. */
static double piece_length(const ssi_spline *spline, double middle, double half_width)
{
    static const double nodes[GAUSS_POINTS] = {-0.906179845938664, -0.538469310105683, 0, 0.538469310105683,
                                               0.906179845938664};
    static const double weights[GAUSS_POINTS] = {0.236926885056189, 0.478628670499366, 0.568888888888889,
                                                 0.478628670499366, 0.236926885056189};
    double sum = 0;
    for (size_t i = 0; i < GAUSS_POINTS; ++i) {
        double point[3], tangent[3];
        ssi_spline_evaluate(spline, middle + half_width * nodes[i], point, tangent);
        sum += weights[i] * hypot(hypot(tangent[0], tangent[1]), tangent[2]);
    }
    return half_width * sum;
}

static double curve_length(const ssi_spline *spline)
{
    double length = 0;
    if (spline->degree == 1) {
        for (const double *p = spline->points; p + 3 < spline->points + 3 * spline->count; p += 3)
            length += hypot(hypot(p[3] - p[0], p[4] - p[1]), p[5] - p[2]);
        return length;
    }
    for (size_t span = spline->degree; span < spline->count; ++span) {
        const double width = (spline->knots[span + 1] - spline->knots[span]) / PIECES_PER_SPAN;
        for (int piece = 0; width > 0 && piece < PIECES_PER_SPAN; ++piece)
            length += piece_length(spline, spline->knots[span] + (piece + 0.5) * width, width / 2);
    }
    return length;
}

/* Round-off far below the tolerance would print as noise, such as -1.2e-17 for zero. */
void ssi_cli_print_point(const double xyz[3], double tolerance)
{
    for (size_t i = 0; i < 3; ++i)
        printf("%s%.7g", i == 0 ? "(" : ", ", fabs(xyz[i]) < tolerance / 100 ? 0 : xyz[i]);
    fputs(")", stdout);
}

static void print_shape(const ssi_shape *shape, double tolerance)
{
    if (shape->type == SSI_SHAPE_NONE)
        return;
    printf("    on %s %s", shape->type == SSI_SHAPE_ELLIPSE ? "an" : "a", ssi_shape_type_name(shape->type));
    if (shape->type != SSI_SHAPE_LINE) {
        printf(" of radius %.7g", shape->radius);
        if (shape->type == SSI_SHAPE_ELLIPSE)
            printf(" by %.7g", shape->minor_radius);
        fputs(" about ", stdout);
        ssi_cli_print_point(shape->origin, tolerance);
    }
    fputs("\n", stdout);
}

static void print_curve(const ssi_graph_curve *curve, size_t index, double tolerance)
{
    printf("  curve %zu: %s, ", index, ssi_contact_name(curve->contact));
    if (curve->start == curve->end)
        printf("closed at vertex %zu", curve->start);
    else
        printf("vertex %zu to %zu", curve->start, curve->end);
    printf(", length %.7g, %zu control points, deviation %.2g", curve_length(&curve->curve),
           curve->curve.count, curve->deviation);
    if (curve->polyline_count > 0)
        printf(", polyline of %zu points", curve->polyline_count);
    fputs("\n", stdout);
    print_shape(&curve->shape, tolerance);
}

static void print_overlap(const ssi_graph_overlap *overlap, size_t index)
{
    printf("  overlap %zu: %s normals, %s", index, overlap->same_normal ? "same" : "opposite",
           overlap->curve_count > 0 ? "bounded by curve" : "everywhere");
    for (size_t i = 0; i < overlap->curve_count; ++i)
        printf("%s %zu", i == 0 ? ssi_cli_plural(overlap->curve_count) : ",", overlap->curves[i]);
    fputs("\n", stdout);
}

static void print_unresolved(const ssi_result *result)
{
    const size_t count = ssi_result_unresolved_count(result);
    for (size_t i = 0; i < count && i < MOST_REGIONS_SHOWN; ++i) {
        const ssi_unresolved *region = ssi_result_unresolved(result, i);
        const double(*a)[2] = region->on_a, (*b)[2] = region->on_b;
        printf("  unresolved: %s; [%g, %g] x [%g, %g] on the first, [%g, %g] x [%g, %g] on the second\n",
               region->reason, a[0][0], a[0][1], a[1][0], a[1][1], b[0][0], b[0][1], b[1][0], b[1][1]);
    }
    if (count > MOST_REGIONS_SHOWN)
        printf("  and %zu more unresolved; -o FILE.json lists all\n", count - MOST_REGIONS_SHOWN);
}

static void print_pair(const cli_context *context, const ssi_findings *findings, size_t index)
{
    const ssi_finding *pair = &findings->pairs[index];
    const ssi_result *result = pair->result;
    const double tolerance = ssi_result_tolerance(result);
    char title[208];
    ssi_cli_describe_pair(context, pair, title, sizeof title);
    printf("%s: %s\n", title, ssi_coverage_name(ssi_findings_coverage(findings, index)));
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i)
        print_curve(ssi_result_curve(result, i), i, tolerance);
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(result, i);
        printf("  vertex %zu: %s at ", i, ssi_vertex_kind_name(vertex->kind));
        ssi_cli_print_point(vertex->xyz, tolerance);
        fputs("\n", stdout);
    }
    for (size_t i = 0; i < ssi_result_overlap_count(result); ++i)
        print_overlap(ssi_result_overlap(result, i), i);
    print_unresolved(result);
}

static size_t touch_count(const ssi_result *result)
{
    size_t touches = 0;
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i)
        touches += ssi_result_vertex(result, i)->kind == SSI_VERTEX_TOUCH;
    return touches;
}

static void print_wires(const ssi_findings *findings)
{
    for (size_t i = 0; i < ssi_survey_wire_count(findings->survey); ++i) {
        const ssi_wire *wire = ssi_survey_wire(findings->survey, i);
        double length = 0;
        for (const ssi_wire_step *step = wire->steps; step < wire->steps + wire->step_count; ++step)
            length += curve_length(&ssi_result_curve(findings->pairs[step->pair].result, step->curve)->curve);
        printf("wire %zu: %s, %zu curve%s, length %.7g\n", i, wire->start == wire->end ? "closed" : "open",
               wire->step_count, ssi_cli_plural(wire->step_count), length);
    }
}

void ssi_cli_print_findings(const cli_context *context, const ssi_findings *findings)
{
    size_t curves = 0, touches = 0, overlaps = 0;
    ssi_coverage worst = SSI_COVERAGE_COMPLETE;
    for (size_t i = 0; i < findings->pair_count; ++i) {
        const ssi_result *result = findings->pairs[i].result;
        print_pair(context, findings, i);
        curves += ssi_result_curve_count(result);
        touches += touch_count(result);
        overlaps += ssi_result_overlap_count(result);
        worst = ssi_findings_coverage(findings, i) > worst ? ssi_findings_coverage(findings, i) : worst;
    }
    if (findings->survey)
        print_wires(findings);
    if (curves + touches + overlaps == 0)
        fputs(worst == SSI_COVERAGE_COMPLETE ? "no intersection" : "nothing found", stdout);
    else
        printf("%zu curve%s, %zu touch%s, %zu overlap%s", curves, ssi_cli_plural(curves), touches,
               touches == 1 ? "" : "es", overlaps, ssi_cli_plural(overlaps));
    printf(" in %zu pair%s at tolerance %g: %s\n", context->search.tried,
           ssi_cli_plural(context->search.tried), findings->tolerance, ssi_coverage_name(worst));
}

void ssi_cli_print_work(const search_state *search)
{
    const ssi_statistics *work = &search->work;
    fprintf(stderr, "pairs: %zu\ncells: %zu\ngap models: %zu\ncritical points: %zu\n", search->tried,
            work->cells, work->gap_models, work->critical_points);
    fprintf(stderr, "seeds: %zu\nevaluations: %zu\nnewton steps: %zu\nspans: %zu\n", work->seeds,
            work->evaluations, work->newton_steps, work->spans);
}
