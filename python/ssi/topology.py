"""The vertices, edges, faces, shells and solids of a model. Each is a view that keeps its model alive."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal, TypeAlias, TypeVar, overload

from numpy.typing import ArrayLike

from ._native import CData, Floats, copy_floats, counted, ffi, lib, optional_index, show_point, text, vector
from .spline import Shape, Spline
from .surface import Surface

if TYPE_CHECKING:
    from .model import Model

Convexity: TypeAlias = Literal["smooth", "convex", "concave", "mixed", "unpaired"]
_CONVEXITIES: dict[int, Convexity] = {
    lib.SSI_EDGE_SMOOTH: "smooth", lib.SSI_EDGE_CONVEX: "convex", lib.SSI_EDGE_CONCAVE: "concave",
    lib.SSI_EDGE_MIXED: "mixed", lib.SSI_EDGE_UNPAIRED: "unpaired"}


@dataclass(frozen=True, repr=False)
class _Element:
    model: "Model"
    index: int

    _kind: ClassVar[str]

    @property
    def _c(self) -> CData:
        element = getattr(lib, f"ssi_model_{self._kind}")(self.model._pointer, self.index)
        if not element:
            raise IndexError(f"the model has no {self._kind} {self.index}")
        return element


Element = TypeVar("Element", bound=_Element)


class Elements(Sequence[Element]):
    """All of a model's elements of one kind. Each is made when it is asked for."""

    def __init__(self, model: "Model", kind: type[Element], count: int) -> None:
        self._model, self._kind, self._indices = model, kind, range(count)

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> Element: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[Element, ...]: ...

    def __getitem__(self, index: int | slice) -> Element | tuple[Element, ...]:
        if isinstance(index, slice):
            return tuple(self._kind(self._model, i) for i in self._indices[index])
        return self._kind(self._model, self._indices[index])

    def __repr__(self) -> str:
        return "[" + ",\n ".join(map(repr, self)) + "]"


class _WithHistory(_Element):
    @property
    def source(self) -> int | None:
        """Its number where it was first made, such as an entity of a STEP file. Its pieces keep that."""
        return optional_index(self._c.source)

    @property
    def operand(self) -> int | None:
        """In a result, 0 if it came from the first operand, 1 from the second, and None if it is new."""
        return optional_index(self._c.operand)

    @property
    def parent(self) -> int | None:
        """In a result, the index in that operand of what it is a piece of. None if it is new."""
        return optional_index(self._c.parent)


class Vertex(_WithHistory):
    """The vertex `index` of `model`."""

    _kind = "vertex"

    @property
    def xyz(self) -> Floats:
        """Where it is."""
        return copy_floats(self._c.xyz, 3)

    @property
    def tolerance(self) -> float:
        """The ends of its edges lie this near."""
        return float(self._c.tolerance)

    def __repr__(self) -> str:
        return f"<ssi.Vertex {self.index} at {show_point(self.xyz)}>"


class Edge(_WithHistory):
    """The edge `index` of `model`."""

    _kind = "edge"

    @property
    def start(self) -> Vertex:
        """The vertex at which its curve starts."""
        return Vertex(self.model, self._c.start)

    @property
    def end(self) -> Vertex:
        """The vertex at which its curve ends."""
        return Vertex(self.model, self._c.end)

    @property
    def curve(self) -> Spline:
        """In 3D, from `start` to `end`."""
        return Spline._from_c(self._c.curve)

    @property
    def shape(self) -> Shape | None:
        """The exact form of a line, circle or ellipse; otherwise None."""
        return Shape._from_c(self._c.shape) if self._c.shape else None

    @property
    def between(self) -> tuple[tuple[int, int], ...]:
        """For a new edge of a result, the operand and the index of each face that it was cut from."""
        return tuple((face.operand, face.index) for face in self._c.between if optional_index(face.index) is not None)

    @property
    def tolerance(self) -> float:
        """How far its curve lies from its faces."""
        return float(self._c.tolerance)

    @property
    def faces(self) -> "tuple[Face, ...]":
        """The faces that use it: two in a solid, and the same one twice on a seam."""
        edge = self._c
        return tuple(Face(self.model, edge.uses[i].face) for i in range(edge.use_count))

    @property
    def convexity(self) -> Convexity:
        """How its faces meet. Every edge of a box is "convex", and a seam is "smooth"."""
        return _CONVEXITIES[lib.ssi_edge_convexity(self.model._pointer, self.index)]

    def points(self, count: int = 100) -> Floats:
        """`count` by 3 points from end to end, evenly spaced in the parameter."""
        return self.curve.points(count)

    def __repr__(self) -> str:
        shape = self.shape
        return f"<ssi.Edge {self.index}: {shape.type if shape else 'spline'} through {show_point(self.points(3)[1])}>"


