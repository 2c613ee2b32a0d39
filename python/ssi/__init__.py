"""Surface/surface intersection for CAD, with Booleans, blends and files on top.

    a, b = ssi.read_surfaces("pair.json")
    xyz = ssi.intersect(a, b, tol=1e-7).curves[0].points(100)

    part = ssi.box((0, 0, 0), (40, 30, 10)) - ssi.cylinder((20, 15, -1), (20, 15, 11), radius=5)
    part.fillet(2, edges=[part.edge_near((20, 0, 10))]).write("part.step")

Objects never change, so threads may share them. Long calls release the GIL, stop on Ctrl-C, and take the
keywords in `Options`. Failures raise subclasses of `Error`. Angles are in radians.
"""

from . import _native
from ._options import Options, options
from .blend import Blend, Fillet, fillet
from .decomposition import Decomposition, Piece
from .errors import (BadInputError, CancelledError, Error, FileError, IncompleteError, IncompleteWarning,
                     InputWarning, OutOfMemoryError)
from .files import read, read_mesh, read_model, read_surfaces
from .intersection import intersect, intersect_faces, section, self_intersect
from .mesh import Mesh
from .model import Model, Nearest
from .primitives import box, cone, cylinder, polygon, profile, sphere, torus
from .query import Closest, Hit, Hits, closest
from .result import Curve, GraphVertex, Overlap, Result, Turn, Unresolved
from .spline import Shape, Spline
from .surface import Surface
from .survey import FacePair, Node, Survey, Wire, WireStep
from .tessellation import FaceMesh, Tessellation
from .topology import Coedge, Edge, Face, Shell, Solid, Vertex

__version__: str = _native.text(_native.lib.ssi_version())

__all__ = [
    "BadInputError", "Blend", "CancelledError", "Closest", "Coedge", "Curve", "Decomposition", "Edge",
    "Error", "Face", "FaceMesh", "FacePair", "FileError", "Fillet", "GraphVertex", "Hit", "Hits",
    "IncompleteError", "IncompleteWarning", "InputWarning", "Mesh", "Model", "Nearest", "Node", "Options",
    "OutOfMemoryError", "Overlap", "Piece", "Result", "Shape", "Shell", "Solid", "Spline", "Surface",
    "Survey", "Tessellation", "Turn", "Unresolved", "Vertex", "Wire", "WireStep", "box", "closest", "cone",
    "cylinder", "fillet", "intersect", "intersect_faces", "options", "polygon", "profile", "read",
    "read_mesh", "read_model", "read_surfaces", "section", "self_intersect", "sphere", "torus",
]
