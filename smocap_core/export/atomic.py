"""Write a set of files so that either all of them appear, or nothing changes."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..errors import SmocapError


def write_files(files: Mapping[str, bytes | Iterable[bytes]], folder: Path) -> list[Path]:
    """Each file is its content, whole or in pieces. Other files in the folder are kept."""
    try:
        base = existing_ancestor(folder)
        # On the same disk as the folder, so that moving a file into place is one step.
        with tempfile.TemporaryDirectory(prefix=".smocap-", dir=base) as scratch:
            staged, replaced = Path(scratch, "new"), Path(scratch, "old")
            staged.mkdir()
            for name, content in files.items():
                with (staged / name).open("wb") as file:
                    file.writelines([content] if isinstance(content, bytes) else content)
            if folder.is_dir():
                replaced.mkdir()
                _exchange(list(files), staged, folder, replaced)
            else:
                folder.parent.mkdir(parents=True, exist_ok=True)
                staged.rename(folder)
    except OSError as error:
        raise cannot_write(folder, error.strerror or str(error)) from None
    return [folder / name for name in files]


def existing_ancestor(folder: Path) -> Path:
    """The folder itself, or the nearest path above it that exists."""
    folder = folder.absolute()
    return next(path for path in (folder, *folder.parents) if os.path.exists(path))


def cannot_write(folder: Path, reason: str) -> SmocapError:
    return SmocapError(
        f"Cannot write the results to {str(folder)!r}: {reason}. "
        "Choose a folder that you can write to, on a disk with room."
    )


def _exchange(names: list[str], staged: Path, folder: Path, replaced: Path) -> None:
    """Move the staged files into the folder; if that stops half way, put back what was there."""
    for name in names:
        if (folder / name).is_dir():
            raise cannot_write(folder, f"it holds a folder called {name!r}")
    try:
        for name in names:
            if os.path.lexists(folder / name):
                (folder / name).rename(replaced / name)
            (staged / name).rename(folder / name)
    except BaseException:
        for name in names:
            if os.path.lexists(replaced / name):
                (replaced / name).replace(folder / name)
            elif not (staged / name).exists():
                (folder / name).unlink()
        raise
