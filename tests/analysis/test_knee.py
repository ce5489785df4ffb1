import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from smocap_core import knee_angles
from smocap_core.analysis.knee import grood_suntay
from tests.synthetic import column, human, waving


def test_the_angles_are_those_of_the_floating_axis_construction():
    femur, turn = Rotation.random(random_state=1), Rotation.from_rotvec([0.2, 0.3, -1.9])
    femur, tibia = femur.as_matrix(), (femur * turn).as_matrix()
    floating = np.cross(tibia[:, 1], femur[:, 2])
    floating /= np.linalg.norm(floating)
    flexion = np.arctan2(-floating @ femur[:, 1], floating @ femur[:, 0])
    expected = (flexion, np.arcsin(femur[:, 2] @ tibia[:, 1]), np.arcsin(floating @ tibia[:, 2]))
    np.testing.assert_allclose(grood_suntay(femur, tibia, "r"), expected, atol=1e-12)


@pytest.mark.parametrize("side", "rl")
def test_the_humans_knee_coordinates_are_these_angles(side):
    coordinates = waving(20)
    own = [column(f"knee_{name}_{side}") for name in ("angle", "adduction", "rotation")]
    np.testing.assert_allclose(
        knee_angles(human().skeleton, coordinates, side), coordinates[:, own], atol=1e-9
    )
