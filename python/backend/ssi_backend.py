"""The build backend (PEP 517): CMake builds the library, and this packs it with the package.

The library uses nothing of Python's, so one wheel serves every Python 3 on its platform. The setting
`build-dir` names a CMake build folder to use and keep, and `cmake` gives further arguments for configuring.
"""

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Mapping
from pathlib import Path

import ssi_declarations

Settings = Mapping[str, str] | None

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = "libssi_python.so"
RELEASE = f"ssi-{ssi_declarations.version(ROOT)}"
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
SOURCES = ("pyproject.toml", "CMakeLists.txt", "README.md", "cli", "cmake", "docs", "examples", "exchange",
           "fitting", "include", "kernel", "modeling", "python", "ssi")


def _metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {ssi_declarations.version(ROOT)}",
        f"Summary: {project['description']}",
        f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {requirement}" for requirement in project["dependencies"]),
        "Description-Content-Type: text/markdown",
        "",
        (ROOT / project["readme"]).read_text(encoding="utf-8"),
    ]
    return "\n".join(lines).encode()


def _description() -> dict[str, bytes]:
    wheel = f"Wheel-Version: 1.0\nGenerator: ssi_backend\nRoot-Is-Purelib: false\nTag: {TAG}\n"
    return {f"{RELEASE}.dist-info/METADATA": _metadata(), f"{RELEASE}.dist-info/WHEEL": wheel.encode()}


def _build_library(folder: Path, arguments: list[str]) -> Path:
    if shutil.which("cmake") is None:
        raise SystemExit("Building ssi needs CMake and a C compiler. On Debian: scripts/install-packages python")
    subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *arguments], check=True)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.run(["cmake", "--build", str(folder), "--target", "ssi_python", "--parallel", jobs], check=True)
    return folder / "python" / LIBRARY


def _package(settings: Mapping[str, str]) -> dict[str, bytes]:
    files = {f"ssi/{path.name}": path.read_bytes() for path in sorted((ROOT / "python/ssi").iterdir())
             if path.is_file()}
    with tempfile.TemporaryDirectory() as scratch:
        folder = ROOT / settings.get("build-dir", scratch)
        files[f"ssi/{LIBRARY}"] = _build_library(folder, shlex.split(settings.get("cmake", ""))).read_bytes()
        module = Path(scratch) / "_declarations.py"
        ssi_declarations.write_module(ROOT, module)
        files[f"ssi/{module.name}"] = module.read_bytes()
    return files


def _record_line(name: str, contents: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(contents)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Settings = None) -> str:
    """Tells pip the dependencies without compiling anything."""
    for name, contents in _description().items():
        path = Path(metadata_directory, name)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(contents)
    return f"{RELEASE}.dist-info"


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: str | None = None) -> str:
    """Builds the wheel, and returns its name."""
    files = _package(config_settings or {}) | _description()
    record = f"{RELEASE}.dist-info/RECORD"
    files[record] = ("".join(_record_line(*file) for file in files.items()) + f"{record},,\n").encode()
    wheel_name = f"{RELEASE}-{TAG}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as wheel:
        for name, contents in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, contents, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    """Packs the sources that a wheel is built from, and returns the archive's name."""
    name = f"{RELEASE}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz", format=tarfile.PAX_FORMAT) as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{RELEASE}/{source}",
                        filter=lambda entry: None if entry.name.endswith("__pycache__") else entry)
        metadata = _metadata()
        entry = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return name
