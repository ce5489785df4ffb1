"""`smocap observe`"""

import argparse
import math
from typing import Any

import numpy as np

from smocap_core import Reconstruction, best_extra_markers, reconstruct, weakest_directions, what_if
from smocap_core.analysis.marker_design import Uncertainty
from smocap_core.arrays import visible_points

from . import flags
from .terminal import ProgressBar, figure, say, say_json, say_list, say_table, say_wrapped

_ROWS = 12
_UNSEEN = "not observed"
_NOTABLE_CHANGE = 0.02


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_trials(parser, "the trial to judge; any further ones only add to the scale")
    parser.add_argument(
        "--frame", type=int, metavar="N", help="judge this frame, counted from 0, not the trial"
    )
    for flag, placeholder, meaning in (
        ("--add", "MARKER", "what if this marker of the model were worn too"),
        ("--remove", "LABEL", "what if this marker were not worn"),
    ):
        parser.add_argument(
            flag, action="append", default=[], metavar=placeholder, help=f"{meaning}; repeatable"
        )
    flags.add_json(parser)
    flags.add_options(parser)


def run(arguments: argparse.Namespace) -> None:
    with ProgressBar() as progress:
        result = reconstruct(arguments.trials, progress=progress, **flags.solve_keywords(arguments))
    facts = _observe(result, arguments.add, arguments.remove, arguments.frame)
    if arguments.json:
        say_json(facts)
        return
    if facts["what_if"]:
        _show_change(facts["as_recorded"], facts["what_if"])
    else:
        _show_uncertainty(facts["as_recorded"])
        _show_advice(facts)
    say()
    say_wrapped(
        f"SD is a standard deviation, given the {facts['noise_mm']:.1f} mm of noise an axis that "
        "the residuals show. It leaves out errors that the fit absorbs, such as a misplaced marker."
    )


def _observe(
    result: Reconstruction, add: list[str], remove: list[str], frame: int | None
) -> dict[str, Any]:
    change = what_if(result, add, remove, frame=frame)
    shown_frame = _fullest_frame(result) if frame is None else frame
    return {
        "noise_mm": 1000 * result.motion.noise,
        "as_recorded": _in_user_units(change.before, result),
        "what_if": _in_user_units(change.after, result) if add or remove else None,
        "frame": shown_frame,
        "weakest_directions": [
            {"description": direction.description, "sd_deg": math.degrees(direction.deviation)}
            for direction in weakest_directions(result, shown_frame)
        ],
        "best_extra_markers": [
            {"marker": best.marker.name, "body": best.body, "gain": best.gain, "helps": best.helps}
            for best in best_extra_markers(result, frame=frame)
        ],
    }


def _fullest_frame(result: Reconstruction) -> int:
    """The middle one of the frames that show the most markers."""
    counts = visible_points(result.motion.measured).sum(axis=1)
    fullest = np.flatnonzero(counts == counts.max())
    return int(fullest[len(fullest) // 2])


def _in_user_units(uncertainty: Uncertainty, result: Reconstruction) -> dict[str, Any]:
    units = {item.name: item.unit for item in result.subject.skeleton.coordinates}
    deviations = uncertainty.coordinates.items()
    return {
        "angle_sd_deg": {name: math.degrees(sd) for name, sd in deviations if units[name] == "rad"},
        "slide_sd_mm": {name: 1000 * sd for name, sd in deviations if units[name] != "rad"},
        "scale_sd_percent": {name: 100 * sd for name, sd in uncertainty.scales.items()},
        "leakage": uncertainty.leakage,
    }


def _show_uncertainty(uncertainty: dict[str, dict[str, float]]) -> None:
    angles, scales = uncertainty["angle_sd_deg"], uncertainty["scale_sd_percent"]
    say_table(
        ["Least certain angles", "SD deg"],
        ([name, figure(angles[name])] for name in _largest(angles)),
    )
    say()
    say_table(
        ["Least certain scales", "SD %", "Leakage %"],
        (
            [name, figure(scales[name]), figure(100 * uncertainty["leakage"][name], 0)]
            for name in _largest(scales)
        ),
    )
    say("Leakage is the share of a scale's effect on the markers that pose can imitate.")
    unseen = {
        kind: [name for name, sd in deviations.items() if not math.isfinite(sd)]
        for kind, deviations in (("Angles", angles), ("Scales", scales))
    }
    say_list("Not observed", [f"{k}: {', '.join(names)}" for k, names in unseen.items() if names])


def _largest(deviations: dict[str, float]) -> list[str]:
    observed = [name for name, sd in deviations.items() if 0 < sd < math.inf]
    return sorted(observed, key=deviations.__getitem__, reverse=True)[:_ROWS]


def _show_advice(facts: dict[str, Any]) -> None:
    say_list(
        f"Weakest directions of the pose in frame {facts['frame']}",
        [
            f"{direction['description']} (SD deg: {figure(direction['sd_deg'], 1, _UNSEEN)})"
            for direction in facts["weakest_directions"]
        ],
    )
    say()
    say_table(
        ["Best extra marker", "On", "Helps most", "Lowers all SDs by"],
        (
            [best["marker"], best["body"], best["helps"], f"{best['gain']:.1%}"]
            for best in facts["best_extra_markers"]
        ),
        words=3,
    )


def _show_change(before: dict[str, dict[str, float]], after: dict[str, dict[str, float]]) -> None:
    rows = [
        [name, unit, figure(old, 2, _UNSEEN), figure(after[kind][name], 2, _UNSEEN)]
        for kind, unit in (
            ("angle_sd_deg", "SD deg"),
            ("slide_sd_mm", "SD mm"),
            ("scale_sd_percent", "SD %"),
            ("leakage", "leakage"),
        )
        for name, old in before[kind].items()
        if not math.isclose(old, after[kind][name], rel_tol=_NOTABLE_CHANGE, abs_tol=0.01)
    ]
    if rows:
        say_table(["What changes", "", "As recorded", "What if"], rows, words=2)
    else:
        say(f"Nothing changes by more than {_NOTABLE_CHANGE:.0%}.")
