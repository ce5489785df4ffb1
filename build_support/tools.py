"""Where the build works, and how it runs other programs."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NODE_MODULES = ROOT / "node_modules"
VENDOR = ROOT / "static" / "vendor"


class BuildError(Exception):
    """A step failed. The message names the cause and the remedy."""


def cache_folder() -> Path:
    """Where downloads are kept between builds."""
    if chosen := os.environ.get("SMOCAP_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "smocap"


def say(message: str) -> None:
    print(f"assets: {message}", file=sys.stderr, flush=True)


def run(*command: str | Path) -> None:
    """Run a program in the checkout, showing its output only if it fails."""
    words = [str(word) for word in command]
    finished = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, errors="replace")
    if finished.returncode:
        raise BuildError(f"`{' '.join(words)}` failed:\n{finished.stdout}{finished.stderr}")
