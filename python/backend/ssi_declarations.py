"""Derives the package's cffi declarations from the C headers, so that the two cannot differ."""

import re
from pathlib import Path

import cffi

COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
FOR_CPLUSPLUS = re.compile(r"^#ifdef __cplusplus$.*?^#endif$", re.DOTALL | re.MULTILINE)
INCLUDE = re.compile(r'^#include "(ssi/.+)"$', re.MULTILINE)
DIRECTIVE = re.compile(r"^#(?:.*\\\n)*.*$", re.MULTILINE)


def declarations(header: Path, include: Path, seen: set[str]) -> str:
    """What a header declares, after what those that it includes declare. Macros are left out."""
    text = FOR_CPLUSPLUS.sub("", COMMENT.sub("", header.read_text(encoding="utf-8")))
    parts = []
    for name in INCLUDE.findall(text):
        if name not in seen:
            seen.add(name)
            parts.append(declarations(include / name, include, seen))
    return "".join(parts) + DIRECTIVE.sub("", text).replace("SSI_API ", "")


def write_module(root: Path, path: Path) -> None:
    """Writes the module `ssi._declarations`, which loads without a C parser."""
    builder = cffi.FFI()
    builder.cdef(declarations(root / "python/native/native.h", root / "include", set()))
    builder.set_source("ssi._declarations", None)
    builder.emit_python_code(str(path))


def version(root: Path) -> str:
    """The release, as "major.minor.patch"."""
    text = (root / "include/ssi/base.h").read_text(encoding="utf-8")
    return ".".join(re.findall(r"^#define SSI_VERSION_(?:MAJOR|MINOR|PATCH) (\d+)$", text, re.MULTILINE))
