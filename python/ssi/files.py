"""Reading files. Each function takes a path, or a file's bytes with their `format`, such as "step".

A path's extension names its format: JSON, STEP, IGES, STL, OBJ, OFF or PLY, perhaps followed by ".gz".
Lengths from STEP and IGES become millimetres.
"""

from typing import TypeAlias, Unpack

from ._call import Call
from ._native import CData, lib, text
from ._options import Options
from ._output import PathLike, c_string
from .errors import BadInputError
from .mesh import Mesh
from .model import Model
from .surface import Surface

Source: TypeAlias = PathLike | bytes | bytearray | memoryview


def _document(source: Source, format: str | None, call: Call) -> CData:
    in_memory = isinstance(source, (bytes, bytearray, memoryview))
    if in_memory != (format is not None):
        raise BadInputError('give either a path, or bytes and their format, as in read(data, "step")')
    if isinstance(source, (bytes, bytearray, memoryview)):
        data = bytes(source)
        return call.create("document", lib.ssi_document_read_memory, data, len(data),
                           c_string(format or "", "format"))
    return call.create("document", lib.ssi_document_read, c_string(source, "path"))


def _model(document: CData, call: Call) -> Model:
    if lib.ssi_document_mesh(document):
        raise BadInputError("the file holds a mesh; read it with read_mesh()")
    if model := lib.ssi_document_model(document):
        return Model._wrap(model, document)
    return Model._wrap(call.create("model", lib.ssi_document_create_model, document))


def read(source: Source, format: str | None = None, **options: Unpack[Options]) -> Model | Mesh:
    """Reads a model, or a mesh if the file holds one. Each plain surface becomes a face."""
    call = Call(options)
    document = _document(source, format, call)
    mesh = lib.ssi_document_mesh(document)
    return Mesh._wrap(mesh, document) if mesh else _model(document, call)


def read_model(source: Source, format: str | None = None, **options: Unpack[Options]) -> Model:
    """As `read`, but a mesh is an error."""
    call = Call(options)
    return _model(_document(source, format, call), call)


def read_mesh(source: Source, format: str | None = None, **options: Unpack[Options]) -> Mesh:
    """As `read`, but anything other than a mesh is an error."""
    document = _document(source, format, Call(options))
    if mesh := lib.ssi_document_mesh(document):
        return Mesh._wrap(mesh, document)
    raise BadInputError("the file holds no mesh; read it with read(), and tessellate that")


def read_surfaces(source: Source, format: str | None = None, **options: Unpack[Options]) -> list[Surface]:
    """Reads the plain surfaces of a file, or the whole surface of each face of a model."""
    call = Call(options)
    document = _document(source, format, call)
    count = lib.ssi_document_surface_count(document)
    if count == 0:
        return [face.surface for face in _model(document, call).faces]
    return [Surface._wrap(call.create("surface", lib.ssi_document_create_surface, document, i),
                          lib.ssi_document_definition(document, i), document,
                          text(lib.ssi_document_surface_name(document, i))) for i in range(count)]
