import json
import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ssi

LINE = ssi.Spline([(1, 0, 0), (2, 0, 2)])
SADDLE = [[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]]
COS, SIN = math.cos(0.5), math.sin(0.5)


@pytest.mark.parametrize("surface, kind, point", [
    (ssi.Surface.nurbs(SADDLE), "nurbs", (0.5, 0.25, 0.125)),
    (ssi.Surface.nurbs(SADDLE, knots=[(0, 0, 2, 2), (0, 0, 1, 1)]), "nurbs", (0.25, 0.25, 0.0625)),
    (ssi.Surface.nurbs(SADDLE, 1, weights=[(1, 1), (3, 3)]), "nurbs", (0.75, 0.25, 0.1875)),
    (ssi.Surface.plane((0, 0, 1), (0, 0, 2), [(0, 1), (0, 1)]), "plane", (0.5, 0.25, 1)),
    (ssi.Surface.cylinder((0, 0, 0), (0, 0, 1), 2, v=(0, 1)), "cylinder", (2 * COS, 2 * SIN, 0.25)),
    (ssi.Surface.cone((0, 0, 0), (0, 0, 1), 1, math.pi / 4, v=(0, 1)), "cone", (1.25 * COS, 1.25 * SIN, 0.25)),
    (ssi.Surface.sphere((0, 0, 0), 1), "sphere", (COS * math.cos(0.25), SIN * math.cos(0.25), math.sin(0.25))),
    (ssi.Surface.torus((0, 0, 0), (0, 0, 1), 3, 1), "torus",
     (COS * (3 + math.cos(0.25)), SIN * (3 + math.cos(0.25)), math.sin(0.25))),
    (ssi.Surface.revolved(LINE), "revolved", (1.25 * COS, 1.25 * SIN, 0.5)),
    (ssi.Surface.extruded(LINE, (0, 4, 0)), "extruded", (1.5, 1, 1)),
    (ssi.Surface.cylinder((0, 0, 0), (0, 0, 1), 2, v=(0, 1)).offset(1), "offset", (3 * COS, 3 * SIN, 0.25)),
])
def test_each_kind_follows_its_formula_and_can_be_pickled(surface, kind, point):
    assert surface.type == kind and kind in repr(surface)
    assert_allclose(surface(0.5, 0.25), point, atol=1e-14)
    assert_array_equal(pickle.loads(pickle.dumps(surface))(0.5, 0.25), surface(0.5, 0.25))
    assert (surface.bounds[0] <= point).all() and (point <= surface.bounds[1]).all()


def test_parameters_are_broadcast(ball):
    u, v = np.linspace(0, 6, 7)[:, np.newaxis], np.linspace(-1, 1, 4)
    assert ball(u, v).shape == (7, 4, 3)
    assert_allclose(ball.normal(u, v), ball(u, v) / 5, atol=1e-14)


def test_arrays_of_any_layout_are_copied():
    points = np.asfortranarray(np.array(SADDLE, dtype=np.float32))
    surface = ssi.Surface.nurbs(points)
    points[:] = 0
    assert_array_equal(surface.definition["points"], SADDLE)


def test_the_json_format_is_a_definition(root):
    path = root / "examples/wing-fuselage.json"
    for data, read in zip(json.loads(path.read_text())["surfaces"], ssi.read_surfaces(path), strict=True):
        assert ssi.Surface(data).name == read.name != ""
        assert_array_equal(ssi.Surface(data)(0.3, 0.4), read(0.3, 0.4))


