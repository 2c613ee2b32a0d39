"""Triangle meshes."""

from functools import cached_property
from typing import Any, Literal, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._call import Call
from ._native import (CData, Floats, Indices, choose, copy_box, copy_floats, copy_indices, counted, doubles,
                      expect, ffi, floats, lib, own, vector)
from ._options import Options
from ._output import Viewable
from .errors import BadInputError

Keep: TypeAlias = Literal["front", "back", "both"]
KEEP = {"front": lib.SSI_KEEP_FRONT, "back": lib.SSI_KEEP_BACK, "both": lib.SSI_KEEP_BOTH}


def _unsigned(values: ArrayLike, name: str, *shape: int | None) -> NDArray[np.uint32]:
    numbers = floats(values, name, *shape)
    if not ((numbers >= 0) & (numbers <= np.iinfo(np.uint32).max) & (numbers == np.floor(numbers))).all():
        raise BadInputError(f"{name}: expected whole numbers from 0 to 2^32 - 1")
    return numbers.astype(np.uint32)


class Mesh(Viewable):
    """A triangle mesh, which may be open or in many shells. It never changes, so threads may share it.

    For closed meshes `|`, `&` and `-` are the union, the common part and the cut. Every decision between two
    meshes is exact. A mesh can be written as STL, OBJ, OFF, PLY or HTML.

    Args:
        vertices: n by 3 coordinates. Vertices with equal coordinates are one.
        triangles: m by 3 indices, anticlockwise about the normal.
        tags: A number for each triangle, such as its face, which its pieces keep.
    """

    def __init__(self, vertices: ArrayLike, triangles: ArrayLike, tags: ArrayLike | None = None) -> None:
        points, corners = floats(vertices, "vertices", None, 3), _unsigned(triangles, "triangles", None, 3)
        labels = ffi.NULL if tags is None else ffi.from_buffer("uint32_t[]", _unsigned(tags, "tags", len(corners)))
        arrays = ffi.new("ssi_triangles *", (len(points), doubles(points), len(corners),
                                             ffi.from_buffer("uint32_t[]", corners), labels))
        self._pointer = Call({}).create("mesh", lib.ssi_mesh_create, arrays)
        self._owner: object = None

    @staticmethod
    def _wrap(pointer: CData, owner: object = None) -> "Mesh":
        made = Mesh.__new__(Mesh)
        made._pointer, made._owner = pointer, owner
        return made

    @cached_property
    def vertices(self) -> Floats:
        """n by 3 coordinates."""
        arrays = lib.ssi_mesh_triangles(self._pointer)
        return copy_floats(arrays.points, arrays.vertex_count, 3)

    @cached_property
    def triangles(self) -> Indices:
        """m by 3 indices of vertices."""
        arrays = lib.ssi_mesh_triangles(self._pointer)
        return copy_indices(arrays.corners, arrays.triangle_count, 3)

    @cached_property
    def tags(self) -> Indices | None:
        """A number for each triangle, or None."""
        arrays = lib.ssi_mesh_triangles(self._pointer)
        return copy_indices(arrays.tags, arrays.triangle_count) if arrays.tags else None

    @property
    def bounds(self) -> Floats:
        """The low and the high corner of the box of the vertices."""
        return copy_box(lib.ssi_mesh_box, self._pointer)

    @cached_property
    def _measures(self) -> Any:
        call, measures = Call({"progress": None}), ffi.new("ssi_mesh_measures *")
        call.run(lib.ssi_mesh_measure, self._pointer, call.options, measures)
        return measures

    @property
    def area(self) -> float:
        """Of all triangles."""
        return float(self._measures.area)

    @property
    def volume(self) -> float:
        """Positive where the normals point out; zero unless the mesh is closed."""
        return float(self._measures.volume)

    @property
    def closed(self) -> bool:
        """Whether no edge is open, so that the mesh bounds a volume."""
        return bool(self._measures.closed)

    def translate(self, by: ArrayLike) -> "Mesh":
        """A copy that is moved by a vector."""
        return Mesh._wrap(Call({}).create("mesh", lib.ssi_mesh_create_moved, self._pointer, vector(by, "by")))

    def _with(self, other: "Mesh", function: Any, choice: int, options: Options) -> "Mesh":
        expect(other, Mesh, "the other operand")
        return Mesh._wrap(Call(options).create("mesh", function, self._pointer, other._pointer, choice))

    def union(self, other: "Mesh", **options: Unpack[Options]) -> "Mesh":
        """What lies in either of two closed meshes; also `a | b`."""
        return self._with(other, lib.ssi_mesh_boolean, lib.SSI_BOOLEAN_UNION, options)

    def common(self, other: "Mesh", **options: Unpack[Options]) -> "Mesh":
        """What lies in both of two closed meshes; also `a & b`."""
        return self._with(other, lib.ssi_mesh_boolean, lib.SSI_BOOLEAN_COMMON, options)

    def cut(self, other: "Mesh", **options: Unpack[Options]) -> "Mesh":
        """What lies in this closed mesh and not in the other; also `a - b`."""
        return self._with(other, lib.ssi_mesh_boolean, lib.SSI_BOOLEAN_CUT, options)

    def __or__(self, other: "Mesh") -> "Mesh":
        return self.union(other) if isinstance(other, Mesh) else NotImplemented

    def __and__(self, other: "Mesh") -> "Mesh":
        return self.common(other) if isinstance(other, Mesh) else NotImplemented

    def __sub__(self, other: "Mesh") -> "Mesh":
        return self.cut(other) if isinstance(other, Mesh) else NotImplemented

    def trim(self, knife: "Mesh", keep: Keep, **options: Unpack[Options]) -> "Mesh":
        """The parts on one side of another mesh. The front is the side to which the knife's normals point."""
        return self._with(knife, lib.ssi_mesh_trim, choose(keep, "keep", KEEP), options)

    def imprint(self, other: "Mesh", **options: Unpack[Options]) -> "tuple[Mesh, Mesh]":
        """Both meshes, remeshed so that their intersection is made of edges and vertices of each."""
        expect(other, Mesh, "other")
        call, made = Call(options), ffi.new("ssi_mesh *[2]")
        try:
            call.run(lib.ssi_mesh_imprint, self._pointer, other._pointer, call.options, made)
        finally:
            first, second = (Mesh._wrap(own(pointer, lib.ssi_mesh_free)) for pointer in made)
        return first, second

    def _for_picture(self) -> CData:
        return self._pointer

    def _contents(self, name: bytes) -> tuple[str, tuple[CData, ...], object]:
        return "ssi_write_mesh", (self._pointer, b"mesh"), None

    def __reduce__(self) -> tuple[object, ...]:
        return Mesh, (self.vertices, self.triangles, self.tags)

    def __repr__(self) -> str:
        arrays = lib.ssi_mesh_triangles(self._pointer)
        return (f"<ssi.Mesh: {counted(arrays.vertex_count, 'vertex', 'vertices')}, "
                f"{counted(arrays.triangle_count, 'triangle')}>")
