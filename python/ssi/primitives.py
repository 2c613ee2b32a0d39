"""Simple solids, and profiles to extrude or revolve."""

from collections.abc import Iterable
from typing import Unpack

from numpy.typing import ArrayLike

from ._native import doubles, expect, ffi, floats, lib, vector
from ._options import Options
from .model import Model
from .spline import Spline


def box(corner: ArrayLike, opposite: ArrayLike) -> Model:
    """A box along the axes, from two opposite corners."""
    return Model._make(lib.ssi_make_box, {}, vector(corner, "corner"), vector(opposite, "opposite"))


def cylinder(base: ArrayLike, top: ArrayLike, radius: float) -> Model:
    """A cylinder, from the centres of its ends."""
    return Model._make(lib.ssi_make_cylinder, {}, vector(base, "base"), vector(top, "top"), radius)


def cone(base: ArrayLike, top: ArrayLike, base_radius: float, top_radius: float = 0.0) -> Model:
    """A cone or a frustum, from the centres of its ends."""
    return Model._make(lib.ssi_make_cone, {}, vector(base, "base"), vector(top, "top"), base_radius, top_radius)


def sphere(centre: ArrayLike, radius: float) -> Model:
    """A ball."""
    return Model._make(lib.ssi_make_sphere, {}, vector(centre, "centre"), radius)


def torus(centre: ArrayLike, axis: ArrayLike, radius: float, minor_radius: float) -> Model:
    """A ring. `radius` runs from the axis to the middle of the tube, and `minor_radius` is the tube's."""
    return Model._make(lib.ssi_make_torus, {}, vector(centre, "centre"), vector(axis, "axis"), radius, minor_radius)


def polygon(corners: ArrayLike, middles: ArrayLike | None = None, **options: Unpack[Options]) -> Model:
    """One flat face, whose normal sees the corners run anticlockwise.

    Args:
        corners: n by 3. The last is joined to the first.
        middles: n by 3: a point on the side from each corner to the next, which makes it a circular arc
            unless the three are in line.
    """
    points = floats(corners, "corners", None, 3)
    through = None if middles is None else floats(middles, "middles", len(points), 3)
    return Model._make(lib.ssi_make_polygon, options, doubles(points), doubles(through), len(points))


def profile(curves: Iterable[Spline], **options: Unpack[Options]) -> Model:
    """One flat face, from 3D curves that follow on each other. After a loop has closed, a hole may begin."""
    listed = list(curves)
    for curve in listed:
        expect(curve, Spline, "curves")
    splines = ffi.new("ssi_spline[]", [curve._to_c()[0] for curve in listed])
    return Model._make(lib.ssi_make_profile, options, splines, len(listed))
