"""The result of intersecting two surfaces or meshes: a graph of vertices and curves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Protocol, TypeAlias

from ._native import (CData, Floats, Indices, copy_floats, copy_indices, counted, ffi, frozen, lib, show_point,
                      text)
from ._output import Viewable, c_string
from .spline import Shape, Spline

Status: TypeAlias = Literal["complete", "sampled", "incomplete"]


def status_name(coverage: int) -> Status:
    """The word for an `ssi_coverage`."""
    name: Status = text(lib.ssi_coverage_name(coverage))
    return name


@dataclass(frozen=True, eq=False, repr=False)
class GraphVertex:
    """A place where curves end, or an isolated touch. `on_a` and `on_b` are its (u, v) on the two surfaces."""

    xyz: Floats
    kind: Literal["border", "seam", "pole", "crease", "branch", "cusp", "touch", "loop"]
    on_a: Floats
    on_b: Floats

    def __repr__(self) -> str:
        return f"<ssi.GraphVertex: {self.kind} at {show_point(self.xyz)}>"


@dataclass(frozen=True)
class Turn:
    """A turning point: at the curve's parameter `t`, one parameter of one surface has an extremum."""

    t: float
    surface: Literal["a", "b"]
    direction: Literal["u", "v"]


@dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """One edge of the graph. Its three splines share their parameter.

    Attributes:
        start, end: Indices among the result's vertices; equal on a closed curve.
        contact: A "transversal" curve runs along Na x Nb, and an "overlap" curve bounds an overlap.
        deviation: The greatest distance from `curve` to the image of either p-curve.
        curve: In 3D.
        on_a, on_b: The p-curves; None on a mesh.
        shape: The exact form of a line, circle or ellipse; otherwise None.
        polyline: Its corners, if `polyline_tol` was given; otherwise None.
        triangles: On a mesh, the triangles of A and B for each segment, with -1 for a side that is no mesh.
    """

    start: int
    end: int
    contact: Literal["transversal", "tangent", "overlap"]
    deviation: float
    curve: Spline
    on_a: Spline | None
    on_b: Spline | None
    turns: tuple[Turn, ...]
    shape: Shape | None
    polyline: Floats | None
    triangles: Indices | None

    @staticmethod
    def _from_c(edge: CData) -> "Curve":
        curve = Spline._from_c(edge.curve)
        on_a, on_b = (Spline._from_c(each) if each.count else None for each in (edge.on_a, edge.on_b))
        turns = tuple(Turn(turn.t, "b" if turn.surface else "a", "v" if turn.direction else "u")
                      for turn in (edge.turns[i] for i in range(edge.turn_count)))
        polyline = frozen(curve(copy_floats(edge.polyline, edge.polyline_count))) if edge.polyline_count else None
        triangles = copy_indices(edge.triangles, edge.curve.count - 1, 2) if edge.triangles else None
        return Curve(edge.start, edge.end, text(lib.ssi_contact_name(edge.contact)), edge.deviation, curve, on_a,
                     on_b, turns, Shape._from_c(edge.shape), polyline, triangles)

    @property
    def closed(self) -> bool:
        """Whether it ends at the vertex where it starts."""
        return self.start == self.end

    def points(self, count: int = 100) -> Floats:
        """`count` by 3 points from end to end, evenly spaced in the parameter."""
        return self.curve.points(count)

    def to_scipy(self, homogeneous: bool = False) -> Any:
        """The 3D curve as a `scipy.interpolate.BSpline`; see `Spline.to_scipy`."""
        return self.curve.to_scipy(homogeneous)

    def __repr__(self) -> str:
        ends = f"closed at vertex {self.start}" if self.closed else f"from vertex {self.start} to {self.end}"
        return (f"<ssi.Curve: {self.contact} {self.shape.type if self.shape else 'spline'}, {ends}, "
                f"deviation {self.deviation:.2g}>")


@dataclass(frozen=True, eq=False)
class Overlap:
    """An area where the surfaces coincide, with the indices of the curves that bound it.

    `on_a` and `on_b` are a point inside it. On a mesh that point is `xyz`, in the two `triangles`.
    """

    curves: tuple[int, ...]
    on_a: Floats
    on_b: Floats
    same_normal: bool
    triangles: Indices | None
    xyz: Floats | None

    @staticmethod
    def _from_c(overlap: CData) -> "Overlap":
        on_mesh = bool(overlap.triangles)
        return Overlap(tuple(overlap.curves[i] for i in range(overlap.curve_count)), copy_floats(overlap.on_a, 2),
                       copy_floats(overlap.on_b, 2), overlap.same_normal,
                       copy_indices(overlap.triangles, 2) if on_mesh else None,
                       copy_floats(overlap.xyz, 3) if on_mesh else None)


