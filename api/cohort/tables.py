"""A cohort's tables: a row for each file, and a row of lengths for each subject."""

from collections.abc import Iterable, Iterator, Sequence

from smocap_core.export.text import csv_cell

from .outcome import FileOutcome, SubjectOutcome

FORMAT_VERSION = 1
SUMMARY = "summary.csv"
LENGTHS = "lengths.csv"

Row = dict[str, str | float | None]

_FIGURES = (
    "frames",
    "rate_hz",
    "markers",
    "rmse_p50_mm",
    "rmse_p90_mm",
    "rmse_max_mm",
    "outlier_percent",
    "missing_percent",
    "worst_marker",
    "worst_marker_mm",
)
_SUMMARY_COLUMNS = ("subject", "file", "status", "static", "result", *_FIGURES, "message")


def cohort_tables(outcomes: Sequence[SubjectOutcome]) -> dict[str, bytes]:
    lengths: list[Row] = [
        {"subject": outcome.name, **{f"{name}_mm": mm for name, mm in outcome.lengths_mm.items()}}
        for outcome in outcomes
        if outcome.qualities
    ]
    length_columns = dict.fromkeys(["subject", *(column for row in lengths for column in row)])
    return {
        SUMMARY: _csv(_SUMMARY_COLUMNS, (row for outcome in outcomes for row in _rows(outcome))),
        LENGTHS: _csv(list(length_columns), lengths),
    }


def _rows(outcome: SubjectOutcome) -> Iterator[Row]:
    for file in outcome.files or [FileOutcome("", "failed", outcome.problem)]:
        row: Row = {"subject": outcome.name, "file": file.file, "status": file.status}
        row["message"] = file.problem
        if file.quality:
            row |= {name: getattr(file.quality, name) for name in _FIGURES}
            row["static"] = outcome.static
            row["result"] = f"{outcome.name}/{file.result}"
            row["message"] = " ".join(file.quality.concerns)
        yield row


def _csv(columns: Sequence[str], rows: Iterable[Row]) -> bytes:
    lines = [[*map(csv_cell, columns), "format_version"]]
    lines += ([*(_cell(row.get(name)) for name in columns), str(FORMAT_VERSION)] for row in rows)
    return "".join(",".join(line) + "\n" for line in lines).encode(errors="replace")


def _cell(value: str | float | None) -> str:
    if value is None:
        return ""
    return csv_cell(value) if isinstance(value, str) else str(round(value, 2))
