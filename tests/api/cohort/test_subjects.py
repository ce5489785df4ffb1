import pytest

from smocap_api.cohort.subjects import is_named_static, list_cohort, read_subject
from smocap_core import SmocapError
from tests.api.commands import write


@pytest.mark.parametrize(
    "name", ["static.trc", "S01Static2.c3d", "Anna Cal 01.c3d", "annaCal.c3d", "CALIBRATION.c3d"]
)
def test_static_names(name):
    assert is_named_static(name)


@pytest.mark.parametrize("name", ["calf_raise.c3d", "vertical_jump.c3d", "sit_to_stand.trc"])
def test_other_names(name):
    assert not is_named_static(name)


def test_a_subjects_files_are_found_at_any_depth(tmp_path):
    wanted = ["Static.C3D", "day 2/walk.trc", "walk.c3d", "map.json"]
    others = ["._walk.c3d", "notes.pdf", "old/subject.json", "old/subject.xml", "old/walk.csv"]
    for name in (*wanted, *others, "out/summary.csv"):
        write(tmp_path / name, b"")
    (tmp_path / "day 2" / "loop").symlink_to(tmp_path)
    files = read_subject(tmp_path, leave_out=tmp_path / "out").input_files()
    assert [file.name for file in files] == wanted
    assert [file.field for file in files] == ["static", "trial", "trial", "map"]


def test_results_inside_the_cohort_are_not_subjects(tmp_path):
    for name in ("a/x.c3d", "new/x.csv", "old/.smocap.json", "old/report.html", "stray.c3d"):
        write(tmp_path / name, b"")
    assert list_cohort(tmp_path, tmp_path / "new") == ([tmp_path / "a"], [tmp_path / "stray.c3d"])


def test_what_is_no_cohort_is_refused(tmp_path):
    file = write(tmp_path / "walk.c3d", b"")
    for folder, out, remedy in (
        (tmp_path, tmp_path / "out", "smocap solve"),
        (tmp_path, tmp_path, "own folder"),
        (file, tmp_path / "out", "one folder for each subject"),
    ):
        with pytest.raises(SmocapError, match=remedy):
            list_cohort(folder, out)
