"""A Python function as the evaluator of a surface."""

import bisect
import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._call import fail_running_call
from ._native import CData, Floats, copy_floats, doubles, ffi, floats, lib
from .errors import BadInputError

Function: TypeAlias = Callable[[float, float], ArrayLike]
Bound: TypeAlias = Callable[[Floats, int, int], float]

# The step of a second-order difference, as a share of the smooth stretch: where its error equals round-off.
_STEP = float(np.finfo(np.float64).eps) ** (1 / 3)


def _difference(along: Callable[[float], Floats], at: float, point: Floats, breaks: list[float]) -> Floats:
    """The derivative of `along`, from samples that stay between the two breaks round `at`."""
    after = min(max(bisect.bisect(breaks, at), 1), len(breaks) - 1)
    low, high = breaks[after - 1], breaks[after]
    step = _STEP * (high - low)
    if low < at - step and at + step < high:
        return np.asarray((along(at + step) - along(at - step)) / (2 * step))
    step = math.copysign(step, low + high - 2 * at)
    return np.asarray((4 * (along(at + step) - point) - (along(at + 2 * step) - point)) / (2 * step))


class Evaluator:
    """An `ssi_procedural *` as `pointer`. This object must outlive every surface that is made from it."""

    def __init__(self, function: Function, domain: ArrayLike, bound: Bound | None,
                 creases: Sequence[ArrayLike]) -> None:
        box = floats(domain, "domain", 2, 2).tolist()
        if len(creases) != 2:
            raise BadInputError("creases: expected a list for each of u and v")
        self._creases = [floats(each, "creases", None) for each in creases]
        breaks = [[low, *inner.tolist(), high] for (low, high), inner in zip(box, self._creases)]
        self._evaluate = ffi.callback("bool(double, double, double *)", _with_derivatives(function, breaks),
                                      error=False, onerror=fail_running_call)
        self._bound = ffi.NULL if bound is None else _bound_callback(bound)
        self._user = ffi.new("ssi_python_evaluator *", [self._evaluate])
        self.pointer = ffi.new("ssi_procedural *", {
            "size": ffi.sizeof("ssi_procedural"), "domain": box, "evaluate": lib.ssi_python_evaluate,
            "user": self._user, "bound": self._bound, "crease_count": [len(each) for each in self._creases],
            "creases": [doubles(each) for each in self._creases]})


def _with_derivatives(function: Function, breaks: list[list[float]]) -> Callable[[float, float, CData], bool]:
    def at(u: float, v: float) -> Floats:
        return floats(function(u, v), "the function's value")

    def evaluate(u: float, v: float, out: CData) -> bool:
        values = at(u, v)
        if values.shape == (3,):
            values = np.array([values, _difference(lambda s: at(s, v), u, values, breaks[0]),
                               _difference(lambda s: at(u, s), v, values, breaks[1])])
        if values.shape != (3, 3):
            raise BadInputError("the function must return a point, or a point and its derivatives by u and v, "
                                f"not an array of shape {values.shape}")
        ffi.memmove(out, values, values.nbytes)
        return True

    return evaluate


def _bound_callback(bound: Bound) -> CData:
    def call(_user: CData, box: CData, direction: int, order: int) -> float:
        return float(bound(copy_floats(box, 2, 2), direction, order))

    return ffi.callback("double(void *, double(*)[2], size_t, size_t)", call, error=math.inf,
                        onerror=fail_running_call)
