"""One call into the library: its options, its hooks, Ctrl-C, and its failure as an exception.

An exception cannot pass through C. One that a hook raises, KeyboardInterrupt among them, is kept while the
library stops, and is raised again when it has returned.
"""

import functools
import sys
import threading
import warnings
from collections.abc import Callable
from typing import Any

from . import errors
from ._native import NO_INDEX, CData, ffi, lib, own, text
from ._options import Options, with_defaults

_FIELDS = {"tol": "tolerance", "threads": "threads", "max_work": "max_work",
           "same_point_tol": "same_point_tolerance", "search_tol": "search_tolerance",
           "curve_tol": "curve_tolerance", "polyline_tol": "optimisation_tolerance"}
_ERRORS = {lib.SSI_INCOMPLETE: errors.IncompleteError, lib.SSI_BAD_INPUT: errors.BadInputError,
           lib.SSI_NO_MEMORY: errors.OutOfMemoryError, lib.SSI_CANCELLED: errors.CancelledError,
           lib.SSI_IO_ERROR: errors.FileError}


class _Running(threading.local):
    call: "Call | None" = None


_running = _Running()
_warnings: dict[CData, list[str]] = {}  # By the state of each call that has any.


def fail_running_call(_kind: object, exception: BaseException, _traceback: object) -> None:
    """The `onerror` of a callback that runs on the thread that made the call."""
    if _running.call is not None:
        _running.call.fail(exception)


def _keep_warning(user: CData, message: CData) -> None:
    _warnings.setdefault(user, []).append(text(message))


_WARN = ffi.callback("void(void *, const char *)", _keep_warning, onerror=fail_running_call)
# Entering any Python function lets the interpreter run its signal handlers.
_CHECK_SIGNALS = ffi.callback("bool(void)", lambda: False, error=True, onerror=fail_running_call)


def _warn(message: str, category: type[Warning]) -> None:
    """Warns at the line that called into the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


@functools.cache
def _maker(kind: str) -> tuple[CData, Callable[[CData], None]]:
    return ffi.typeof(f"ssi_{kind} **"), getattr(lib, f"ssi_{kind}_free")


class Call:
    """Calls C functions whose last parameter is an `ssi_error`."""

    def __init__(self, given: Options) -> None:
        self._state = state = ffi.new("ssi_python_call *")
        self._failure: BaseException | None = None
        self._given = with_defaults(given)
        self.options = ffi.cast("ssi_options *", state)  # Its first member.
        self.options.warn = _WARN
        for key, value in self._given.items():
            if key in _FIELDS and value is not None:
                try:
                    setattr(self.options, _FIELDS[key], NO_INDEX if (key, value) == ("threads", "all") else value)
                except (TypeError, OverflowError):
                    raise errors.BadInputError(f"{key}: {value!r} is not a valid value") from None

    def fail(self, exception: BaseException) -> None:
        """Stops the call, which will raise the first such exception."""
        if self._failure is None:
            self._failure = exception
        lib.ssi_python_stop(self._state)

    def run(self, function: Callable[..., Any], *arguments: object, partial: bool = False) -> None:
        """Calls a function. With `partial`, an incomplete result is a warning and not an error."""
        self._conclude(self._invoke(function, arguments), partial)

    def create(self, kind: str, function: Callable[..., Any], *arguments: object, partial: bool = False) -> CData:
        """Calls `function(*arguments, options, &object, error)`, and owns the `ssi_<kind>` that it makes."""
        output_type, free = _maker(kind)
        made = ffi.new(output_type)
        try:
            status = self._invoke(function, (*arguments, self.options, made))
        finally:
            pointer = own(made[0], free)
        self._conclude(status, partial and bool(pointer))
        return pointer

    def _callback(self, signature: str, hook: Callable[..., Any]) -> CData:
        return ffi.callback(signature, hook, onerror=lambda _kind, exception, _traceback: self.fail(exception))

    def _invoke(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> Any:
        state, cancel, progress = self._state, self._given.get("cancel"), self._given.get("progress")
        threaded = self.options.threads > 1
        poll = report = ffi.NULL  # These variables keep the callbacks alive.
        if cancel is not None:
            poll = self._callback("bool(void)", _as_poll(cancel))
        elif not threaded and threading.get_ident() == threading.main_thread().ident:
            poll = _CHECK_SIGNALS
        if progress is not None:
            report = self._callback("void(double)", _as_report(progress))
        arguments += (lib.ssi_python_begin(state, poll, report),)
        if threaded:
            return self._invoke_aside(lambda: self._invoke_here(function, arguments), (poll, report))
        return self._invoke_here(function, arguments)

    def _invoke_here(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> Any:
        outer = _running.call
        try:
            _running.call = self
            return function(*arguments)
        finally:
            _running.call = outer

    def _invoke_aside(self, work: Callable[[], Any], callbacks: object) -> Any:
        """Works on a new thread, while this one waits where Ctrl-C reaches it.

        As one of OpenMP's threads it would be deaf while it waited for the others. The team also ends with
        the new thread, so the process can still fork.
        """
        statuses, done = [], threading.Event()

        def perform(_callbacks: object) -> None:
            try:
                statuses.append(work())
            except BaseException as exception:
                self.fail(exception)
            finally:
                done.set()

        thread = threading.Thread(target=perform, args=(callbacks,), name="ssi")
        while not done.is_set():
            try:
                if thread.ident is None and self._failure is None:
                    thread.start()
                done.wait()
            except BaseException as exception:
                self.fail(exception)
                if thread not in threading.enumerate():
                    break
        return statuses[0] if statuses else lib.SSI_CANCELLED

    def _conclude(self, status: int, partial: bool) -> None:
        for message in _warnings.pop(self._state, ()):
            _warn(message, errors.InputWarning)
        if self._failure is not None:
            raise self._failure
        if status == lib.SSI_OK:
            return
        cause = self._state.error
        if partial and status == lib.SSI_INCOMPLETE:
            _warn(text(cause.message), errors.IncompleteWarning)
            return
        error = _ERRORS.get(status, errors.Error)(text(cause.message))
        error.faces = tuple(face for face in cause.faces if face != NO_INDEX)
        error.place = (cause.place[0], cause.place[1], cause.place[2]) if cause.has_place else None
        raise error


def _as_poll(cancel: Callable[[], object]) -> Callable[[], bool]:
    return lambda: bool(cancel())


def _as_report(progress: Callable[[float], object]) -> Callable[[float], None]:
    def report(fraction: float) -> None:
        progress(fraction)  # cffi refuses any value from a callback that returns void.

    return report


def evaluate(function: Callable[..., None], *arguments: object) -> None:
    """Calls a function that has no status, but may reach a caller's evaluator and so raise."""
    call = Call({"threads": 1})
    call._invoke_here(function, arguments)
    call._conclude(lib.SSI_OK, partial=False)
