"""Writing to files, to memory and into notebooks."""

import html
import os
from abc import ABC, abstractmethod
from typing import TypeAlias, Unpack

from ._call import Call
from ._native import CData, ffi, lib
from ._options import Options
from .errors import BadInputError

PathLike: TypeAlias = str | os.PathLike[str]


def c_string(value: PathLike, name: str) -> bytes:
    """A path, or any other text, for C."""
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise BadInputError(f"{name}: {value!r} holds a zero byte")
    return encoded


class Writable(ABC):
    """What can be written to a file."""

    @abstractmethod
    def _contents(self, name: bytes) -> tuple[str, tuple[CData, ...], object]:
        """The C function that writes it, its arguments between the path and the options, and their owner."""

    def write(self, path: PathLike, **options: Unpack[Options]) -> None:
        """Writes a file, whole or not at all, in the format that its extension names."""
        encoded, call = c_string(path, "path"), Call(options)
        function, arguments, _owner = self._contents(encoded)
        call.run(getattr(lib, function), encoded, *arguments, call.options)

    def to_bytes(self, format: str, **options: Unpack[Options]) -> bytes:
        """The bytes that `write` would put in a file with this extension, such as "step" or "json"."""
        encoded, call, written = c_string(format, "format"), Call(options), ffi.new("ssi_bytes *")
        function, arguments, _owner = self._contents(b"." + encoded)
        try:
            call.run(getattr(lib, function + "_to_memory"), encoded, *arguments, call.options, written)
            return bytes(ffi.buffer(written.data, written.size))
        finally:
            lib.ssi_bytes_free(written)


class Viewable(Writable):
    """What a notebook shows in the viewer."""

    def _repr_html_(self) -> str:
        page = html.escape(self.to_bytes("html", progress=None).decode())
        return (f'<div><iframe srcdoc="{page}" sandbox="allow-scripts" title="{html.escape(repr(self))}" '
                'style="width: 100%; height: 540px; border: 0"></iframe></div>')
