import numpy as np
import pytest

from smocap_core import load_model
from smocap_core.model.posing import pose
from smocap_core.model.proxy import ProxyMap

LEVELS = [f"{r}{n}" for r, count in (("L", 5), ("T", 12), ("C", 7)) for n in range(count, 0, -1)]
FORWARD, UP, RIGHT = np.eye(3)


@pytest.fixture(scope="module")
def human():
    return load_model("human")


def turn(model, coordinate, body):
    """The unit axis about which a coordinate turns a body, in the neutral pose."""
    skeleton = model.skeleton
    values = np.tile(skeleton.defaults, (2, 1))
    values[1, skeleton.coordinate_index[coordinate]] += 0.01
    before, after = pose(skeleton, values).rotations[:, skeleton.body_index[body]]
    change = after @ before.T
    return (change - change.T)[[2, 0, 1], [1, 2, 0]] / 0.02


def test_the_spine_has_24_levels_of_three_axes(human):
    assert [human.skeleton.bodies[body].name for body in human.spine_levels] == LEVELS
    names = {f"spine_{lv}_{axis}" for lv in LEVELS for axis in ("flexion", "bending", "rotation")}
    assert names <= set(human.coordinate_names)


@pytest.mark.parametrize(("spine", "freedoms"), [("poly", 5), ("classical", 8), ("nopoly", 72)])
def test_each_spine_map_has_its_freedoms_and_leaves_the_head_free(human, spine, freedoms):
    names = ProxyMap(human, spine, range(len(human.skeleton.bodies))).names
    assert sum(name.startswith("spine_") for name in names) == freedoms
    assert sum(name.startswith("head_") for name in names) == 3


def test_left_mirrors_right(human):
    angles = {name: 0.2 for name in human.coordinate_names if name.endswith(("_r", "_l"))}
    at = human.marker_positions(angles)
    for name in (name for name in at if name.startswith("R")):
        np.testing.assert_allclose(at[f"L{name[1:]}"], at[name] * [1, 1, -1], atol=1e-12)


@pytest.mark.parametrize(
    ("coordinate", "marker", "direction"),
    [
        ("hip_flexion_r", "RKNE", FORWARD),
        ("hip_adduction_r", "RKNE", -RIGHT),
        ("hip_rotation_r", "RTOE", -RIGHT),
        ("knee_angle_r", "RANK", -FORWARD),
        ("knee_adduction_r", "RANK", -RIGHT),
        ("knee_rotation_r", "RTOE", -RIGHT),
        ("ankle_angle_r", "RTOE", UP),
        ("elbow_flex_r", "RWRA", FORWARD),
        ("pro_sup_r", "RWRA", FORWARD),
        ("clavicle_elevation_r", "RSHO", UP),
        ("clavicle_protraction_r", "RSHO", FORWARD),
        ("spine_L5_flexion", "C7", FORWARD),
        ("spine_L5_bending", "C7", RIGHT),
        ("spine_L5_rotation", "RSHO", FORWARD),
    ],
)
def test_signs_are_the_clinical_ones(human, coordinate, marker, direction):
    moved = human.marker_positions({coordinate: 0.1})[marker] - human.marker_positions({})[marker]
    assert moved @ direction > 0.7 * np.linalg.norm(moved)


def test_a_shrug_does_not_turn_the_arm(human):
    shrug = human.marker_positions({"clavicle_elevation_r": 0.4, "clavicle_protraction_r": 0.3})
    rest = human.marker_positions({})
    np.testing.assert_allclose(
        shrug["RWRA"] - shrug["RELB"], rest["RWRA"] - rest["RELB"], atol=1e-9
    )


def test_every_body_axis_scales(human):
    scaled = {member for group in human.scale_groups for member in group.members}
    assert len(scaled) == 3 * len(human.skeleton.bodies)


def test_names_and_signs_are_rajagopals(human, data):
    theirs = load_model(data / "opensim/fk/Rajagopal2016.osim")
    skeleton = theirs.skeleton
    shared = [name for name in theirs.coordinate_names if name in human.coordinate_names]
    missing = set(theirs.coordinate_names) - set(shared)
    assert all(name.startswith("lumbar") or name.endswith("beta") for name in missing)
    for name in shared:
        coordinate = human.skeleton.coordinate_index[name]
        joint = next(j for j in human.skeleton.joints if j.coordinate == coordinate)
        body = human.skeleton.bodies[joint.body].name
        if (
            joint.kind == "hinge"
            and not skeleton.coordinates[skeleton.coordinate_index[name]].locked
        ):
            assert turn(human, name, body) @ turn(theirs, name, body) > 0.8, name
