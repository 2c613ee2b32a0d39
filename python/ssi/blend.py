"""The blend that a ball sweeps while it rolls on two surfaces."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Unpack

from ._call import Call
from ._definition import describe
from ._native import CData, choose, counted, ffi, lib
from ._options import Options
from .model import Model
from .spline import Spline
from .surface import Surface

_SIDE = {"+": lib.SSI_BALL_IN_FRONT, "-": lib.SSI_BALL_BEHIND}
_SIDES = {first + second: [_SIDE[first], _SIDE[second]] for first in _SIDE for second in _SIDE}


@dataclass(frozen=True, eq=False)
class Blend:
    """One stretch of a rolling-ball blend. Its five curves share their parameter.

    Attributes:
        surface: All of it is the blend.
        reversed: Whether it is -(Su x Sv) that continues the first support's normal.
        spine: The path of the ball's centre.
        contacts, pcurves: Where the ball touches each support, in space and in the support's parameters.
        deviation: How far the surface and the curves lie from the true ones.
        pivots: For each support, whether the ball rolls round a sharp edge of it.
    """

    surface: Surface
    reversed: bool
    spine: Spline
    contacts: tuple[Spline, ...]
    pcurves: tuple[Spline, ...]
    deviation: float
    pivots: tuple[bool, ...]

    @staticmethod
    def _from_c(blend: CData) -> "Blend":
        return Blend(Surface(describe(ffi.addressof(blend, "surface"))), blend.reversed, Spline._from_c(blend.spine),
                     tuple(map(Spline._from_c, blend.contacts)), tuple(map(Spline._from_c, blend.pcurves)),
                     blend.deviation, tuple(blend.pivots))


class Fillet:
    """The blends between two supports; see `ssi.fillet`."""

    def __init__(self, pointer: CData, supports: Model) -> None:
        self._pointer, self._supports = pointer, supports

    @cached_property
    def blends(self) -> tuple[Blend, ...]:
        """One for each stretch between the borders, seams, poles and creases of the supports."""
        return tuple(Blend._from_c(lib.ssi_fillet_blend(self._pointer, i))
                     for i in range(lib.ssi_fillet_blend_count(self._pointer)))

    def to_model(self, join: bool = False, **options: Unpack[Options]) -> Model:
        """A face for each blend. With `join`, also the supports, trimmed back to where the ball touches."""
        return Model._make(lib.ssi_fillet_create_model, options, self._pointer, join)

    def _repr_html_(self) -> str:
        return self.to_model(progress=None)._repr_html_()

    def __repr__(self) -> str:
        return f"<ssi.Fillet: {counted(lib.ssi_fillet_blend_count(self._pointer), 'blend')}>"


def fillet(a: Surface | Model, b: Surface | Model, radius: float, sides: Literal["++", "+-", "-+", "--"] = "++",
           **options: Unpack[Options]) -> Fillet:
    """Rolls a ball along two surfaces, or models of one face, everywhere that it touches both.

    Each sign of `sides` is the ball's side of one normal. For the edges of a solid, see `Model.fillet`.
    """
    supports = Model(each if isinstance(each, Model) else Model([each]) for each in (a, b))
    pointer = Call(options).create("fillet", lib.ssi_fillet_create, supports._pointer, radius,
                                   choose(sides, "sides", _SIDES))
    return Fillet(pointer, supports)
