"""Runs inside Pyodide: compiles the modules that a solve imports, so that each visit need not.

Only Pyodide's own Python can write its bytecode. Each compiled file records a hash of its source
and is ignored once that changes, so it can never be stale.
"""

import contextlib
import importlib.util
import marshal
import sys
import sysconfig
import zipfile
from pathlib import Path

CHECKOUT, OUTPUT = Path("/checkout"), Path("/output")
SITE_PACKAGES = Path(sysconfig.get_path("purelib")).resolve()
STANDARD_LIBRARY = next(Path(entry) for entry in sys.path if entry.endswith(".zip"))
CHECKED_HASH = (0b11).to_bytes(4, "little")  # PEP 552


def bytecode(source: bytes, path: Path) -> bytes:
    code = compile(source, path, "exec", dont_inherit=True)
    header = importlib.util.MAGIC_NUMBER + CHECKED_HASH + importlib.util.source_hash(source)
    return header + marshal.dumps(code)


def imported_files() -> list[Path]:
    """The source of every module that is loaded once all of smocap_core is."""
    sys.path.append(str(CHECKOUT))
    for path in sorted(CHECKOUT.glob("smocap_core/**/*.py")):
        # A module that needs SciPy or MuJoCo is not for the browser.
        with contextlib.suppress(ImportError):
            importlib.import_module(".".join(path.relative_to(CHECKOUT).with_suffix("").parts))
    names = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
    return sorted({Path(name) for name in names if name and name.endswith(".py")})


def write_standard_library(imported: list[Path]) -> None:
    """In a zip file Python looks for bytecode beside the source, which it then does not need."""
    with (
        zipfile.ZipFile(STANDARD_LIBRARY) as original,
        zipfile.ZipFile(OUTPUT / "python_stdlib.zip", "w") as archive,
    ):
        for entry in original.infolist():
            content, path = original.read(entry), STANDARD_LIBRARY / entry.filename
            if path in imported:
                entry, content = zipfile.ZipInfo(entry.filename + "c"), bytecode(content, path)
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, 9)


def write_packages(imported: list[Path]) -> None:
    """The `__pycache__` folders of NumPy and smocap_core, to be unpacked into site-packages."""
    with zipfile.ZipFile(OUTPUT / "bytecode.zip", "w") as archive:
        for root in (SITE_PACKAGES, CHECKOUT):
            for path in (path for path in imported if path.is_relative_to(root)):
                name = path.relative_to(root)
                entry = zipfile.ZipInfo(importlib.util.cache_from_source(str(name)))
                content = bytecode(path.read_bytes(), SITE_PACKAGES / name)
                archive.writestr(entry, content, zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    files = imported_files()
    write_standard_library(files)
    write_packages(files)
