"""Models: trimmed faces in sheets and solids, and the operations on them."""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._call import Call
from ._native import CData, Floats, choose, copy_box, copy_floats, counted, expect, ffi, floats, lib, vector
from ._options import Options
from ._output import Viewable
from .decomposition import Decomposition
from .errors import BadInputError
from .mesh import KEEP, Keep
from .surface import Surface, build_model
from .tessellation import Tessellation
from .topology import Edge, Elements, Face, Shell, Solid, Vertex

Location: TypeAlias = Literal["outside", "boundary", "inside"]
_LOCATIONS: dict[int, Location] = {lib.SSI_OUTSIDE: "outside", lib.SSI_ON_BOUNDARY: "boundary",
                                   lib.SSI_INSIDE: "inside"}
Selection: TypeAlias = Edge | int | Iterable[Edge | int] | Literal["all", "convex", "concave"]
_SHARP_KINDS = {"all": ("convex", "concave"), "convex": ("convex",), "concave": ("concave",)}
_ORIGIN = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Nearest:
    """The point of a model that is nearest to another, with its face and its (u, v) there."""

    face: Face
    xyz: Floats
    parameter: tuple[float, float]
    distance: float


class Model(Viewable):
    """A boundary representation: any number of solids and sheets. It never changes, so threads may share it.

    For solids `|`, `&` and `-` are the union, the common part and the cut. Angles are in radians. A model can
    be written as STEP, JSON, HTML, SVG or any format of meshes.

    Args:
        parts: Models to put side by side without joining them, and surfaces that each become one face.
    """

    _pointer: CData

    def __init__(self, parts: "Iterable[Model | Surface]" = ()) -> None:
        listed = list(parts)
        self._pointer = build_model((part for part in listed if not isinstance(part, Model)),
                                    (part._pointer for part in listed if isinstance(part, Model)))
        self._owner: object = None

    @staticmethod
    def _wrap(pointer: CData, owner: object = None) -> "Model":
        made = Model.__new__(Model)
        made._pointer, made._owner = pointer, owner
        return made

    @staticmethod
    def _make(function: Callable[..., Any], options: Options, *arguments: object) -> "Model":
        return Model._wrap(Call(options).create("model", function, *arguments))

    @property
    def vertices(self) -> Sequence[Vertex]:
        """All its vertices."""
        return Elements(self, Vertex, lib.ssi_model_vertex_count(self._pointer))

    @property
    def edges(self) -> Sequence[Edge]:
        """All its edges, seams among them."""
        return Elements(self, Edge, lib.ssi_model_edge_count(self._pointer))

    @property
    def faces(self) -> Sequence[Face]:
        """All its faces, shell after shell."""
        return Elements(self, Face, lib.ssi_model_face_count(self._pointer))

    @property
    def shells(self) -> Sequence[Shell]:
        """The shells of its solids, and its sheets."""
        return Elements(self, Shell, lib.ssi_model_shell_count(self._pointer))

    @property
    def solids(self) -> Sequence[Solid]:
        """All its solids."""
        return Elements(self, Solid, lib.ssi_model_solid_count(self._pointer))

    @cached_property
    def volume(self) -> float:
        """Of all solids, less their voids."""
        return float(lib.ssi_model_volume(self._pointer))

    @cached_property
    def area(self) -> float:
        """Of all faces."""
        return float(lib.ssi_model_area(self._pointer))

    @property
    def bounds(self) -> Floats:
        """The low and the high corner of its tight box."""
        return copy_box(lib.ssi_model_box, self._pointer)

    def check(self) -> None:
        """Raises BadInputError unless its loops are closed, and its solids are closed and face outward."""
        Call({}).run(lib.ssi_model_check, self._pointer)

    def _ask(self, function: Callable[..., Any], answer: str, point: ArrayLike, options: Options) -> CData:
        call, found = Call(options), ffi.new(answer)
        call.run(function, self._pointer, vector(point, "point"), call.options, found)
        return found

    def classify(self, point: ArrayLike, **options: Unpack[Options]) -> Location:
        """Whether a point is "inside" a solid, "outside" them all, or within the tolerance of the "boundary"."""
        return _LOCATIONS[self._ask(lib.ssi_model_classify, "ssi_location *", point, options)[0]]

    def edge_near(self, point: ArrayLike, **options: Unpack[Options]) -> Edge:
        """The edge that is nearest to a point. Seams are passed over."""
        return Edge(self, self._ask(lib.ssi_model_nearest_edge, "ssi_nearest *", point, options).index)

    def face_near(self, point: ArrayLike, **options: Unpack[Options]) -> Face:
        """The face that is nearest to a point."""
        return self.nearest(point, **options).face

    def nearest(self, point: ArrayLike, **options: Unpack[Options]) -> Nearest:
        """The point of any face that is nearest to a point."""
        found = self._ask(lib.ssi_model_nearest_face, "ssi_nearest *", point, options)
        return Nearest(Face(self, found.index), copy_floats(found.xyz, 3), (found.parameter[0], found.parameter[1]),
                       found.distance)

    def translate(self, by: ArrayLike) -> "Model":
        """A copy that is moved by a vector."""
        return Model._make(lib.ssi_model_move, {}, self._pointer, vector(by, "by"))

    def rotate(self, angle: float, axis: ArrayLike = (0.0, 0.0, 1.0), origin: ArrayLike = _ORIGIN) -> "Model":
        """A copy that is turned by `angle` radians about the axis through `origin`, by the right-hand rule."""
        return Model._make(lib.ssi_model_turn, {}, self._pointer, vector(origin, "origin"), vector(axis, "axis"),
                           angle)

    def mirror(self, normal: ArrayLike, origin: ArrayLike = _ORIGIN) -> "Model":
        """Its mirror image in the plane through `origin`."""
        return Model._make(lib.ssi_model_mirror, {}, self._pointer, vector(origin, "origin"),
                           vector(normal, "normal"))

    def scale(self, factor: float, origin: ArrayLike = _ORIGIN) -> "Model":
        """A copy that is scaled about `origin`."""
        return self.transform(np.column_stack([factor * np.eye(3), (1 - factor) * floats(origin, "origin", 3)]))

    def transform(self, matrix: ArrayLike) -> "Model":
        """A copy under a 3 by 4 or 4 by 4 matrix: a rotation or a mirror, one scale, and a move."""
        rows = floats(matrix, "matrix", None, 4).tolist()
        if len(rows) < 3 or rows[3:] not in ([], [[0, 0, 0, 1]]):
            raise BadInputError("matrix: expected three rows, and at most a fourth that is (0, 0, 0, 1)")
        return Model._make(lib.ssi_model_place, {}, self._pointer, ffi.new("ssi_placement *", [rows[:3]]))

    def _boolean(self, other: "Model", operation: int, options: Options) -> "Model":
        expect(other, Model, "the other operand")
        return Model._make(lib.ssi_boolean, options, self._pointer, other._pointer, operation)

    def union(self, other: "Model", **options: Unpack[Options]) -> "Model":
        """What lies in the solids of either model; also `a | b`."""
        return self._boolean(other, lib.SSI_BOOLEAN_UNION, options)

    def common(self, other: "Model", **options: Unpack[Options]) -> "Model":
        """What lies in the solids of both models; also `a & b`."""
        return self._boolean(other, lib.SSI_BOOLEAN_COMMON, options)

    def cut(self, other: "Model", **options: Unpack[Options]) -> "Model":
        """What lies in the solids of this model and not in those of the other; also `a - b`."""
        return self._boolean(other, lib.SSI_BOOLEAN_CUT, options)

    def __or__(self, other: "Model") -> "Model":
        return self.union(other) if isinstance(other, Model) else NotImplemented

    def __and__(self, other: "Model") -> "Model":
        return self.common(other) if isinstance(other, Model) else NotImplemented

    def __sub__(self, other: "Model") -> "Model":
        return self.cut(other) if isinstance(other, Model) else NotImplemented

    def _select(self, edges: Selection) -> list[Edge]:
        if isinstance(edges, str):
            kinds = choose(edges, "edges", _SHARP_KINDS)
            return [edge for edge in self.edges if edge.convexity in kinds]
        chosen = [edges] if isinstance(edges, (Edge, int)) else edges
        return [self._own_edge(edge) for edge in chosen]

    def _own_edge(self, edge: Edge | int) -> Edge:
        if not isinstance(edge, Edge):
            if not 0 <= operator.index(edge) < len(self.edges):
                raise BadInputError(f"edges: the model has no edge {edge}")
            return self.edges[edge]
        if edge.model is not self:
            raise BadInputError(f"edges: edge {edge.index} belongs to another model; pick it again on this one")
        return edge

    def _blend(self, function: Callable[..., Any], size: ArrayLike, edges: Selection, options: Options) -> "Model":
        chosen, sizes = self._select(edges), floats(size, "size")
        sizes = floats(sizes, "size", len(chosen)) if sizes.ndim else sizes.repeat(len(chosen))
        listed = ffi.new("ssi_blend_edge[]", [(edge.index, each) for edge, each in zip(chosen, sizes.tolist())])
        return Model._make(function, options, self._pointer, listed, len(chosen))

    def fillet(self, radius: ArrayLike, edges: Selection = "all", **options: Unpack[Options]) -> "Model":
        """Its solids with some edges rounded. If a radius is too large, the error gives one that fits.

        Args:
            radius: One for all the edges, or one for each.
            edges: Edges of this model or their indices; or its sharp edges that are "convex", "concave" or
                "all". Those that continue them tangentially are rounded too.
        """
        return self._blend(lib.ssi_fillet_edges, radius, edges, options)

    def chamfer(self, distance: ArrayLike, edges: Selection = "all", **options: Unpack[Options]) -> "Model":
        """Its solids with some edges bevelled, `distance` from the edge on each face. Otherwise as `fillet`."""
        return self._blend(lib.ssi_chamfer_edges, distance, edges, options)

    def split(self, knife: "Model | Surface | ArrayLike", **options: Unpack[Options]) -> "Model":
        """Its solids divided into closed solids, by sheets, solids or the plane (a, b, c, d).

        The solids behind a plane, where ax + by + cz + d is negative, come first.
        """
        if isinstance(knife, (Model, Surface)):
            other = as_model(knife)
            return Model._make(lib.ssi_split, options, self._pointer, other._pointer)
        return Model._make(lib.ssi_split_by_plane, options, self._pointer, vector(knife, "plane", 4))

    def trim(self, knife: "Model | Surface", keep: Keep, **options: Unpack[Options]) -> "Model":
        """The parts of its faces on one side of a knife. The front is where the knife's normal points."""
        other = as_model(knife)
        return Model._make(lib.ssi_trim, options, self._pointer, other._pointer, choose(keep, "keep", KEEP))

    def merge(self, **options: Unpack[Options]) -> "Model":
        """A copy in which neighbouring faces on one surface are one face, and edges on one curve one edge."""
        return Model._make(lib.ssi_merge, options, self._pointer)

    def sew(self, gap: float, **options: Unpack[Options]) -> "Model":
        """A copy in which free edges within `gap` of each other are one, and closed shells are solids."""
        return Model._make(lib.ssi_model_sew, options, self._pointer, gap)

    def extrude(self, direction: ArrayLike, **options: Unpack[Options]) -> "Model":
        """A solid for each of its faces, which must be flat. `direction` is the whole move."""
        return Model._make(lib.ssi_extrude, options, self._pointer, vector(direction, "direction"))

    def revolve(self, axis: ArrayLike, origin: ArrayLike = _ORIGIN, angle: float = 2 * np.pi,
                **options: Unpack[Options]) -> "Model":
        """A solid for each of its faces, which must be flat, by turning it about an axis in its plane."""
        return Model._make(lib.ssi_revolve, options, self._pointer, vector(origin, "origin"), vector(axis, "axis"),
                           angle)

    def tessellate(self, chord: float | None = None, angle: float | None = None,
                   **options: Unpack[Options]) -> Tessellation:
        """Triangles for all its faces.

        Args:
            chord: How far a triangle may lie from its surface; by default 1/1000 of the box's diagonal. The
                option `tol` is another name for it here, as in the command.
            angle: About how far an edge may turn in one segment; by default pi / 8.
        """
        distance = options.pop("tol", None) if chord is None else chord
        return Tessellation(self._pointer, distance or 0.0, angle or 0.0, Call(options))

    def decompose(self, **options: Unpack[Options]) -> Decomposition:
        """Its trimmed faces as exact, untrimmed, four-sided pieces."""
        return Decomposition(self._pointer, self, Call(options))

    def _for_picture(self) -> CData:
        return self._pointer

    def _contents(self, name: bytes) -> tuple[str, tuple[CData, ...], object]:
        return "ssi_write_model", (self._pointer, b"model"), None

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (self.to_bytes("json", progress=None),)

    def __copy__(self) -> "Model":
        return self

    def __deepcopy__(self, _memo: object) -> "Model":
        return self

    def __repr__(self) -> str:
        solids, faces = lib.ssi_model_solid_count(self._pointer), lib.ssi_model_face_count(self._pointer)
        measure = f"volume {self.volume:.6g}" if solids else f"area {self.area:.6g}"
        return f"<ssi.Model: {counted(solids, 'solid')}, {counted(faces, 'face')}, {measure}>"


def as_model(operand: Model | Surface) -> Model:
    """The model itself, or one whose only face is the surface."""
    return operand if isinstance(operand, Model) else Model([operand])


def _unpickle(data: bytes) -> Model:
    call = Call({"tol": None, "progress": None})
    document = call.create("document", lib.ssi_document_read_memory, data, len(data), b"json")
    model = lib.ssi_document_model(document)
    if not model:
        raise BadInputError("the pickle holds no model")
    return Model._wrap(model, document)
