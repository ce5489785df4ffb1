"""Movements on the spot: squats, a yoga flow and a tangled balance. Angles are in degrees."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..model.skeleton import Skeleton
from .animation import Pose, through_poses
from .human_motion import animate, planted

_STANDING: Pose = {
    "pelvis_tilt": -4,
    "hip_flexion_?": 8,
    "hip_adduction_?": -3,
    "hip_rotation_?": -6,
    "knee_angle_?": 8,
    "lumbar_flexion": -3,
    "arm_add_?": -9,
    "elbow_flex_?": 14,
    "pro_sup_?": 85,
}
_ARMS_UP: Pose = {"arm_flex_?": 158, "arm_add_?": -10, "clavicle_elevation_?": 20}

_WIDE: Pose = {**_STANDING, "hip_adduction_?": -6, "hip_rotation_?": -12}
_SQUAT: Pose = {
    **_WIDE,
    "pelvis_tilt": -24,
    "hip_flexion_?": 104,
    "hip_adduction_?": -19,
    "hip_rotation_?": -3,
    "knee_angle_?": 110,
    "knee_adduction_?": 2,
    "knee_rotation_?": 7,
    "lumbar_flexion": 17,
    "thoracic_flexion": 3,
    "neck_flexion": -20,
    "head_flexion": -10,
    "arm_flex_?": 118,
    "arm_add_?": -3,
    "pro_sup_?": 150,
    "clavicle_protraction_?": 10,
    "clavicle_elevation_?": 8,
}

_REACH: Pose = {**_STANDING, **_ARMS_UP, "thoracic_flexion": -6}
_FORWARD_FOLD: Pose = {
    **_STANDING,
    "pelvis_tilt": -62,
    "hip_flexion_?": 80,
    "knee_angle_?": 18,
    "lumbar_flexion": 44,
    "thoracic_flexion": 20,
    "neck_flexion": 12,
    "arm_flex_?": 122,
    "arm_add_?": -4,
    "pro_sup_?": 150,
    "clavicle_protraction_?": 12,
    "clavicle_elevation_?": 10,
}
_BACK_BEND: Pose = {
    **_REACH,
    "pelvis_tilt": 10,
    "hip_flexion_?": -13,
    "knee_angle_?": 12,
    "lumbar_flexion": -20,
    "thoracic_flexion": -16,
    "neck_flexion": -16,
    "head_flexion": -8,
}
_SIDE_BEND: Pose = {
    **_STANDING,
    "pelvis_list": 4,
    "hip_adduction_r": -8,
    "hip_adduction_l": 8,
    "lumbar_bending": 20,
    "thoracic_bending": 22,
    "neck_bending": 4,
    "arm_flex_l": 160,
    "arm_add_r": -36,
    "elbow_flex_l": 24,
    "clavicle_elevation_l": 22,
}
_TWIST: Pose = {
    **_STANDING,
    "pelvis_rotation": 14,
    "hip_rotation_r": -14,
    "hip_rotation_l": 14,
    "lumbar_rotation": 9,
    "thoracic_rotation": 36,
    "neck_rotation": 14,
    "head_rotation": 22,
    "arm_add_?": -72,
    "pro_sup_?": 95,
}

# On the left leg, with the right wound round it and the hands reaching for each other behind.
_TANGLE: Pose = {
    "pelvis_tilt": -20,
    "pelvis_list": -3,
    "hip_flexion_l": 48,
    "hip_adduction_l": 12,
    "knee_angle_l": 48,
    "hip_flexion_r": 88,
    "hip_adduction_r": 32,
    "hip_rotation_r": -22,
    "knee_angle_r": 100,
    "ankle_angle_r": -15,
    "lumbar_flexion": 4,
    "thoracic_flexion": -8,
    "thoracic_rotation": -24,
    "lumbar_bending": -6,
    "head_rotation": -20,
    "arm_flex_r": 162,
    "arm_add_r": -6,
    "arm_rot_r": 28,
    "elbow_flex_r": 135,
    "pro_sup_r": 40,
    "clavicle_elevation_r": 24,
    "arm_flex_l": -42,
    "arm_add_l": -14,
    "arm_rot_l": 100,
    "elbow_flex_l": 112,
    "pro_sup_l": 150,
    "clavicle_protraction_l": -12,
}
_DEEPER_TANGLE: Pose = {
    **_TANGLE,
    "pelvis_tilt": -32,
    "hip_flexion_l": 72,
    "knee_angle_l": 66,
    "hip_flexion_r": 106,
    "lumbar_flexion": 20,
    "thoracic_rotation": 26,
    "lumbar_bending": 8,
    "head_rotation": 20,
}


def squat(skeleton: Skeleton, rate_hz: float) -> Floats:
    """(frames, coordinates) of two deep squats, for the scaled built-in human."""
    times = (0.0, 0.3, 1.6, 2.9, 4.2, 5.5, 5.8)
    poses = (_WIDE, _WIDE, _SQUAT, _WIDE, _SQUAT, _WIDE, _WIDE)
    return _on_the_spot(skeleton, rate_hz, times, poses)


def yoga(skeleton: Skeleton, rate_hz: float) -> Floats:
    """A forward fold, a back bend, a side bend and a twist."""
    times = (0.0, 1.6, 3.8, 4.2, 6.8, 7.2, 9.2, 9.6, 11.6, 12.0, 13.4)
    held = (pose for pose in (_FORWARD_FOLD, _BACK_BEND, _SIDE_BEND, _TWIST) for _ in range(2))
    return _on_the_spot(skeleton, rate_hz, times, (_STANDING, _REACH, *held, _STANDING))


def tangle(skeleton: Skeleton, rate_hz: float) -> Floats:
    """Tangled from its first frame to its last, so that no frame is easy to start from."""
    poses = (_TANGLE, _DEEPER_TANGLE, _TANGLE)
    return _on_the_spot(skeleton, rate_hz, (0.0, 2.2, 4.4), poses, feet="l")


def _on_the_spot(
    skeleton: Skeleton,
    rate_hz: float,
    times: Sequence[float],
    poses: Sequence[Pose],
    feet: str = "rl",
) -> Floats:
    clock = np.arange(round(times[-1] * rate_hz)) / rate_hz
    curves = through_poses(clock, list(zip(times, poses, strict=True)))
    return planted(skeleton, animate(skeleton, len(clock), curves), feet)
