"""The result of intersecting whole models: a result for each pair of faces, joined into wires."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ._native import CData, Floats, copy_floats, counted, ffi, lib
from ._output import Viewable
from .result import Curve, Drawable, Result, Status, findings_contents, status_name


@dataclass(frozen=True, eq=False)
class FacePair:
    """Two faces that meet, by index; in a section `b` is the plane. `nodes` has the node of each vertex."""

    a: int
    b: int
    result: Result
    nodes: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Node:
    """One place in space, shared by every pair that reaches it. `valence` counts the ends of curves there."""

    xyz: Floats
    tolerance: float
    valence: int


@dataclass(frozen=True, eq=False)
class WireStep:
    """A curve of the pair with the index `pair`. If `reversed`, the wire runs from its end to its start."""

    pair: int
    curve: Curve
    reversed: bool


@dataclass(frozen=True, eq=False, repr=False)
class Wire:
    """A chain of curves across faces, from the node `start` to the node `end`."""

    start: int
    end: int
    steps: tuple[WireStep, ...]

    @property
    def closed(self) -> bool:
        """Whether it ends at the node where it starts."""
        return self.start == self.end

    def points(self, per_curve: int = 100) -> Floats:
        """Points along the wire, `per_curve` on each curve. Where two curves join, the point is given once."""
        parts = [step.curve.points(per_curve)[::-1 if step.reversed else 1] for step in self.steps]
        return np.vstack([parts[0][:1], *(part[1:] for part in parts)])

    def __repr__(self) -> str:
        return f"<ssi.Wire: {'closed' if self.closed else 'open'}, {counted(len(self.steps), 'curve')}>"


class Survey(Viewable):
    """Where the faces of models meet each other or some planes. It can be written as a Result can."""

    def __init__(self, pointer: CData, operands: Sequence[Drawable], planes: Sequence[CData] = ()) -> None:
        self._pointer, self._operands, self._planes = pointer, operands, planes

    def _items(self, kind: str) -> list[CData]:
        item, count = getattr(lib, f"ssi_survey_{kind}"), getattr(lib, f"ssi_survey_{kind}_count")
        return [item(self._pointer, i) for i in range(count(self._pointer))]

    @property
    def status(self) -> Status:
        """The worst of any pair."""
        return status_name(lib.ssi_survey_coverage(self._pointer))

    @property
    def tolerance(self) -> float:
        """The tolerance that was used."""
        return float(lib.ssi_survey_tolerance(self._pointer))

    def _pair(self, pair: CData) -> FacePair:
        result = Result(pair.result, self._operands, faces=(pair.a, pair.b), owner=self._pointer,
                        plane=self._planes[pair.b] if self._planes else ffi.NULL)
        nodes = tuple(pair.nodes[i] for i in range(lib.ssi_result_vertex_count(pair.result)))
        return FacePair(pair.a, pair.b, result, nodes)

    @cached_property
    def pairs(self) -> tuple[FacePair, ...]:
        """The faces that meet, or that are not known to be apart."""
        return tuple(map(self._pair, self._items("pair")))

    @property
    def curves(self) -> tuple[Curve, ...]:
        """The curves of all pairs."""
        return tuple(curve for pair in self.pairs for curve in pair.result.curves)

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """The places where curves end."""
        return tuple(Node(copy_floats(each.xyz, 3), each.tolerance, each.valence) for each in self._items("node"))

    def _wire(self, wire: CData) -> Wire:
        steps = (wire.steps[i] for i in range(wire.step_count))
        return Wire(wire.start, wire.end, tuple(
            WireStep(step.pair, self.pairs[step.pair].result.curves[step.curve], step.reversed) for step in steps))

    @cached_property
    def wires(self) -> tuple[Wire, ...]:
        """The curves in chains, which end only where other than two curves meet."""
        return tuple(map(self._wire, self._items("wire")))

    def _contents(self, name: bytes) -> tuple[str, tuple[CData, ...], object]:
        return findings_contents({"tolerance": self.tolerance, "survey": self._pointer},
                                 [pair.result._finding() for pair in self.pairs], self._operands, name)

    def __reduce__(self) -> tuple[object, ...]:
        raise TypeError("a Survey cannot be pickled, but its curves, nodes and wires can")

    def __repr__(self) -> str:
        return (f"<ssi.Survey: {self.status}, {counted(len(self._items('pair')), 'pair')} of faces, "
                f"{counted(len(self._items('wire')), 'wire')}>")
