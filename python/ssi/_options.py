"""The keywords that every long call takes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, TypedDict, Unpack


class Options(TypedDict, total=False):
    """The keywords that every long call takes as `**options`. None selects the default.

    Attributes:
        tol: The greatest distance from a curve to either surface; 1e-6 by default.
        threads: The most threads that a call on whole models may use, or "all"; one by default.
        progress: Is told the share of the work that is done, which rises to 1.
        cancel: Is asked some twenty times a second; true raises CancelledError.
        max_work: A limit on cells plus marching steps; reaching it leaves the result incomplete.
        same_point_tol: Surfaces this near are in contact. At most `tol`.
        search_tol: How closely the search follows an offset or a function.
        curve_tol: The deviation that the fitter allows. At most `tol`.
        polyline_tol: If given, each curve also gets a `polyline` this near to it.
    """

    tol: float | None
    threads: int | Literal["all"] | None
    progress: Callable[[float], object] | None
    cancel: Callable[[], object] | None
    max_work: int | None
    same_point_tol: float | None
    search_tol: float | None
    curve_tol: float | None
    polyline_tol: float | None


DEFAULTS: ContextVar[Options] = ContextVar("ssi.options", default={})


def with_defaults(given: Options) -> Options:
    """Checks the keywords, and adds those of the enclosing `options` blocks."""
    for key in given:
        if key not in Options.__annotations__:
            raise TypeError(f"unknown option {key!r}; the options are {', '.join(Options.__annotations__)}")
    merged = DEFAULTS.get().copy()
    merged.update(given)
    return merged


@contextmanager
def options(**defaults: Unpack[Options]) -> Iterator[None]:
    """Sets options for the calls that this thread makes in a `with` block, operators among them.

        with ssi.options(tol=1e-4, threads="all"):
            part = plate - holes
    """
    token = DEFAULTS.set(with_defaults(defaults))
    try:
        yield
    finally:
        DEFAULTS.reset(token)