@dataclass(frozen=True, eq=False)
class Coedge:
    """One step of a loop. `edge` is None along a pole. If `reversed`, the loop runs against the p-curve."""

    edge: Edge | None
    reversed: bool
    pcurve: Spline


class Face(_WithHistory):
    """The face `index` of `model`."""

    _kind = "face"

    @property
    def name(self) -> str:
        """May be empty."""
        return str(text(self._c.name))

    @property
    def surface(self) -> Surface:
        """The whole surface that it lies on."""
        return Surface._wrap(self._c.surface, self._c.definition, self.model, self.name)

    @property
    def reversed(self) -> bool:
        """Whether its normal, which points out of a solid, is against its surface's."""
        return bool(self._c.reversed)

    @property
    def area(self) -> float:
        """Within its loops."""
        return float(lib.ssi_face_area(self._c))

    @property
    def bounds(self) -> Floats:
        """The low and the high corner of a box that holds it."""
        return copy_floats(ffi.new("double[2][3]", [list(self._c.low), list(self._c.high)]), 2, 3)

    def _loops(self) -> list[list[CData]]:
        loops = (self._c.loops[i] for i in range(self._c.loop_count))
        return [[loop.coedges[i] for i in range(loop.count)] for loop in loops]

    @property
    def loops(self) -> tuple[tuple[Coedge, ...], ...]:
        """The outer loop, and then the holes. In (u, v) the face lies on their left."""
        return tuple(tuple(Coedge(None if optional_index(step.edge) is None else Edge(self.model, step.edge),
                                  step.reversed, Spline._from_c(step.pcurve)) for step in loop)
                     for loop in self._loops())

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The edges of its loops, each once."""
        indices = dict.fromkeys(optional_index(step.edge) for loop in self._loops() for step in loop)
        return tuple(Edge(self.model, index) for index in indices if index is not None)

    def contains(self, uv: ArrayLike) -> bool:
        """Whether a pair of parameters lies within its loops."""
        return bool(lib.ssi_face_locate(self._c, vector(uv, "uv", 2), ffi.NULL) == lib.SSI_INSIDE)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<ssi.Face {self.index}{name}: {self.surface.type}, {counted(len(self.edges), 'edge')}>"


class Shell(_Element):
    """The shell `index` of `model`: faces that are joined by edges."""

    _kind = "shell"

    @property
    def faces(self) -> Sequence[Face]:
        """Its faces."""
        return self.model.faces[self._c.first_face:self._c.first_face + self._c.face_count]

    @property
    def closed(self) -> bool:
        """Whether it has no free edge."""
        return bool(self._c.closed)

    def __repr__(self) -> str:
        return f"<ssi.Shell {self.index}: {'closed' if self.closed else 'open'}, {counted(len(self.faces), 'face')}>"


class Solid(_Element):
    """The solid `index` of `model`."""

    _kind = "solid"

    @property
    def name(self) -> str:
        """May be empty."""
        return str(text(self._c.name))

    @property
    def shells(self) -> Sequence[Shell]:
        """The outer shell, and then the voids."""
        return self.model.shells[self._c.first_shell:self._c.first_shell + self._c.shell_count]

    @property
    def faces(self) -> tuple[Face, ...]:
        """The faces of all its shells."""
        return tuple(face for shell in self.shells for face in shell.faces)

    @property
    def volume(self) -> float:
        """Less that of its voids."""
        return float(sum(lib.ssi_shell_volume(self.model._pointer, shell.index) for shell in self.shells))

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<ssi.Solid {self.index}{name}: {counted(len(self.faces), 'face')}, volume {self.volume:.6g}>"
