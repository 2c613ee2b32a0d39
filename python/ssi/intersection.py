"""Intersections and sections of surfaces, meshes, models and curves.

A result that could not be resolved everywhere is still returned. Its status is "incomplete", it lists what is
unresolved, and an IncompleteWarning is given.
"""

from typing import Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from ._call import Call
from ._native import CData, Floats, doubles, ffi, floats, lib
from ._options import Options
from .errors import BadInputError
from .mesh import Mesh
from .model import Model, as_model
from .query import Hits, find_hits
from .result import Result
from .spline import Spline
from .surface import Surface
from .survey import Survey

_BY_WHICH_IS_MESH = {(False, False): lib.ssi_intersect, (True, False): lib.ssi_mesh_intersect_surface,
                     (False, True): lib.ssi_surface_intersect_mesh, (True, True): lib.ssi_mesh_intersect}


@overload
def intersect(a: Surface | Mesh, b: Surface | Mesh, **options: Unpack[Options]) -> Result: ...


@overload
def intersect(a: Model, b: Model | Surface, **options: Unpack[Options]) -> Survey: ...


@overload
def intersect(a: Surface, b: Model, **options: Unpack[Options]) -> Survey: ...


@overload
def intersect(a: Spline, b: Spline | Surface, **options: Unpack[Options]) -> Hits: ...


def intersect(a: Surface | Mesh | Model | Spline, b: Surface | Mesh | Model | Spline,
              **options: Unpack[Options]) -> Result | Survey | Hits:
    """Finds everywhere that `a` meets `b`.

    Returns:
        A Result for surfaces and meshes; a Survey if either is a model; Hits if `a` is a curve.
    """
    call = Call(options)
    if isinstance(a, (Surface, Mesh)) and isinstance(b, (Surface, Mesh)):
        function = _BY_WHICH_IS_MESH[isinstance(a, Mesh), isinstance(b, Mesh)]
        return Result(call.create("result", function, a._pointer, b._pointer, partial=True), (a, b))
    if isinstance(a, (Surface, Model)) and isinstance(b, (Surface, Model)):
        a, b = as_model(a), as_model(b)
        return Survey(call.create("survey", lib.ssi_survey_between, a._pointer, b._pointer, partial=True), (a, b))
    if isinstance(a, Spline) and isinstance(b, (Spline, Surface)):
        return find_hits(a, b, call)
    raise TypeError(f"cannot intersect {type(a).__name__} with {type(b).__name__}; a curve comes first and meets "
                    "a curve or a surface, and a model must be tessellated to meet a mesh")


def intersect_faces(model: Model, **options: Unpack[Options]) -> Survey:
    """Intersects every two faces of one model. The edges and vertices that they share do not count."""
    model = as_model(model)
    return Survey(Call(options).create("survey", lib.ssi_survey_within, model._pointer, partial=True), (model,))


@overload
def self_intersect(operand: Surface | Mesh, **options: Unpack[Options]) -> Result: ...


@overload
def self_intersect(operand: Model, **options: Unpack[Options]) -> Survey: ...


def self_intersect(operand: Surface | Mesh | Model, **options: Unpack[Options]) -> Result | Survey:
    """Intersects a surface, a mesh, or each face of a model, with itself. Seams and poles do not count."""
    call = Call(options)
    if isinstance(operand, Model):
        return Survey(call.create("survey", lib.ssi_survey_self, operand._pointer, partial=True), (operand,))
    if not isinstance(operand, (Surface, Mesh)):
        raise TypeError(f"expected Surface, Mesh or Model, not {type(operand).__name__}")
    function = lib.ssi_mesh_self_intersect if isinstance(operand, Mesh) else lib.ssi_self_intersect
    return Result(call.create("result", function, operand._pointer, partial=True), (operand,))


def _frame(plane: Floats) -> CData:
    frame = ffi.new("ssi_analytic *")
    Call({"threads": 1}).run(lib.ssi_section_plane, doubles(plane), frame)
    return frame


@overload
def section(operand: Surface | Mesh, plane: ArrayLike, **options: Unpack[Options]) -> Result: ...


@overload
def section(operand: Model, plane: ArrayLike, *, step: float = ..., count: int = ...,
            **options: Unpack[Options]) -> Survey: ...


def section(operand: Surface | Mesh | Model, plane: ArrayLike, *, step: float = 0.0, count: int = 1,
            **options: Unpack[Options]) -> Result | Survey:
    """Intersects with the unbounded plane ax + by + cz + d = 0, given as (a, b, c, d), which is operand B.

    A model can be cut by a stack of `count` planes that start at that one and lie `step` apart.
    """
    call, first = Call(options), floats(plane, "plane", 4)
    if isinstance(operand, Model):
        if count < 1 or (count > 1 and step == 0):
            raise BadInputError("a stack of planes needs a positive count, and a step that is not zero")
        planes = np.tile(first, (count, 1))
        planes[:, 3] -= np.arange(count) * step * np.linalg.norm(first[:3])
        frames = [_frame(each) for each in planes]
        return Survey(call.create("survey", lib.ssi_survey_sections, operand._pointer, doubles(planes), count,
                                  partial=True), (operand,), frames)
    if not isinstance(operand, (Surface, Mesh)) or count != 1:
        raise TypeError("expected a Model, or a Surface or Mesh with a single plane")
    function = lib.ssi_mesh_section if isinstance(operand, Mesh) else lib.ssi_section
    return Result(call.create("result", function, operand._pointer, doubles(first), partial=True), (operand,),
                  plane=_frame(first))
