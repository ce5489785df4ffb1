"""Knee angles in the joint coordinate system of Grood and Suntay (1983).

Flexion is about the femur's mediolateral axis, rotation about the tibia's long axis, and adduction
about the floating axis, their common perpendicular. The angles come from the two body frames, so
they can be compared between models whose knees have different joints.
"""

import numpy as np

from ..arrays import Floats
from ..errors import SmocapError
from ..model.posing import pose
from ..model.skeleton import Skeleton, look_up

_SIDE_SIGNS = {"r": 1.0, "l": -1.0}


def knee_angles(skeleton: Skeleton, coordinates: Floats, side: str) -> Floats:
    """(frames, 3) flexion, adduction and internal rotation, radians, from (frames, coordinates).

    `side` is "r" or "l". The bodies are `femur_<side>` and `tibia_<side>`, with X forward, Y up
    and Z right, as in the built-in human and OpenSim's gait models.
    """
    _side_sign(side)
    femur, tibia = (look_up(skeleton.body_index, f"{b}_{side}", "body") for b in ("femur", "tibia"))
    rotations = pose(skeleton, coordinates).rotations
    return grood_suntay(rotations[:, femur], rotations[:, tibia], side)


def grood_suntay(femur: Floats, tibia: Floats, side: str) -> Floats:
    """(..., 3) flexion, adduction and internal rotation from (..., 3, 3) body-to-world frames."""
    # With these axes the construction is the intrinsic Z-X-Y sequence.
    relative = femur.mT @ tibia
    flexion = np.arctan2(relative[..., 0, 1], relative[..., 1, 1])
    adduction = np.arcsin(np.clip(relative[..., 2, 1], -1, 1))
    rotation = np.arctan2(-relative[..., 2, 0], relative[..., 2, 2])
    sign = _side_sign(side)
    return np.stack([flexion, sign * adduction, sign * rotation], axis=-1)


def _side_sign(side: str) -> float:
    if side not in _SIDE_SIGNS:
        raise SmocapError(f"A knee's side cannot be {side!r}. Use 'r' or 'l'.")
    return _SIDE_SIGNS[side]
