"""Surfaces: NURBS, analytic, swept, offset, or given by a function."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._call import Call, evaluate
from ._definition import Definition, describe
from ._evaluator import Bound, Evaluator, Function
from ._native import CData, Floats, copy_box, copy_floats, doubles, expect, ffi, floats, lib, own, text
from ._output import Viewable, c_string
from .errors import BadInputError
from .spline import Spline, uniform_knots

_TURN = (0.0, math.tau)
_ORIGIN = (0.0, 0.0, 0.0)
_Z = (0.0, 0.0, 1.0)


def _analytic(kind: str, origin: ArrayLike, axis: ArrayLike, ref: ArrayLike | None, domain: object,
              **numbers: float) -> "Surface":
    if ref is None:
        ref = np.eye(3)[np.argmin(np.abs(floats(axis, "axis", 3)))]
    return Surface({"type": kind, "origin": origin, "axis": axis, "ref": ref, "domain": domain, **numbers})


class Surface(Viewable):
    """A surface that is prepared for intersecting. It never changes, so threads may share it.

    Make one with a static method such as `Surface.nurbs`, or from a dictionary with the keys of the JSON
    format. Call it with u and v, or arrays of them, for its points.

    In the analytic surfaces Z is the unit `axis`, X the unit part of `ref` across it, Y = Z x X, and
    e(u) = X cos u + Y sin u. By default `ref` is the coordinate axis that is furthest from `axis`.

    Attributes:
        name: What its file calls it; may be empty.
    """

    def __init__(self, definition: Mapping[str, Any]) -> None:
        data = Definition(definition)
        self._pointer = Call({"threads": 1}).create("surface", lib.ssi_surface_create, data.pointer)
        self._definition: CData = data.pointer  # NULL for a function and its offsets.
        self._owner: object = data
        self.name = str(definition.get("name", ""))

    @staticmethod
    def _wrap(pointer: CData, definition: CData, owner: object, name: str = "") -> "Surface":
        """`owner` keeps alive whatever the two pointers need."""
        made = Surface.__new__(Surface)
        made._pointer, made._definition, made._owner, made.name = pointer, definition, owner, name
        return made

    @staticmethod
    def nurbs(points: ArrayLike, degree: int | tuple[int, int] | None = None,
              knots: Sequence[ArrayLike] | None = None, weights: ArrayLike | None = None) -> "Surface":
        """A NURBS surface.

        Args:
            points: m by n by 3 control points, with the first index along u, not multiplied by their weights.
            degree: One for both u and v, or one for each. By default it is what the knots imply, or else 3,
                or less if there are too few points.
            knots: All those of u, and all those of v; by default clamped and evenly spaced on [0, 1].
            weights: m by n positive values, or None for a polynomial surface.
        """
        net = floats(points, "points", None, None, 3)
        counts = net.shape[:2]
        if degree is not None:
            degrees = np.broadcast_to(degree, 2).tolist()
        elif knots is not None:
            degrees = [np.size(each) - count - 1 for each, count in zip(knots, counts)]
        else:
            degrees = [min(3, count - 1) for count in counts]
        if knots is None:
            knots = [uniform_knots(*each) for each in zip(counts, degrees)]
        return Surface({"type": "nurbs", "points": net, "degree": degrees, "knots": knots, "weights": weights})

    @staticmethod
    def plane(origin: ArrayLike, axis: ArrayLike, domain: ArrayLike, *, ref: ArrayLike | None = None) -> "Surface":
        """origin + u X + v Y, over the domain ((u low, u high), (v low, v high)). Its normal is `axis`."""
        return _analytic("plane", origin, axis, ref, domain)

    @staticmethod
    def cylinder(origin: ArrayLike, axis: ArrayLike, radius: float, *, v: ArrayLike, u: ArrayLike = _TURN,
                 ref: ArrayLike | None = None) -> "Surface":
        """origin + radius e(u) + v Z, over the ranges `u` and `v`."""
        return _analytic("cylinder", origin, axis, ref, (u, v), radius=radius)

    @staticmethod
    def cone(origin: ArrayLike, axis: ArrayLike, radius: float, half_angle: float, *, v: ArrayLike,
             u: ArrayLike = _TURN, ref: ArrayLike | None = None) -> "Surface":
        """origin + (radius + v tan half_angle) e(u) + v Z, over the ranges `u` and `v`."""
        return _analytic("cone", origin, axis, ref, (u, v), radius=radius, half_angle=half_angle)

    @staticmethod
    def sphere(origin: ArrayLike, radius: float, *, axis: ArrayLike = _Z, u: ArrayLike = _TURN,
               v: ArrayLike = (-math.pi / 2, math.pi / 2), ref: ArrayLike | None = None) -> "Surface":
        """origin + radius (e(u) cos v + Z sin v), over the ranges `u` and `v`."""
        return _analytic("sphere", origin, axis, ref, (u, v), radius=radius)

    @staticmethod
    def torus(origin: ArrayLike, axis: ArrayLike, radius: float, minor_radius: float, *, u: ArrayLike = _TURN,
              v: ArrayLike = _TURN, ref: ArrayLike | None = None) -> "Surface":
        """origin + (radius + minor_radius cos v) e(u) + Z minor_radius sin v, over the ranges `u` and `v`."""
        return _analytic("torus", origin, axis, ref, (u, v), radius=radius, minor_radius=minor_radius)

    @staticmethod
    def revolved(curve: Spline, origin: ArrayLike = _ORIGIN, axis: ArrayLike = _Z, *,
                 u: ArrayLike = _TURN) -> "Surface":
        """curve(v), turned by the angle u about the axis."""
        return Surface({"type": "revolved", "curve": curve, "origin": origin, "axis": axis, "angle": u})

    @staticmethod
    def extruded(curve: Spline, direction: ArrayLike, *, v: ArrayLike = (0.0, 1.0)) -> "Surface":
        """curve(u) + v direction."""
        return Surface({"type": "extruded", "curve": curve, "direction": direction, "range": v})

    @staticmethod
    def from_function(function: Function, domain: ArrayLike = ((0.0, 1.0), (0.0, 1.0)), *,
                      bound: Bound | None = None, creases: Sequence[ArrayLike] = ((), ())) -> "Surface":
        """A surface that a function gives. It can be intersected, but cannot be a face of a model.

        Args:
            function: Takes u and v. It returns the point, or the point and its derivatives by u and by v.
                Without those they are estimated, at five calls for each point. What it raises, the call that
                evaluated it raises.
            domain: ((u low, u high), (v low, v high)).
            bound: `bound(box, direction, order)` is an upper bound, over a part of the domain, on the length
                of the derivative taken `order` times by u (direction 0) or v. Without it results are "sampled".
            creases: The values of u, and those of v, across which a derivative jumps.
        """
        evaluator = Evaluator(function, domain, bound, creases)
        pointer = Call({"threads": 1}).create("surface", lib.ssi_surface_create_procedural, evaluator.pointer)
        return Surface._wrap(pointer, ffi.NULL, evaluator)

    def offset(self, distance: float) -> "Surface":
        """The surface moved by a signed distance along its unit normal, on the same parameters."""
        pointer = Call({"threads": 1}).create("surface", lib.ssi_surface_create_offset, self._pointer, distance)
        definition = ffi.NULL
        if self._definition:
            definition = ffi.new("ssi_definition *", {"type": lib.SSI_DEFINITION_OFFSET, "base": self._definition,
                                                      "distance": distance})
        return Surface._wrap(pointer, definition, self)

    @property
    def type(self) -> str:
        """Such as "nurbs", "cylinder", "offset" or "function"."""
        return str(text(lib.ssi_surface_type_name(self._definition))) if self._definition else "function"

    @property
    def definition(self) -> dict[str, Any]:
        """The surface as plain data, with the keys of the JSON format. `Surface(definition)` makes it again."""
        return describe(self._plain_data())

    def _plain_data(self) -> CData:
        if not self._definition:
            raise BadInputError("a surface that a function gives cannot be a face, be written or be pickled")
        return self._definition

    @property
    def domain(self) -> Floats:
        """((u low, u high), (v low, v high))."""
        domain = ffi.new("double[2][2]")
        lib.ssi_surface_domain(self._pointer, domain)
        return copy_floats(domain, 2, 2)

    @property
    def bounds(self) -> Floats:
        """The low and the high corner of a box that holds the surface."""
        return copy_box(lib.ssi_surface_box, self._pointer)

    def evaluate(self, u: ArrayLike, v: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The points and their derivatives by u and by v. `u` and `v` are broadcast, and clamped to the domain."""
        uv = floats(np.stack(np.broadcast_arrays(floats(u, "u"), floats(v, "v")), axis=-1), "u and v")
        values = np.empty((*uv.shape[:-1], 3, 3))
        evaluate(lib.ssi_python_sample_surface, self._pointer, doubles(uv), uv.size // 2, doubles(values))
        return values[..., 0, :].copy(), values[..., 1, :].copy(), values[..., 2, :].copy()

    def __call__(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """The points at `u` and `v`."""
        return self.evaluate(u, v)[0]

    def normal(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """The unit normals, along Su x Sv. Where that is zero, as at a pole, they are NaN."""
        normals = np.cross(*self.evaluate(u, v)[1:])
        with np.errstate(invalid="ignore"):
            return np.asarray(normals / np.linalg.norm(normals, axis=-1, keepdims=True))

    def _for_picture(self) -> CData:
        """An `ssi_model *` of one face. A function is drawn as a bilinear net of its points."""
        if self._definition:
            return build_model([self])
        steps = [np.linspace(low, high, 49) for low, high in self.domain]
        net = self(steps[0][:, np.newaxis], steps[1])
        return build_model([Surface.nurbs(net, 1, [np.pad(each, 1, "edge") for each in steps])])

    def _contents(self, name: bytes) -> tuple[str, tuple[CData, ...], object]:
        model = self._for_picture() if lib.ssi_output_is_picture(name) else build_model([self])
        return "ssi_write_model", (model, c_string(self.name or self.type, "name")), None

    def __reduce__(self) -> tuple[object, ...]:
        return Surface, ({**self.definition, "name": self.name},)

    def __repr__(self) -> str:
        (u0, u1), (v0, v1) = self.domain
        name = f" {self.name!r}" if self.name else ""
        return f"<ssi.Surface{name}: {self.type} on [{u0:.6g}, {u1:.6g}] x [{v0:.6g}, {v1:.6g}]>"


def build_model(surfaces: Iterable[Surface], models: Iterable[CData] = ()) -> CData:
    """An `ssi_model *` with copies of some others, and then a face for the whole of each surface."""
    call = Call({"threads": 1, "progress": None, "cancel": None})  # The builder keeps the hooks between calls.
    made, model, index = ffi.new("ssi_builder **"), ffi.new("ssi_model **"), ffi.new("size_t *")
    call.run(lib.ssi_builder_create, call.options, made)
    builder = own(made[0], lib.ssi_builder_free)
    for copied in models:
        call.run(lib.ssi_builder_append, builder, copied, ffi.NULL, ffi.NULL)
    for source, surface in enumerate(surfaces):
        expect(surface, Surface, "surfaces")
        call.run(lib.ssi_builder_add_surface, builder, surface._plain_data(), False, index)
        name = ffi.new("char[]", c_string(surface.name, "name"))
        face = ffi.new("ssi_face_input *", {"surface": index[0], "name": name, "source": source})
        call.run(lib.ssi_builder_add_face, builder, face)
    call.run(lib.ssi_builder_finish, builder, model)
    return own(model[0], lib.ssi_model_free)
