"""Surfaces as plain data: between `ssi_definition` and dictionaries with the keys of the JSON format."""

import operator
from collections.abc import Mapping
from typing import Any

from ._native import CData, choose, copy_floats, doubles, expect, ffi, floats, lib, text, vector
from .errors import BadInputError
from .spline import Spline

# The type in C, and the numbers that it has besides its frame.
_ANALYTIC = {
    "plane": (lib.SSI_PLANE, ()),
    "cylinder": (lib.SSI_CYLINDER, ("radius",)),
    "cone": (lib.SSI_CONE, ("radius", "half_angle")),
    "sphere": (lib.SSI_SPHERE, ("radius",)),
    "torus": (lib.SSI_TORUS, ("radius", "minor_radius")),
}


class Definition:
    """An `ssi_definition *` as `pointer`, with all that it points to."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        self.pointer = ffi.new("ssi_definition *")
        self._held: object = None
        try:
            choose(data["type"], "type", self._FILLERS)(self, data)
        except KeyError as key:
            raise BadInputError(f"the surface lacks the key {key}") from None

    def _nurbs(self, data: Mapping[str, Any]) -> None:
        points = floats(data["points"], "points", None, None, 3)
        count = points.shape[:2]
        degree = [operator.index(each) for each in data["degree"]]
        if len(degree) != 2 or len(data["knots"]) != 2 or min(degree) < 1:
            raise BadInputError("expected a positive degree and a list of knots for each of u and v")
        knots = [floats(data["knots"][i], f"knots[{i}]", count[i] + degree[i] + 1) for i in range(2)]
        weights = None if data.get("weights") is None else floats(data["weights"], "weights", *count)
        self._held = points, knots, weights
        self.pointer.type = lib.SSI_DEFINITION_NURBS
        self.pointer.nurbs = (degree, count, [doubles(each) for each in knots], doubles(points), doubles(weights))

    def _analytic(self, data: Mapping[str, Any]) -> None:
        kind, numbers = _ANALYTIC[data["type"]]
        self.pointer.type = lib.SSI_DEFINITION_ANALYTIC
        self.pointer.analytic = {"type": kind, "domain": floats(data["domain"], "domain", 2, 2).tolist(),
                                 **{key: vector(data[key], key) for key in ("origin", "axis", "ref")},
                                 **{key: data[key] for key in numbers}}

    def _curve(self, curve: Spline | Mapping[str, Any]) -> CData:
        if isinstance(curve, Mapping):
            curve = Spline(curve["points"], curve["degree"], curve["knots"], curve.get("weights"))
        expect(curve, Spline, "curve")
        self._held = curve
        return curve._to_c()[0]

    def _revolved(self, data: Mapping[str, Any]) -> None:
        self.pointer.type = lib.SSI_DEFINITION_REVOLVED
        self.pointer.revolved = (self._curve(data["curve"]), vector(data["origin"], "origin"),
                                 vector(data["axis"], "axis"), vector(data["angle"], "angle", 2))

    def _extruded(self, data: Mapping[str, Any]) -> None:
        self.pointer.type = lib.SSI_DEFINITION_EXTRUDED
        self.pointer.extruded = (self._curve(data["curve"]), vector(data["direction"], "direction"),
                                 vector(data["range"], "range", 2))

    def _offset(self, data: Mapping[str, Any]) -> None:
        self._held = base = Definition(data["base"])
        self.pointer.type = lib.SSI_DEFINITION_OFFSET
        self.pointer.base, self.pointer.distance = base.pointer, data["distance"]

    _FILLERS = {"nurbs": _nurbs, **dict.fromkeys(_ANALYTIC, _analytic), "revolved": _revolved, "extruded": _extruded,
                "offset": _offset}


def _describe_nurbs(nurbs: CData) -> dict[str, Any]:
    count, degree = tuple(nurbs.count), tuple(nurbs.degree)
    return {"degree": degree,
            "knots": tuple(copy_floats(nurbs.knots[i], count[i] + degree[i] + 1) for i in range(2)),
            "points": copy_floats(nurbs.points, count[0], count[1], 3),
            "weights": copy_floats(nurbs.weights, *count) if nurbs.weights else None}


def describe(definition: CData) -> dict[str, Any]:
    """A copy of an `ssi_definition *` that owes nothing to it."""
    kind = text(lib.ssi_surface_type_name(definition))
    if kind == "nurbs":
        return {"type": kind, **_describe_nurbs(definition.nurbs)}
    if kind == "offset":
        return {"type": kind, "base": describe(definition.base), "distance": definition.distance}
    if kind == "revolved":
        swept = definition.revolved
        return {"type": kind, "curve": Spline._from_c(swept.curve), "origin": copy_floats(swept.origin, 3),
                "axis": copy_floats(swept.axis, 3), "angle": tuple(swept.range)}
    if kind == "extruded":
        swept = definition.extruded
        return {"type": kind, "curve": Spline._from_c(swept.curve), "direction": copy_floats(swept.direction, 3),
                "range": tuple(swept.range)}
    analytic = definition.analytic
    return {"type": kind, **{key: copy_floats(getattr(analytic, key), 3) for key in ("origin", "axis", "ref")},
            **{key: getattr(analytic, key) for key in _ANALYTIC[kind][1]},
            "domain": copy_floats(analytic.domain, 2, 2)}
