"""NURBS curves, and the exact forms that some of them have."""

import math
import operator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._native import CData, Floats, copy_floats, counted, doubles, ffi, floats, frozen, lib, text
from .errors import BadInputError

MAX_DEGREE = 25

# A rational span becomes polynomials of this degree, which meet a quarter circle to round-off in 4 pieces.
_CONVERSION_DEGREE = 11
_CONVERSION_ERROR = 1e-12  # Of the largest coordinate: a tenth of the least tolerance.
_CONVERSION_HALVINGS = 40  # A span that was halved more often would have too few distinct parameters.


def uniform_knots(count: int, degree: int) -> Floats:
    """Clamped, evenly spaced knots on [0, 1] for `count` control points."""
    if not 1 <= degree < count:
        raise BadInputError(f"degree: expected 1 to {count - 1} for {count} control points, not {degree}")
    return np.concatenate([np.zeros(degree), np.linspace(0, 1, count - degree + 1), np.ones(degree)])


def _bernstein(degree: int, at: Floats) -> Floats:
    return np.stack([math.comb(degree, i) * at**i * (1 - at)**(degree - i) for i in range(degree + 1)], axis=1)


class Spline:
    """A NURBS curve in 2D or 3D. Call it with a parameter, or an array of them, for its points.

    Args:
        control_points: n by 2 or n by 3, not multiplied by their weights.
        degree: By default what the knots imply, or else 3, or less if there are too few points.
        knots: All n + degree + 1 of them; by default clamped and evenly spaced on [0, 1].
        weights: n positive values, or None for a polynomial curve.
    """

    def __init__(self, control_points: ArrayLike, degree: int | None = None, knots: ArrayLike | None = None,
                 weights: ArrayLike | None = None) -> None:
        self._points = frozen(floats(control_points, "control_points", None, None))
        count = len(self._points)
        if degree is None:
            degree = min(3, count - 1) if knots is None else floats(knots, "knots", None).size - count - 1
        self._degree = operator.index(degree)
        if not 1 <= degree <= min(MAX_DEGREE, count - 1):
            raise BadInputError(f"degree: expected 1 to {MAX_DEGREE}, and less than the {count} control points, "
                                f"not {degree}")
        self._knots = frozen(floats(uniform_knots(count, degree) if knots is None else knots, "knots",
                                    count + degree + 1))
        self._weights = None if weights is None else frozen(floats(weights, "weights", count))
        self._check_values()

    def _check_values(self) -> None:
        if self.dimension not in (2, 3) or not np.isfinite(self._points).all():
            raise BadInputError("control_points: expected 2 or 3 finite coordinates for each point")
        low, high = self.domain
        if not (np.isfinite(self._knots).all() and (np.diff(self._knots) >= 0).all() and low < high):
            raise BadInputError("knots: expected finite values that never decrease, and a domain that is not empty")
        if self._weights is not None and not (np.isfinite(self._weights) & (self._weights > 0)).all():
            raise BadInputError("weights: expected finite, positive values")

    @staticmethod
    def _from_c(spline: CData) -> "Spline":
        made = Spline.__new__(Spline)
        made._degree = spline.degree
        made._points = copy_floats(spline.points, spline.count, spline.dimension)
        made._knots = copy_floats(spline.knots, spline.count + spline.degree + 1)
        made._weights = copy_floats(spline.weights, spline.count) if spline.weights else None
        return made

    def _to_c(self) -> CData:
        """An `ssi_spline *` that is valid while this object lives."""
        return ffi.new("ssi_spline *", (self.dimension, self._degree, len(self._points), doubles(self._knots),
                                        doubles(self._points), doubles(self._weights)))

    @property
    def degree(self) -> int:
        """From 1 to 25."""
        return self._degree

    @property
    def dimension(self) -> int:
        """2 or 3."""
        return self._points.shape[1]

    @property
    def control_points(self) -> Floats:
        """n by `dimension`, not multiplied by their weights."""
        return self._points

    @property
    def knots(self) -> Floats:
        """All n + degree + 1 of them."""
        return self._knots

    @property
    def weights(self) -> Floats | None:
        """One for each control point, or None for a polynomial curve."""
        return self._weights

    @property
    def domain(self) -> tuple[float, float]:
        """The first and the last parameter."""
        return float(self._knots[self._degree]), float(self._knots[len(self._points)])

    def _sample(self, t: ArrayLike) -> Floats:
        parameters = floats(t, "t")
        values = np.empty((*parameters.shape, 2, self.dimension))
        lib.ssi_python_sample_spline(self._to_c(), doubles(parameters), parameters.size, doubles(values))
        return values

    def __call__(self, t: ArrayLike) -> Floats:
        """The points at `t`, which is clamped to the domain."""
        return self._sample(t)[..., 0, :].copy()

    def derivative(self, t: ArrayLike) -> Floats:
        """The first derivatives at `t`."""
        return self._sample(t)[..., 1, :].copy()

    def points(self, count: int = 100) -> Floats:
        """`count` points from end to end, evenly spaced in the parameter."""
        return self(np.linspace(*self.domain, count))

    def to_scipy(self, homogeneous: bool = False) -> Any:
        """The curve as a `scipy.interpolate.BSpline` on the same parameter.

        That class has no weights. So a rational curve, such as a circle, is interpolated until samples agree
        to 1e-12 of its largest coordinate. With `homogeneous` it is exact instead, with the values
        (wx, wy, wz, w).
        """
        from scipy.interpolate import BSpline

        if homogeneous:
            weights = (np.ones(len(self._points)) if self._weights is None else self._weights)[:, np.newaxis]
            return BSpline(self._knots.copy(), np.hstack([self._points * weights, weights]), self._degree)
        curve = self if self._weights is None else self._without_weights()
        return BSpline(curve.knots.copy(), curve.control_points.copy(), curve.degree)

    def _without_weights(self) -> "Spline":
        """Interpolates each span at Chebyshev points, and halves those that miss midway between them."""
        degree = _CONVERSION_DEGREE
        nodes = (1 - np.cos(np.linspace(0, np.pi, 2 * degree + 1))) / 2
        basis, limit = _bernstein(degree, nodes), _CONVERSION_ERROR * np.abs(self._points).max()
        breaks = np.unique(np.clip(self._knots, *self.domain))
        for _ in range(_CONVERSION_HALVINGS):
            values = self(breaks[:-1, np.newaxis] + np.outer(np.diff(breaks), nodes))
            spans = np.linalg.solve(basis[np.newaxis, ::2], values[:, ::2])
            # Rounding the parameter moves a point too, and no halving cures that.
            noise = 8 * np.spacing(np.abs(breaks).max()) * np.ptp(values, axis=1).max(axis=1) / np.diff(breaks)
            misses = np.abs(basis @ spans - values).max(axis=(1, 2)) > limit + noise
            if not misses.any():
                points = np.vstack([spans[0, :1], spans[:, 1:].reshape(-1, self.dimension)])
                return Spline(points, degree, np.concatenate([breaks[:1], breaks.repeat(degree), breaks[-1:]]))
            breaks = np.union1d(breaks, (breaks[:-1] + breaks[1:])[misses] / 2)
        raise BadInputError("no polynomial spline follows this curve; pass homogeneous=True")

    @staticmethod
    def from_scipy(spline: Any) -> "Spline":
        """The same curve as a `scipy.interpolate.BSpline` whose values are points."""
        return Spline(spline.c[:len(spline.t) - spline.k - 1], spline.k, spline.t)

    def __reduce__(self) -> tuple[object, ...]:
        return Spline, (self._points, self._degree, self._knots, self._weights)

    def __repr__(self) -> str:
        kind = "" if self._weights is None else "rational, "
        return (f"<ssi.Spline in {self.dimension}D: {kind}degree {self._degree}, "
                f"{counted(len(self._points), 'control point')}>")


@dataclass(frozen=True, eq=False)
class Shape:
    """The exact form of a curve, for s in `range`; s is not the spline's parameter.

    A line is origin + s axis. A conic is origin + radius ref cos s + minor_radius (axis x ref) sin s.
    """

    type: Literal["line", "circle", "ellipse"]
    origin: Floats
    axis: Floats
    ref: Floats
    radius: float
    minor_radius: float
    range: tuple[float, float]

    @staticmethod
    def _from_c(shape: CData) -> "Shape | None":
        if shape.type == lib.SSI_SHAPE_NONE:
            return None
        return Shape(text(lib.ssi_shape_type_name(shape.type)), copy_floats(shape.origin, 3),
                     copy_floats(shape.axis, 3), copy_floats(shape.ref, 3), shape.radius, shape.minor_radius,
                     (shape.range[0], shape.range[1]))
