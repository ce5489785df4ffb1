"""Every real recording gives the values that its manifest records."""

import json

import numpy as np
import pytest

from smocap_core.errors import SmocapError
from smocap_core.trial.formats.c3d import read_model_outputs
from smocap_core.trial.read import read_trial


def manifest(folder):
    entries = json.loads((folder / "manifest.json").read_text())["files"]
    return [(folder / entry["file"], entry["expected"]) for entry in entries if "expected" in entry]


def assert_as_expected(path, expected):
    if not expected["marker_count"]:
        with pytest.raises(SmocapError, match=r"holds no (named )?markers"):
            read_trial(path)
        return
    trial = read_trial(path)
    assert trial.positions.shape == (expected["frame_count"], expected["marker_count"], 3)
    missing = expected["missing_samples"] + expected["all_zero_samples"]
    assert np.isnan(trial.positions).sum() == 3 * missing
    assert trial.units == (expected["file_units"] or expected["assumed_units"]).lower()
    assert trial.units_declared == bool(expected["file_units"])
    for spot in expected["spot_samples"]:
        position = trial.positions[spot["frame"], spot["marker_index"]]
        np.testing.assert_allclose(position, spot["xyz_m"], atol=1e-5, rtol=0)
    if path.suffix == ".mat":
        # The manifest's labels and rate are not in a bare array.
        return
    assert trial.labels == expected["labels"]
    assert trial.rate_hz == pytest.approx(expected["rate_hz"])
    start = max(0, expected["first_frame"] - 1) / expected["rate_hz"]
    assert trial.times[0] == pytest.approx(expected.get("first_time_s", start), abs=1e-6)
    if expected.get("header_frames", len(trial.times)) != len(trial.times):
        assert any(f"{expected['header_frames']:,} frames" in text for text in trial.warnings)


@pytest.mark.parametrize("folder", ["formats", "trials"])
def test_files_match_their_manifest(data, folder):
    entries = manifest(data / folder)
    assert entries
    for path, expected in entries:
        try:
            assert_as_expected(path, expected)
        except AssertionError as error:
            error.add_note(path.name)
            raise


def test_stored_angles_are_not_markers_but_can_be_read(data):
    path = data / "trials/pig_adult/movement.c3d"
    knee = read_model_outputs(path.read_bytes())["LKneeAngles"]
    assert "LKneeAngles" not in read_trial(path).labels
    assert 40 < np.nanmax(knee[:, 0]) < 150
