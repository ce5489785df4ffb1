"""Monte Carlo on simulated squats: how often intervals cover the truth, and what leakage costs."""

from dataclasses import replace

import numpy as np

from smocap_core import compare_scaling, reconstruct
from smocap_core.browser.gallery import describe_truth
from smocap_core.simulation import EXACT, Errors, simulate, simulate_sample

from ..common import print_table

_SUBJECTS = 12
_ERRORS = {
    "White noise of 2 mm, as the intervals assume": Errors(0.0, 0.0, 0.002, 0.0),
    "Placement error and soft tissue too": Errors(),
}
_LIMBS = [f"{bone}_{side}" for bone in ("thigh", "shank", "upper_arm", "forearm") for side in "rl"]


def run() -> None:
    rows = [(name, *_coverage(errors)) for name, errors in _ERRORS.items()]
    print_table("Coverage of 95% intervals", ("Errors", "Joint angles, %", "Scales, %"), rows)
    misses = [("Standing", *_length_errors(True)), ("Squatting only", *_length_errors(False))]
    headings = ("Scaled from", "Marker pairs", "Alternating", "Unified")
    print_table("Mean error of limb lengths, mm", headings, misses)


def _length_errors(standing: bool) -> list[str]:
    misses: dict[str, list[float]] = {}
    for seed in range(_SUBJECTS):
        clip = simulate_sample("squat", seed=seed)
        trial, truth = clip.trial, describe_truth(clip)["lengths"]
        frames = slice(0, 18) if standing else slice(70, 120)
        part = replace(trial, positions=trial.positions[frames], times=trial.times[frames])
        for method, found in compare_scaling(part, clip.model).items():
            misses.setdefault(method, []).extend(abs(found.lengths[n] - truth[n]) for n in _LIMBS)
    return [f"{1000 * np.mean(values):.1f}" for values in misses.values()]


def _coverage(errors: Errors) -> tuple[str, str]:
    angles, scales = [], []
    for seed in range(_SUBJECTS):
        exact = simulate_sample("squat", errors=EXACT, seed=seed)
        # The noise model holds only if the truth is within the model, so take the solved motion.
        within = reconstruct(exact.trial, exact.model).motion.coordinates
        clip = simulate(
            exact.model, within, exact.trial.rate_hz, scales=exact.scales, errors=errors, seed=seed
        )
        result = reconstruct(clip.trial, clip.model, up="y", heading=0)
        motion = result.motion
        judged = np.isfinite(motion.deviations) & (motion.deviations > 0)
        judged &= np.array([coordinate.unit == "rad" for coordinate in clip.skeleton.coordinates])
        angles.append(
            (np.abs(motion.coordinates - within) < 1.96 * motion.deviations)[judged].mean()
        )
        for group in clip.model.scale_groups:
            (body, axis), found = group.members[0], result.subject.scale_groups[group.name]
            if found.deviation is not None:
                true = clip.scales[clip.skeleton.bodies[body].name][axis]
                scales.append(abs(found.value - true) < 1.96 * found.deviation)
    return f"{100 * np.mean(angles):.0f}", f"{100 * np.mean(scales):.0f}"
