import re

import numpy as np
import pytest

from smocap_core import SmocapError
from smocap_core.trial.read import parse_trial
from tests.trial.formats import writers
from tests.trial.formats.writers import LABELS, MILLIMETRES, RATE, TEXTS, TIMES

SAVINGS = {
    "plain": lambda write: write().encode(),
    "byte-order mark": lambda write: write().encode("utf-8-sig"),
    "utf-16": lambda write: write().encode("utf-16"),
    "code page": lambda write: write().encode("cp1252"),
    "windows line ends": lambda write: write().replace("\n", "\r\n").encode(),
    "old mac line ends": lambda write: write().replace("\n", "\r").encode(),
    "empty rows": lambda write: write().replace("\n", "\n\n").encode(),
    "no last line end": lambda write: write().rstrip("\n").encode(),
    "tabs": lambda write: write("\t").encode(),
    "commas": lambda write: write(",").encode(),
    "decimal commas": lambda write: re.sub(r"(\d)\.(\d)", r"\1,\2", write(";")).encode(),
}


def read(text):
    return parse_trial(text.encode(), "a.txt")


def assert_is_the_recording(trial, times=TIMES):
    assert trial.labels == LABELS
    np.testing.assert_allclose(trial.positions, MILLIMETRES / 1000, atol=1e-9)
    np.testing.assert_allclose(trial.times, times, atol=1e-6)
    assert trial.rate_hz == pytest.approx(RATE, rel=1e-4)


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("kind", TEXTS)
def test_however_it_was_saved_the_values_are_the_same(kind, saving):
    trial = parse_trial(SAVINGS[saving](TEXTS[kind]), "a.txt")
    assert_is_the_recording(trial)
    assert trial.warnings == ()


@pytest.mark.parametrize("gap", ["", "NaN", " nan ", "0.00000"])
def test_every_way_of_writing_a_gap(gap):
    assert_is_the_recording(read(writers.trc(gap=gap)))


def test_the_body_wins_over_the_header():
    trial = read(writers.trc(frames=900))
    assert_is_the_recording(trial)
    assert "900 frames" in trial.warnings[0]


def test_qualisys_without_headings_or_times():
    assert_is_the_recording(read(writers.qualisys(headings=False)))
    assert_is_the_recording(read(writers.qualisys(headings=False, timed=False)), TIMES - TIMES[0])


def test_a_table_may_order_its_columns_freely_and_give_units():
    trial = read("A title\nb.Z (cm),Time (ms),b.X (cm),b.Y (cm),note\n3,0,1,2,7\n6,20,4,5,7\n")
    np.testing.assert_allclose(trial.positions[:, 0], [[0.01, 0.02, 0.03], [0.04, 0.05, 0.06]])
    assert (trial.labels, trial.rate_hz) == (["b"], 50)


def test_a_table_with_a_row_of_units():
    trial = read("time,a_x,a_y,a_z\n[ms],[cm],[cm],[cm]\n0,1,2,3\n10,1,2,3\n")
    assert (trial.units, trial.rate_hz, len(trial.times)) == ("cm", 100, 2)


def test_a_table_with_labels_above_its_axes():
    trial = read(sheet_of_two_header_rows())
    assert_is_the_recording(trial)


def sheet_of_two_header_rows():
    header = [["", "", *writers.spaced(LABELS)], ["Frame", "Time", *"XYZ" * len(LABELS)]]
    return writers.sheet(header + writers.numbered(), ",")


def test_a_table_without_times_says_that_its_rate_is_assumed():
    assert "is assumed" in read("a_x,a_y,a_z\n1,2,3\n2,3,4\n").warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("Dear colleague,\nhere are the markers.\n", "not a marker file"),
        ("a_x,a_y,a_z,b_x,b_y\n1,2,3,4,5\n", "no z column for 'b'"),
        ("a_x (mm),a_y (m),a_z (m)\n1,2,3\n", "different units"),
        ("a_x,a_y,a_z\n1,two,3\n", "Line 2 has 'two' in column 2"),
        ("a_x,a_y,a_z\n1,5,2,5,3,5\n", "decimal"),
        ("a_x,a_y,a_z\n", "no frames"),
        ("Devices\n1000\nFrame,Sub Frame,Fx\n1,0,2\n", "no Trajectories section"),
        (writers.motive().replace("Marker", "Bone"), "holds no markers"),
        (writers.trc(labels=[], values=MILLIMETRES[:, :0]), "no named markers"),
    ],
)
def test_refusals_name_the_file_and_the_cause(text, message):
    with pytest.raises(SmocapError, match=f"a.txt: .*{message}"):
        read(text)