@pytest.mark.parametrize("make, words", [
    (lambda: ssi.Surface.nurbs([(0, 0, 0)]), "points: expected n by n by 3"),
    (lambda: ssi.Surface.nurbs(SADDLE, 2), "degree"),
    (lambda: ssi.Surface.nurbs(SADDLE, 1, [(0, 0, 1, 1), (0, 1)]), r"knots\[1\]: expected 4"),
    (lambda: ssi.Surface.nurbs(SADDLE, weights=[(1, 1), (1, -1)]), "weight"),
    (lambda: ssi.Surface.sphere((0, 0), 1), "origin: expected 3"),
    (lambda: ssi.Surface.sphere("here", 1), "origin: expected numbers"),
    (lambda: ssi.Surface.sphere((0, 0, 0), -1), "radius"),
    (lambda: ssi.Surface({"type": "blob"}), "type: expected one of"),
    (lambda: ssi.Surface({"type": "plane"}), "lacks the key"),
    (lambda: ssi.Surface.from_function(lambda u, v: (u, v)), "must return a point"),
    (lambda: ssi.Spline([(0, 0), (1, 1)], knots=(0, 1, 0, 1)), "knots"),
    (lambda: ssi.Spline([(0, 0)]), "degree"),
    (lambda: ssi.Spline([(0, 0, 0, 0), (1, 1, 1, 1)]), "2 or 3"),
    (lambda: ssi.Spline([(0, 0), (1, 1)], weights=(1, 0)), "weights"),
])
def test_bad_input_names_its_cause(make, words):
    with pytest.raises(ssi.BadInputError, match=words):
        make()


@pytest.mark.parametrize("function, bound, status", [
    (lambda u, v: (u, v, u * u + v * v), None, "sampled"),
    (lambda u, v: ((u, v, u * u + v * v), (1, 0, 2 * u), (0, 1, 2 * v)),
     lambda box, direction, order: {1: 3, 2: 2}.get(order, 0), "complete"),
])
def test_a_function_is_a_surface(function, bound, status):
    bowl = ssi.Surface.from_function(function, [(-1, 1), (-1, 1)], bound=bound)
    result = ssi.section(bowl, (0, 0, 1, -0.25))
    assert result.status == status and len(result.curves) == 1
    assert_allclose(np.hypot(*result.curves[0].points()[:, :2].T), 0.5, atol=2e-6)
    with pytest.raises(ssi.BadInputError, match="function"):
        ssi.Model([bowl])


def test_estimated_derivatives_stay_within_the_domain_and_off_creases():
    def roof(u, v):
        assert -1 <= u <= 1 and 0 <= v <= 1
        return u, v, abs(u) + v * v

    surface = ssi.Surface.from_function(roof, [(-1, 1), (0, 1)], creases=([0], []))
    _, du, dv = surface.evaluate([-1, -1e-9, 1e-9, 1], [0, 0.5, 0.5, 1])
    assert_allclose(du[:, 2], (-1, -1, 1, 1), atol=1e-9)
    assert_allclose(dv[:, 2], (0, 1, 1, 2), atol=1e-9)


def test_what_a_function_raises_reaches_the_caller(ball):
    divisor = 1
    surface = ssi.Surface.from_function(lambda u, v: (9 * u, 9 * v, 1 // divisor))
    divisor = 0
    with pytest.raises(ZeroDivisionError):
        ssi.intersect(surface, ball)
    with pytest.raises(ZeroDivisionError):
        surface(0.5, 0.5)


def test_a_spline_has_points_and_derivatives():
    parabola = pickle.loads(pickle.dumps(ssi.Spline([(0, 0), (0.5, 0), (1, 1)])))
    t = np.linspace(0, 1, 5)
    assert_allclose(parabola.points(5), np.column_stack([t, t * t]))
    assert_allclose(parabola.derivative(0.25), (1, 0.5))
    with pytest.raises(ValueError, match="read-only"):
        parabola.knots[0] = 7


@pytest.mark.parametrize("weights", [None, (1, math.sqrt(0.5), 1), (1, 1e4, 1)])
def test_a_spline_converts_to_scipy(weights):
    pytest.importorskip("scipy")
    arc, t = ssi.Spline([(1, 0), (1, 1), (0, 1)], weights=weights), np.linspace(0, 1, 1001)
    assert_allclose(arc.to_scipy()(t), arc(t), rtol=0, atol=1e-11)
    assert_allclose(ssi.Spline.from_scipy(arc.to_scipy())(t), arc(t), rtol=0, atol=1e-11)
    weighted = arc.to_scipy(homogeneous=True)(t)
    assert_allclose(weighted[:, :2] / weighted[:, 2:], arc(t), rtol=0, atol=1e-14)
