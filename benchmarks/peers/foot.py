"""The heel bone's turn against the shin in one running stance, with biplanar X-ray as the truth."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation, Slerp

from smocap_core import Trial, load_model, read_trial, reconstruct
from smocap_core.arrays import Floats
from smocap_core.model.posing import pose
from smocap_core.model.rotations import rigid_fit

from ..common import print_table

_MODEL = Path(__file__).parent / "foot.xml"
_BONES = ("tibia", "calcaneus")
_TRACKED_ROWS = np.arange(46, 122)  # Those in which the X-ray follows both bones.


def run(data: Path) -> None:
    folder = data / "trials" / "foot_biplanar_xray"
    trial, model = read_trial(folder / "run.c3d"), load_model(_MODEL, _MODEL.with_suffix(".toml"))
    frames = (_TRACKED_ROWS + 128) / 0.99 - 1  # The recording's own rule for matching the clocks.
    stance = slice(int(frames[0]), int(frames[-1]) + 2)
    tibia, calcaneus = (_bone(folder, name) for name in _BONES)
    bodies = [model.skeleton.body_index[name] for name in _BONES]
    estimates = {}
    for markers in ("fixed", "refine"):
        result = reconstruct(trial, model, markers=markers, up="z", heading=0)
        rotations = pose(result.subject.skeleton, result.motion.coordinates[stance]).rotations
        estimates[f"SmoCap, `--markers {markers}`"] = [rotations[:, body] for body in bodies]
    cut = replace(trial, positions=trial.positions[stance])
    estimates["A rigid fit of each segment's markers"] = [
        _rigid(cut, [marker.name for marker in model.skeleton.markers if marker.body == body])
        for body in bodies
    ]

    rows = []
    for method, segments in estimates.items():
        clock = np.arange(stance.start, stance.stop)
        shin, heel = (Slerp(clock, Rotation.from_matrix(segment))(frames) for segment in segments)
        errors = _errors(shin, heel, tibia, calcaneus)
        rows.append((method, f"{np.sqrt(np.mean(errors**2)):.1f}", f"{errors.max():.1f}"))
    print_table("Calcaneus against tibia, error in degrees", ("Method", "RMS", "Largest"), rows)


def _bone(folder: Path, name: str) -> Rotation:
    """From the bone's frame to the laboratory's, in each tracked row."""
    to_lab = np.loadtxt(folder / "xray_to_mocap.txt").T
    poses = np.loadtxt(folder / f"bone_{name}.tra", delimiter=",").reshape(-1, 4, 4)
    return Rotation.from_matrix((to_lab @ poses[_TRACKED_ROWS])[:, :3, :3])


def _rigid(trial: Trial, labels: list[str]) -> Floats:
    """(frames, 3, 3) the turn of these markers from where they are in mid-stance."""
    points = trial.positions[:, [trial.labels.index(label) for label in labels]]
    middle = np.broadcast_to(points[len(points) // 2], points.shape)
    return rigid_fit(middle, np.nan_to_num(points), np.isfinite(points[..., 0]).astype(float))[0]


def _errors(shin: Rotation, heel: Rotation, tibia: Rotation, calcaneus: Rotation) -> Floats:
    """Degrees. Each segment's axes are first aligned with its bone's by their mean difference."""
    shin, heel = shin * (shin.inv() * tibia).mean(), heel * (heel.inv() * calcaneus).mean()
    apart = (shin.inv() * heel).inv() * (tibia.inv() * calcaneus)
    return np.asarray(np.degrees(apart.magnitude()))