@dataclass(frozen=True, eq=False)
class Unresolved:
    """A region in which something may be missing or wrong. Boxes are ((u low, u high), (v low, v high))."""

    on_a: Floats
    on_b: Floats
    reason: str


class Drawable(Protocol):
    """An operand, as a picture needs it."""

    def _for_picture(self) -> CData:
        """An `ssi_model *` or an `ssi_mesh *`."""


def findings_contents(fields: dict[str, Any], pairs: Sequence[dict[str, Any]], operands: Sequence[Drawable],
                      name: bytes) -> tuple[str, tuple[CData, ...], object]:
    """`Writable._contents` for the fields of an `ssi_findings` and of each of its `ssi_finding`s."""
    listed = ffi.new("ssi_finding[]", pairs)
    findings = ffi.new("ssi_findings *", {"size": ffi.sizeof("ssi_findings"), "pairs": listed,
                                          "pair_count": len(pairs), **fields})
    drawn = [operand._for_picture() for operand in operands] if lib.ssi_output_is_picture(name) else []
    titles = [ffi.new("char[]", c_string(getattr(operand, "name", "") or type(operand).__name__.lower(), "name"))
              for operand in operands]
    for slot, body, title in zip(findings.operands, drawn, titles):
        slot.name = title
        setattr(slot, "mesh" if ffi.typeof(body) is ffi.typeof("ssi_mesh *") else "model", body)
    return "ssi_write_findings", (findings,), (pairs, listed, drawn, titles)


class Result(Viewable):
    """Where two surfaces or meshes meet. Curves end at vertices, and nowhere cross.

    It can be written as JSON, OBJ, STEP, IGES, HTML or SVG. Its vertices and curves can be pickled.
    """

    def __init__(self, pointer: CData, operands: Sequence[Drawable], *, faces: tuple[int, int] = (0, 0),
                 plane: CData = ffi.NULL, owner: object = None) -> None:
        self._pointer, self._operands, self._owner = pointer, operands, owner
        self._faces, self._plane = faces, plane

    def _items(self, kind: str) -> list[CData]:
        item, count = getattr(lib, f"ssi_result_{kind}"), getattr(lib, f"ssi_result_{kind}_count")
        return [item(self._pointer, i) for i in range(count(self._pointer))]

    @property
    def status(self) -> Status:
        """"complete"; "sampled" if a feature between samples may be missing; or "incomplete"."""
        return status_name(lib.ssi_result_coverage(self._pointer))

    @property
    def tolerance(self) -> float:
        """The tolerance that was used."""
        return float(lib.ssi_result_tolerance(self._pointer))

    @cached_property
    def vertices(self) -> tuple[GraphVertex, ...]:
        """The ends of the curves, and the isolated touches."""
        return tuple(GraphVertex(copy_floats(each.xyz, 3), text(lib.ssi_vertex_kind_name(each.kind)),
                                 copy_floats(each.on_a, 2), copy_floats(each.on_b, 2))
                     for each in self._items("vertex"))

    @property
    def touches(self) -> tuple[GraphVertex, ...]:
        """The isolated points of contact."""
        return tuple(vertex for vertex in self.vertices if vertex.kind == "touch")

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        """The edges of the graph."""
        return tuple(map(Curve._from_c, self._items("curve")))

    @cached_property
    def overlaps(self) -> tuple[Overlap, ...]:
        """The areas where the operands coincide."""
        return tuple(map(Overlap._from_c, self._items("overlap")))

    @cached_property
    def unresolved(self) -> tuple[Unresolved, ...]:
        """What makes the result incomplete."""
        return tuple(Unresolved(copy_floats(each.on_a, 2, 2), copy_floats(each.on_b, 2, 2), text(each.reason))
                     for each in self._items("unresolved"))

    def _finding(self) -> dict[str, Any]:
        return {"a": self._faces[0], "b": self._faces[1], "plane": self._plane, "result": self._pointer}

    def _contents(self, name: bytes) -> tuple[str, tuple[CData, ...], object]:
        return findings_contents({"tolerance": self.tolerance}, [self._finding()], self._operands, name)

    def __reduce__(self) -> tuple[object, ...]:
        raise TypeError("a Result cannot be pickled, but its curves, vertices and overlaps can")

    def __repr__(self) -> str:
        return (f"<ssi.Result: {self.status}, {counted(len(self._items('curve')), 'curve')}, "
                f"{counted(len(self.touches), 'touch', 'touches')}, {counted(len(self.overlaps), 'overlap')}>")
