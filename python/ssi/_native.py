"""The library, the ownership of its objects, and conversions between C and NumPy."""

import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._declarations import ffi as ffi
from .errors import BadInputError

CData: TypeAlias = Any
Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Value = TypeVar("Value")

# The library is never unloaded, as a daemon thread may still be in it when the interpreter ends.
lib: Any = ffi.dlopen(str(Path(__file__).with_name("libssi_python.so")),
                      ffi.RTLD_NOW | getattr(ffi, "RTLD_NODELETE", 0))
NO_INDEX = int(ffi.cast("size_t", -1))

# Until a large block has been freed, glibc hands each call's scratch memory back to the system, and the next call
# faults it in again. This block is never touched, so it costs nothing.
np.empty(16 << 20, dtype=np.uint8)

_frees: dict[int, tuple[object, Callable[[CData], None], CData]] = {}  # By the id of a weak reference.


def _free(watcher: object, take: Callable[[int], Any] = _frees.pop, key: Callable[[object], int] = id) -> None:
    """It uses no global name, as it may run while the interpreter ends."""
    _, free, pointer = take(key(watcher))
    free(pointer)


def own(pointer: CData, free: Callable[[CData], None]) -> CData:
    """Frees a C object once the last reference to this very `pointer` is gone.

    A plain pointer takes no part in the collection of cycles, so it outlives every `__del__` that can reach
    it. One from `ffi.gc` does not.
    """
    watcher = weakref.ref(pointer, _free)
    _frees[id(watcher)] = watcher, free, ffi.cast("void *", pointer)
    return pointer


def _matches(shape: tuple[int, ...], wanted: tuple[int | None, ...]) -> bool:
    for length, wanted_length in zip(shape, wanted):
        if wanted_length is not None and length != wanted_length:
            return False
    return len(shape) == len(wanted)


def floats(values: ArrayLike, name: str, *shape: int | None) -> Floats:
    """A contiguous copy of an argument. If a shape is given it must match, and None matches any length."""
    try:
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as cause:
        raise BadInputError(f"{name}: expected numbers ({cause})") from None
    if shape and array.shape != shape and not _matches(array.shape, shape):
        wanted = " by ".join("n" if length is None else str(length) for length in shape)
        raise BadInputError(f"{name}: expected {wanted} numbers, not an array of shape {array.shape}")
    return array


def vector(values: ArrayLike, name: str, length: int = 3) -> Any:
    """An argument as a list, which cffi takes for an array of doubles."""
    return floats(values, name, length).tolist()


def doubles(array: Floats | None) -> CData:
    """A pointer into a contiguous array. A struct that holds the pointer does not keep the array alive."""
    return ffi.NULL if array is None else ffi.from_buffer("double[]", array)


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """The same array, made read-only, as changing it would not change the object that it describes."""
    array.flags.writeable = False
    return array


def copy_floats(pointer: CData, *shape: int) -> Floats:
    """A read-only copy of doubles in C."""
    array = np.empty(shape)
    ffi.memmove(array, pointer, array.nbytes)
    return frozen(array)


def copy_indices(pointer: CData, *shape: int) -> Indices:
    """A read-only copy of unsigned integers in C. SSI_NO_INDEX becomes -1."""
    size = ffi.sizeof(ffi.typeof(pointer).item)
    array = np.empty(shape, dtype=np.int64 if size == 8 else np.uint32)
    ffi.memmove(array, pointer, array.nbytes)
    return frozen(array.astype(np.int64, copy=False))


def copy_box(write: Callable[..., None], pointer: CData) -> Floats:
    """The low and the high corner that a C function writes."""
    corners = ffi.new("double[2][3]")
    write(pointer, corners[0], corners[1])
    return copy_floats(corners, 2, 3)


def optional_index(index: int) -> int | None:
    """None for SSI_NO_INDEX."""
    return None if index == NO_INDEX else index


def text(pointer: CData) -> Any:
    """A C string. It is typed loosely so that it may stand for a literal."""
    return ffi.string(pointer).decode(errors="replace") if pointer else ""


def choose(word: str, name: str, choices: Mapping[str, Value]) -> Value:
    """The value for one of the words that an argument may be."""
    if word not in choices:
        raise BadInputError(f"{name}: expected one of {', '.join(map(repr, choices))}, not {word!r}")
    return choices[word]


def expect(value: object, kind: type, name: str) -> None:
    """Raises TypeError unless an argument is of a class."""
    if not isinstance(value, kind):
        raise TypeError(f"{name}: expected {kind.__name__}, not {type(value).__name__}")


def counted(count: int, noun: str, plural: str = "") -> str:
    """Such as "1 face" or "6 faces"."""
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def show_point(point: Floats) -> str:
    """Such as "(1, 0.5, 0)"."""
    return "(" + ", ".join(f"{value + 0.0:.6g}" for value in point) + ")"
