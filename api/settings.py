"""What a host can configure. Each setting is a flag, and `SMOCAP_<FLAG>` in the environment."""

# `_setting` returns a `field`, which this rule cannot see.
# ruff: noqa: RUF009

import argparse
import ipaddress
import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from smocap_core.errors import SmocapError
from smocap_core.limits import DEFAULT_LIMITS, Limits

MEGABYTE = 1_000_000
_LOG_LEVELS = ("debug", "info", "warning", "error")


@dataclass(frozen=True)
class _Kind:
    """How a setting is written: `parse` raises ValueError for anything but what is `expected`."""

    placeholder: str
    parse: Callable[[str], Any]
    expected: str


def _between(convert: Callable[[str], float], lowest: float, highest: float) -> Any:
    def parse(text: str) -> float:
        value = convert(text)
        if not lowest <= value <= highest:
            raise ValueError(text)
        return value

    return parse


def _log_level(text: str) -> str:
    return _LOG_LEVELS[_LOG_LEVELS.index(text.lower())]


def _networks(text: str) -> str:
    if text != "*":
        for network in text.split(","):
            ipaddress.ip_network(network.strip())
    return text


_ADDRESS = _Kind("ADDRESS", str, "an address")
_NETWORKS = _Kind("LIST", _networks, "IP addresses or networks, separated by commas")
_FOLDER = _Kind("DIR", lambda text: Path(text).expanduser(), "a folder")
_PORT = _Kind("PORT", _between(int, 0, 65535), "a number from 0 to 65535")
_COUNT = _Kind("N", _between(int, 1, 1e12), "a whole number above zero")
_AMOUNT = _Kind("N", _between(float, math.ulp(0), 1e9), "a number above zero")
_LEVEL = _Kind("LEVEL", _log_level, f"one of {', '.join(_LOG_LEVELS)}")


def _setting(default: Any, kind: _Kind, meaning: str) -> Any:
    return field(default=default, metadata={"kind": kind, "meaning": meaning})


@dataclass(frozen=True)
class Settings:
    """The server's configuration. The default limits leave room for a class or a lab's script."""

    host: str = _setting("127.0.0.1", _ADDRESS, "address to listen on")
    port: int = _setting(8000, _PORT, "port to listen on; 0 picks a free one")
    data_dir: Path | None = _setting(
        None, _FOLDER, "where jobs are kept (default: ~/.local/state/smocap/PORT)"
    )
    gallery: Path | None = _setting(None, _FOLDER, "recordings to solve and show to everyone")
    scheduler: str | None = _setting(None, _ADDRESS, "run jobs on this Dask scheduler")
    workers: int | None = _setting(None, _COUNT, "jobs to solve at once (default: one a core)")
    trusted_proxies: str = _setting(
        "", _NETWORKS, "comma-separated addresses or networks whose X-Forwarded-For is believed"
    )
    log_level: str = _setting("info", _LEVEL, _LEVEL.expected)
    keep_hours: float = _setting(24, _AMOUNT, "hours from a job's end until it is erased")
    shutdown_seconds: float = _setting(4, _AMOUNT, "time that running jobs get at shutdown")

    max_upload_mb: float = _setting(500, _AMOUNT, "megabytes in one upload")
    max_trials: int = _setting(200, _COUNT, "trials in one job")
    max_frames: int = _setting(500_000, _COUNT, "frames in one trial")
    max_markers: int = _setting(2_000, _COUNT, "points in one trial, labelled or not")
    max_samples: int = _setting(40_000_000, _COUNT, "frames times points in one trial")
    max_model_mb: float = _setting(32, _AMOUNT, "megabytes in a model file")
    max_bodies: int = _setting(DEFAULT_LIMITS.bodies, _COUNT, "bodies in a model")
    max_nesting: int = _setting(DEFAULT_LIMITS.nesting, _COUNT, "depth of a model's XML")
    max_check_seconds: float = _setting(120, _AMOUNT, "time to read and check an upload")
    max_job_seconds: float = _setting(1800, _AMOUNT, "time to solve one job")
    max_memory_mb: int = _setting(8000, _COUNT, "megabytes of memory for one job")
    max_queue: int = _setting(1000, _COUNT, "jobs waiting")
    max_queue_per_client: int = _setting(500, _COUNT, "jobs waiting from one address")
    uploads_per_minute: int = _setting(300, _COUNT, "uploads and retries from one address")
    requests_per_minute: int = _setting(12_000, _COUNT, "requests from one address, assets apart")
    min_free_mb: float = _setting(100, _AMOUNT, "free disk below which uploads are refused")

    @property
    def limits(self) -> Limits:
        """The bounds that the readers enforce."""
        return Limits(
            frames=self.max_frames,
            markers=self.max_markers,
            samples=self.max_samples,
            model_bytes=int(self.max_model_mb * MEGABYTE),
            bodies=self.max_bodies,
            nesting=self.max_nesting,
        )

    @property
    def data_folder(self) -> Path:
        """`data_dir`, or a folder for this port, so that two servers can run side by side."""
        if self.data_dir is not None:
            return self.data_dir
        state = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state"
        return Path(state) / "smocap" / str(self.port)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add a flag for every setting."""
    parser.epilog = "Every flag can also be set in the environment: --data-dir is SMOCAP_DATA_DIR."
    for setting in fields(Settings):
        default = "" if setting.default in (None, "") else f" (default: {setting.default})"
        parser.add_argument(
            _flag(setting.name),
            metavar=setting.metadata["kind"].placeholder,
            help=setting.metadata["meaning"] + default,
        )


def settings_from(
    arguments: argparse.Namespace, environment: Mapping[str, str] = os.environ
) -> Settings:
    """Take each setting from its flag, else from the environment, else its default."""
    values = {}
    for setting in fields(Settings):
        source, text = _flag(setting.name), getattr(arguments, setting.name, None)
        if text is None:
            source = f"SMOCAP_{setting.name.upper()}"
            text = environment.get(source)
        if text:
            kind = setting.metadata["kind"]
            try:
                values[setting.name] = kind.parse(text)
            except ValueError:
                raise SmocapError(f"{source} cannot be {text!r}. Give {kind.expected}.") from None
    return Settings(**values)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
