"""What became of each subject and file. It is stored beside the results, for the next run."""

from dataclasses import dataclass, field
from typing import Any, Literal, Self

POOR_RMSE_MM = 30.0
MANY_OUTLIERS_PERCENT = 5.0
MANY_MISSING_PERCENT = 20.0


@dataclass(frozen=True)
class Quality:
    """Of one solved trial."""

    frames: int
    rate_hz: float
    markers: int
    rmse_p50_mm: float
    rmse_p90_mm: float
    rmse_max_mm: float
    outlier_percent: float
    """Of the frames."""
    missing_percent: float
    """Of the samples of the markers in use."""
    worst_marker: str
    worst_marker_mm: float
    """Its RMS residual."""
    faults: list[str]
    warnings: list[str]
    trace_mm: list[float | None]
    """The largest RMSE in each of a few equal stretches of time; None where nothing is visible."""

    @property
    def concerns(self) -> list[str]:
        """Reasons to look at the trial before using it."""
        concerns = []
        if self.rmse_p50_mm > POOR_RMSE_MM:
            concerns.append(
                f"The median RMSE is {self.rmse_p50_mm:.1f} mm; the worst marker is "
                f"{self.worst_marker}, at {self.worst_marker_mm:.0f} mm."
            )
        # Where the fit is very even, a frame can stand out and still be good.
        if self.outlier_percent > MANY_OUTLIERS_PERCENT and self.rmse_max_mm > POOR_RMSE_MM:
            concerns.append(f"{self.outlier_percent:.0f}% of the frames are outliers.")
        if self.missing_percent > MANY_MISSING_PERCENT:
            concerns.append(f"{self.missing_percent:.0f}% of the marker samples are missing.")
        return concerns + self.faults


@dataclass(frozen=True)
class FileOutcome:
    file: str
    """Its path in the subject's folder."""
    status: Literal["solved", "static", "failed"]
    problem: str = ""
    quality: Quality | None = None
    result: str = ""
    """The name of its `.mot` file."""


@dataclass(frozen=True)
class SubjectOutcome:
    name: str
    files: list[FileOutcome] = field(default_factory=list)
    static: str | None = None
    """The file that gave the scale."""
    lengths_mm: dict[str, float | None] = field(default_factory=dict)
    """None for a length that no marker informs."""
    problem: str = ""
    """Why nothing was solved, where no single file is to blame."""
    lost: bool = False
    """Whether its workers died, so that another run may well succeed."""

    @property
    def qualities(self) -> list[Quality]:
        return [file.quality for file in self.files if file.quality]

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        """The inverse of `dataclasses.asdict`."""
        files = [
            FileOutcome(**{**file, "quality": file["quality"] and Quality(**file["quality"])})
            for file in stored["files"]
        ]
        return cls(**{**stored, "files": files})
