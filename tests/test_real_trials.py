"""The built-in human on real recordings, with no options but a static trial or a subject."""

import numpy as np
import pytest

from benchmarks.peers.accuracy import read_mot
from benchmarks.real_trials import RECORDINGS, solve
from smocap_core import read_trial
from smocap_core.trial.formats.c3d import read_model_outputs

PAPER_LIKE = ("gait2354_walk", "pig_adult", "punch", "tennis")


def rms_without_offset(ours, theirs):
    return np.nanstd(np.degrees(ours) - theirs)


def angle(motion, name):
    return motion.coordinates[:, motion.coordinate_names.index(name)]


@pytest.mark.parametrize("recording", RECORDINGS)
def test_the_fit_is_close_and_uses_the_markers(data, recording):
    result = solve(data, recording)
    motion, lengths = result.motion, result.subject.lengths
    assert np.nanmedian(motion.rmse) < (
        0.026 if any(name in recording for name in PAPER_LIKE) else 0.03
    )
    assert len(motion.labels) >= 0.85 * (len(motion.match.assignments) + len(motion.match.unknown))
    assert (
        np.isfinite(motion.measured).sum()
        > 0.98 * np.isfinite(raw_positions(data, recording, motion)).sum()
    )
    assert 1.35 < lengths["stature"].value < 1.95
    for bone, share in (("thigh_r", 0.245), ("shank_l", 0.24), ("upper_arm_r", 0.17)):
        assert lengths[bone].value / lengths["stature"].value == pytest.approx(share, rel=0.15)


def raw_positions(data, recording, motion):
    trial = read_trial(data / recording.partition("#")[0])
    return trial.positions[:, [assignment.column for assignment in motion.match.assignments]]


def test_hip_and_knee_agree_with_opensim(data):
    motion = solve(data, "opensim/gait2354_walk/motion.trc").motion
    theirs = read_mot(data / "opensim/gait2354_walk/opensim_ik.mot")
    for side in "rl":
        for name, sign in ((f"hip_flexion_{side}", 1), (f"knee_angle_{side}", -1)):
            assert rms_without_offset(angle(motion, name), sign * theirs[name]) < 5


# In the adult's file, Vicon's knee axis is so far out that up to 58 degrees of the knee's bend
# are stored as adduction. Its flexion is then a poor reference, and its whole bend a good one.
@pytest.mark.parametrize(
    ("recording", "most"),
    [("trials/pig_adult/movement.c3d", 6), ("trials/pig_child_foot_model/walk.c3d", 5)],
)
def test_knee_flexion_agrees_with_vicon(data, recording, most):
    motion = solve(data, recording).motion
    theirs = read_model_outputs((data / recording).read_bytes())
    for side in "RL":
        ours = angle(motion, f"knee_angle_{side.lower()}")
        flexion, adduction, _ = theirs[f"{side}KneeAngles"].T
        assert rms_without_offset(ours, flexion) < most
        bend = np.degrees(np.arccos(np.cos(np.radians(flexion)) * np.cos(np.radians(adduction))))
        assert rms_without_offset(ours, np.copysign(bend, flexion)) < 5


def test_the_punch_takes_few_iterations(data):
    assert np.median(solve(data, "trials/cmu41/02_05_punch.c3d").motion.iterations) <= 3
