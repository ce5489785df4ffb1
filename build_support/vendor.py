"""The steps that fill static/vendor, each redone only when its inputs have changed."""

import gzip
import hashlib
import json
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from .libraries import write_libraries
from .pyodide import write_pyodide
from .tools import ROOT, VENDOR, say

# Smaller files take the server no noticeable time to compress.
_PRECOMPRESS_BYTES = 100_000


@dataclass(frozen=True)
class Step:
    name: str
    write: Callable[[Path], None]
    """Writes the step's files into an empty folder that stands for static/vendor."""
    inputs: tuple[str, ...]
    """Patterns, from the checkout's root, of the files that decide the output."""


STEPS = (
    Step(
        "libraries",
        write_libraries,
        ("package-lock.json", "build_support/libraries.py", "build_support/*.js"),
    ),
    Step("pyodide", write_pyodide, ("package-lock.json", "build_support/pyodide.py")),
)


def build(steps: Iterable[Step] = STEPS, vendor: Path = VENDOR, root: Path = ROOT) -> None:
    """Bring the steps' files up to date. A step that fails leaves its former files as they were."""
    records = vendor / ".steps"
    records.mkdir(parents=True, exist_ok=True)
    for step in steps:
        record = records / f"{step.name}.json"
        former = json.loads(record.read_bytes()) if record.is_file() else {"files": []}
        inputs = _fingerprint(root, step.inputs)
        intact = all((vendor / name).is_file() for name in former["files"])
        if former.get("inputs") == inputs and intact:
            continue
        say(f"making {step.name}")
        files = _make(step, vendor)
        for name in set(former["files"]) - set(files):
            (vendor / name).unlink(missing_ok=True)
        record.write_text(json.dumps({"inputs": inputs, "files": files}, indent=2))


def _fingerprint(root: Path, patterns: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for path in sorted({path for pattern in patterns for path in root.glob(pattern)}):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.relative_to(root).as_posix().encode())
            digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def _make(step: Step, vendor: Path) -> list[str]:
    """Run the step aside, then move its files into place and return their names."""
    with tempfile.TemporaryDirectory(dir=vendor, prefix=".making-") as scratch:
        folder = Path(scratch)
        step.write(folder)
        for path in _files(folder):
            _precompress(path)
        names = [path.relative_to(folder).as_posix() for path in _files(folder)]
        for name in names:
            (vendor / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).replace(vendor / name)
    return names


def _files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def _precompress(path: Path) -> None:
    content = path.read_bytes()
    if len(content) >= _PRECOMPRESS_BYTES:
        packed = gzip.compress(content, mtime=0)
        if len(packed) < 0.9 * len(content):
            path.with_name(path.name + ".gz").write_bytes(packed)
