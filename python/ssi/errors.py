"""What ssi raises, and what it warns of."""


class Error(Exception):
    """The base of every failure.

    Attributes:
        faces: The `source` of up to two faces that the message names.
        place: The point that the message names, or None.
    """

    faces: tuple[int, ...] = ()
    place: tuple[float, float, float] | None = None


class BadInputError(Error, ValueError):
    """An argument or a file is not valid, or asks for what cannot exist."""


class IncompleteError(Error):
    """No valid result was found. Nothing is returned in place of one."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""


class CancelledError(Error):
    """The `cancel` option stopped the call."""


class FileError(Error, OSError):
    """A file could not be read or written. One that was to be replaced is as it was."""


class InputWarning(UserWarning):
    """Something was passed over or doubted, such as a mistyped key in a file."""


class IncompleteWarning(UserWarning):
    """A result was returned that says itself which part of it is unresolved."""
