/* OpenCASCADE's GeomInt_IntSS. Analytic surfaces go in as its own types, so that its closed forms apply.
 * Converting is not timed. */
#include "bench/contenders/contenders.h"

#include <GeomConvert.hxx>
#include <GeomInt_IntSS.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Standard_Failure.hxx>

#include <cmath>
#include <vector>

namespace
{

/* Knots as OpenCASCADE takes them: each value once, with its multiplicity. */
struct distinct_knots {
    std::vector<double> values;
    std::vector<int> multiplicities;
};

distinct_knots distinguish(const ssi_nurbs &nurbs, size_t direction)
{
    distinct_knots knots;
    for (size_t i = 0; i <= nurbs.count[direction] + nurbs.degree[direction]; ++i) {
        if (knots.values.empty() || nurbs.knots[direction][i] > knots.values.back()) {
            knots.values.push_back(nurbs.knots[direction][i]);
            knots.multiplicities.push_back(0);
        }
        ++knots.multiplicities.back();
    }
    return knots;
}

template <typename Item> NCollection_Array1<Item> view_of(const std::vector<Item> &items)
{
    return NCollection_Array1<Item>(items.front(), 1, static_cast<int>(items.size()));
}

gp_XYZ load(const double *xyz)
{
    return {xyz[0], xyz[1], xyz[2]};
}

Handle(Geom_Surface) make_nurbs(const ssi_nurbs &nurbs)
{
    const int rows = static_cast<int>(nurbs.count[0]), columns = static_cast<int>(nurbs.count[1]);
    TColgp_Array2OfPnt points(1, rows, 1, columns);
    TColStd_Array2OfReal weights(1, rows, 1, columns);
    for (int index = 0; index < rows * columns; ++index) {
        points(index / columns + 1, index % columns + 1) = load(nurbs.points + 3 * index);
        weights(index / columns + 1, index % columns + 1) = nurbs.weights ? nurbs.weights[index] : 1;
    }
    const distinct_knots u = distinguish(nurbs, 0), v = distinguish(nurbs, 1);
    return new Geom_BSplineSurface(points, weights, view_of(u.values), view_of(v.values),
                                   view_of(u.multiplicities), view_of(v.multiplicities),
                                   static_cast<int>(nurbs.degree[0]), static_cast<int>(nurbs.degree[1]));
}

Handle(Geom_Surface) make_unbounded(const ssi_analytic &analytic)
{
    const gp_Ax3 frame(gp_Pnt(load(analytic.origin)), gp_Dir(load(analytic.axis)),
                       gp_Dir(load(analytic.ref)));
    switch (analytic.type) {
    case SSI_CYLINDER:
        return new Geom_CylindricalSurface(frame, analytic.radius);
    case SSI_CONE:
        return new Geom_ConicalSurface(frame, analytic.half_angle, analytic.radius);
    case SSI_SPHERE:
        return new Geom_SphericalSurface(frame, analytic.radius);
    case SSI_TORUS:
        return new Geom_ToroidalSurface(frame, analytic.radius, analytic.minor_radius);
    case SSI_PLANE:
        break;
    }
    return new Geom_Plane(frame);
}

Handle(Geom_Surface) make_surface(const bench_pair &pair, size_t side)
{
    const ssi_definition &definition = *ssi_document_definition(pair.document, pair.index[side]);
    if (definition.type != SSI_DEFINITION_ANALYTIC)
        return make_nurbs(*pair.nurbs[side]);
    /* Its cone measures v along the slant, where ours measures it along the axis. */
    const ssi_analytic &analytic = definition.analytic;
    const double slant = analytic.type == SSI_CONE ? 1 / std::cos(analytic.half_angle) : 1;
    return new Geom_RectangularTrimmedSurface(make_unbounded(analytic), analytic.domain[0][0],
                                              analytic.domain[0][1], slant * analytic.domain[1][0],
                                              slant * analytic.domain[1][1]);
}

void measure(const Handle(Geom_Curve) & line, curve_meter *meter)
{
    const Handle(Geom_Curve) bounded =
        new Geom_TrimmedCurve(line, line->FirstParameter(), line->LastParameter());
    const Handle(Geom_BSplineCurve) curve = GeomConvert::CurveToBSplineCurve(bounded);
    if (curve->IsPeriodic())
        curve->SetNotPeriodic();
    std::vector<double> points, weights;
    for (int i = 1; i <= curve->NbPoles(); ++i) {
        const gp_Pnt pole = curve->Pole(i);
        points.insert(points.end(), {pole.X(), pole.Y(), pole.Z()});
        weights.push_back(curve->Weight(i));
    }
    const size_t degree = static_cast<size_t>(curve->Degree());
    const ssi_spline spline = {
        3, degree, weights.size(), &curve->KnotSequence().First(), points.data(), weights.data()};
    ssi_bench_meter_add(meter, &spline);
}

} // namespace

bool ssi_bench_run_opencascade(const bench_pair *pair, curve_meter *meter, double *seconds)
{
    try {
        const Handle(Geom_Surface) a = make_surface(*pair, 0), b = make_surface(*pair, 1);
        const bool as_splines = true, with_curve_on_a = true, with_curve_on_b = true;

        const double start = ssi_bench_now();
        const GeomInt_IntSS intersection(a, b, pair->tolerance, as_splines, with_curve_on_a, with_curve_on_b);
        *seconds = ssi_bench_now() - start;

        for (int i = 1; intersection.IsDone() && meter && i <= intersection.NbLines(); ++i) {
            if (!intersection.Line(i).IsNull())
                measure(intersection.Line(i), meter);
        }
        return intersection.IsDone();
    } catch (const Standard_Failure &) {
        return false;
    }
}
