"""Closest points, and the contacts of a curve with a curve or a surface."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Unpack

from numpy.typing import ArrayLike

from ._call import Call
from ._native import CData, Floats, copy_floats, expect, ffi, lib, vector
from ._options import Options
from .result import Status, status_name
from .spline import Spline
from .surface import Surface

_KINDS: dict[int, Literal["crossing", "tangent", "overlap"]] = {
    lib.SSI_HIT_CROSSING: "crossing", lib.SSI_HIT_TANGENT: "tangent", lib.SSI_HIT_OVERLAP: "overlap"}


@dataclass(frozen=True, eq=False)
class Closest:
    """The nearest point. `parameter` is (u, v) on a surface and (t,) on a curve."""

    xyz: Floats
    parameter: tuple[float, ...]
    distance: float
    status: Status


def closest(target: Spline | Surface, point: ArrayLike, **options: Unpack[Options]) -> Closest:
    """The point of a curve or a surface that is nearest to `point`, over its whole domain."""
    call, found = Call(options), ffi.new("ssi_closest *")
    if isinstance(target, Spline):
        function, pointer, dimension, parameters = lib.ssi_closest_on_curve, target._to_c(), target.dimension, 1
    else:
        expect(target, Surface, "target")
        function, pointer, dimension, parameters = lib.ssi_closest_on_surface, target._pointer, 3, 2
    call.run(function, pointer, vector(point, "point", dimension), call.options, found, partial=True)
    return Closest(copy_floats(found.xyz, dimension), tuple(found.parameter)[:parameters], found.distance,
                   status_name(found.coverage))


@dataclass(frozen=True, eq=False)
class Hit:
    """One contact of a curve A with a curve or surface B: a point, or an overlap that starts there.

    Attributes:
        xyz: On A.
        on_a: The parameter of A.
        on_b: (u, v) on a surface and (t,) on a curve.
        end_xyz, end_on_a, end_on_b: The same where an overlap ends. At a point they equal the start.
        same_direction: In an overlap of two curves, whether B's parameter rises with A's.
        gap: The distance from A to B.
    """

    kind: Literal["crossing", "tangent", "overlap"]
    xyz: Floats
    on_a: float
    on_b: tuple[float, ...]
    end_xyz: Floats
    end_on_a: float
    end_on_b: tuple[float, ...]
    same_direction: bool
    gap: float


@dataclass(frozen=True, eq=False)
class Hits:
    """The contacts of a curve, in order of its parameter. It can be indexed and iterated over.

    If it is incomplete, `unresolved` is the range of the parameter in which some may be missing.
    """

    items: tuple[Hit, ...]
    status: Status
    tolerance: float
    unresolved: tuple[float, float] | None

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Hit]:
        return iter(self.items)

    def __getitem__(self, index: int) -> Hit:
        return self.items[index]


def _hit(hit: CData, dimension: int, parameters: int) -> Hit:
    xyz = [copy_floats(each, dimension) for each in hit.xyz]
    on_b = [tuple(each)[:parameters] for each in hit.on_b]
    return Hit(_KINDS[hit.kind], xyz[0], hit.on_a[0], on_b[0], xyz[1], hit.on_a[1], on_b[1], hit.same_direction,
               hit.gap)


def find_hits(a: Spline, b: Spline | Surface, call: Call) -> Hits:
    """`intersect` for a curve."""
    if isinstance(b, Spline):
        function, other, parameters = lib.ssi_intersect_curves, b._to_c(), 1
    else:
        function, other, parameters = lib.ssi_intersect_curve_surface, b._pointer, 2
    hits, span = call.create("hits", function, a._to_c(), other, partial=True), ffi.new("double[2]")
    status = status_name(lib.ssi_hits_coverage(hits, span))
    items = tuple(_hit(lib.ssi_hits_item(hits, i), a.dimension, parameters)
                  for i in range(lib.ssi_hits_count(hits)))
    return Hits(items, status, lib.ssi_hits_tolerance(hits), (span[0], span[1]) if status == "incomplete" else None)
