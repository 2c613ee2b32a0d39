"""Trimmed faces as untrimmed four-sided pieces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ._call import Call
from ._native import CData, Floats, counted, ffi, floats, lib
from ._output import Writable
from .spline import Spline


@dataclass(frozen=True, eq=False)
class Piece:
    """A map from the unit square into the (u, v) of a face, which is ruled between two 2D curves.

    `face` is an index in the model. Pieces with the same `tile` lie round the same hole of the face.
    """

    face: int
    tile: int
    left: Spline
    right: Spline

    def __call__(self, xi: ArrayLike, eta: ArrayLike) -> Floats:
        """The (u, v) at `xi`, which runs from left to right, and `eta`. They are broadcast."""
        square = np.stack(np.broadcast_arrays(floats(xi, "xi"), floats(eta, "eta")), axis=-1)
        piece, uv = ffi.new("ssi_piece *", (self.left._to_c()[0], self.right._to_c()[0])), ffi.new("double[2]")
        values = []
        for across, along in square.reshape(-1, 2).tolist():
            lib.ssi_piece_evaluate(piece, across, along, uv, ffi.NULL, ffi.NULL)
            values.append(tuple(uv))
        return np.array(values, dtype=np.float64).reshape(square.shape)


class Decomposition(Writable):
    """Pieces that cover the faces of a model exactly and once. It can be written as JSON, OBJ or SVG."""

    def __init__(self, model: CData, owner: object, call: Call) -> None:
        self._model, self._owner = model, owner
        self._faces = [call.create("decomposition", lib.ssi_decompose, lib.ssi_model_face(model, i))
                       for i in range(lib.ssi_model_face_count(model))]

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """Those of all faces, face after face."""
        found = ((face, lib.ssi_decomposition_piece(each, i)) for face, each in enumerate(self._faces)
                 for i in range(lib.ssi_decomposition_piece_count(each)))
        return tuple(Piece(face, piece.tile, Spline._from_c(piece.left), Spline._from_c(piece.right))
                     for face, piece in found)

    def _contents(self, name: bytes) -> tuple[str, tuple[CData, ...], object]:
        return "ssi_write_pieces", (self._model, ffi.new("ssi_decomposition *[]", self._faces)), None

    def _repr_svg_(self) -> str:
        return self.to_bytes("svg", progress=None).decode()

    def __repr__(self) -> str:
        return f"<ssi.Decomposition: {counted(len(self.pieces), 'piece')} of {counted(len(self._faces), 'face')}>"
