"""The triangles of a model."""

from dataclasses import dataclass
from functools import cached_property

from ._call import Call
from ._native import CData, Floats, Indices, copy_floats, copy_indices, lib
from .mesh import Mesh


@dataclass(frozen=True, eq=False)
class FaceMesh:
    """The triangles of one face, on vertices of its own, with the unit normal and the (u, v) of each."""

    vertices: Floats
    triangles: Indices
    normals: Floats
    parameters: Floats
    deviation: float

    @staticmethod
    def _from_c(face: CData) -> "FaceMesh":
        arrays = face.triangles
        count = arrays.vertex_count
        return FaceMesh(copy_floats(arrays.points, count, 3), copy_indices(arrays.corners, arrays.triangle_count, 3),
                        copy_floats(face.normals, count, 3), copy_floats(face.parameters, count, 2), face.deviation)


class Tessellation(Mesh):
    """The mesh of a model, which is closed if the model is. Each triangle's tag is the index of its face.

    It is pickled as a plain Mesh.
    """

    def __init__(self, model: CData, chord: float, angle: float, call: Call) -> None:
        self._tessellation = call.create("tessellation", lib.ssi_tessellate, model, chord, angle, partial=True)
        self._counts = lib.ssi_model_face_count(model), lib.ssi_model_edge_count(model)
        self._pointer = Call({"progress": None}).create("mesh", lib.ssi_mesh_create,
                                                        lib.ssi_tessellation_triangles(self._tessellation))

    @property
    def deviation(self) -> float:
        """How far a triangle lies from its surface, at most, as measured."""
        return float(lib.ssi_tessellation_deviation(self._tessellation))

    @cached_property
    def faces(self) -> tuple[FaceMesh, ...]:
        """The triangles of each face of the model."""
        return tuple(FaceMesh._from_c(lib.ssi_tessellation_face(self._tessellation, i))
                     for i in range(self._counts[0]))

    @cached_property
    def edges(self) -> tuple[Indices, ...]:
        """The polyline of each edge of the model, as indices of `vertices`."""
        edges = (lib.ssi_tessellation_edge(self._tessellation, i) for i in range(self._counts[1]))
        return tuple(copy_indices(edge.vertices, edge.count) for edge in edges)
