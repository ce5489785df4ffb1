"""OpenSim models written here: a small leg, and a chain with any joint or function."""

import numpy as np

from smocap_core.model.load import parse_model
from tests.trial.formats import writers

SPLINE = "<SimmSpline><x>-1 0 0.7 1.5 2.4</x><y>0.01 0 0.004 -0.006 0.02</y></SimmSpline>"
LINEAR = "<LinearFunction><coefficients>1 0</coefficients></LinearFunction>"
ZERO = "<Constant><value>0</value></Constant>"


def spatial_transform(**axes):
    """Axis name -> (coordinate, function); the others stay at zero."""
    entries = []
    for kind, directions in (
        ("rotation", ("0 0 1", "1 0 0", "0 1 0")),
        ("translation", ("1 0 0", "0 1 0", "0 0 1")),
    ):
        for number, direction in enumerate(directions, start=1):
            coordinate, function = axes.get(f"{kind}{number}", ("", ZERO))
            entries.append(
                f'<TransformAxis name="{kind}{number}"><coordinates>{coordinate}</coordinates>'
                f"<axis>{direction}</axis><function>{function}</function></TransformAxis>"
            )
    return f"<SpatialTransform>{''.join(entries)}</SpatialTransform>"


def joint(kind, parent, child, coordinates, at="0 0 0", inside="", turn="0 0 0", in_child="0 0 0"):
    """A coordinate is its name, and then any XML of its own."""
    listed = "".join(
        f'<Coordinate name="{c.split(" ")[0]}">{c.partition(" ")[2]}</Coordinate>'
        for c in coordinates
    )
    frames = "".join(
        f'<PhysicalOffsetFrame name="{name}"><socket_parent>{path}</socket_parent>'
        f"<translation>{place}</translation><orientation>{angles}</orientation></PhysicalOffsetFrame>"
        for name, path, place, angles in (
            ("above", "/ground" if parent == "ground" else f"/bodyset/{parent}", at, turn),
            ("below", f"/bodyset/{child}", in_child, "0 0 0"),
        )
    )
    return (
        f'<{kind} name="to_{child}"><socket_parent_frame>above</socket_parent_frame>'
        f"<socket_child_frame>below</socket_child_frame><coordinates>{listed}</coordinates>"
        f"<frames>{frames}</frames>{inside}</{kind}>"
    )


def document(joints, markers, constraints=""):
    """`markers` is {body: {name: "x y z"}}, and names all the bodies."""
    bodies = "".join(
        f'<Body name="{b}"><mass>1</mass><inertia>1 1 1 0 0 0</inertia></Body>' for b in markers
    )
    placed = "".join(
        f'<Marker name="{name}"><socket_parent_frame>/bodyset/{body}</socket_parent_frame>'
        f"<location>{place}</location></Marker>"
        for body, own in markers.items()
        for name, place in own.items()
    )
    sets = {"Body": bodies, "Joint": "".join(joints), "Constraint": constraints, "Marker": placed}
    content = "".join(
        f'<{k}Set name="{k.lower()}set"><objects>{v}</objects></{k}Set>' for k, v in sets.items()
    )
    model = f'<Model name="m"><gravity>0 -9.8 0</gravity>{content}</Model>'
    return f'<OpenSimDocument Version="40000">{model}</OpenSimDocument>'


def coupler(source, dependent, function):
    return (
        '<CoordinateCouplerConstraint name="coupler">'
        f"<coupled_coordinates_function>{function}</coupled_coordinates_function>"
        f"<independent_coordinate_names>{source}</independent_coordinate_names>"
        f"<dependent_coordinate_name>{dependent}</dependent_coordinate_name>"
        "</CoordinateCouplerConstraint>"
    )


def chain(kind, count, inside="", constraints=""):
    """Two bodies, with the joint under test between them."""
    joints = [
        joint("PinJoint", "ground", "upper", ["swing"], at="0 1 0"),
        joint(
            kind,
            "upper",
            "lower",
            [f"q{n}" for n in range(count)],
            "0.1 -0.4 0.05",
            inside,
            "0.3 -0.2 0.5",
            "0.02 0.1 0",
        ),
    ]
    markers = {"upper": {"A": "0.1 0 0"}, "lower": {"B": "0.1 -0.2 0", "C": "0 -0.3 0.1"}}
    return document(joints, markers, constraints)


LEG = document(
    [
        joint("FreeJoint", "ground", "pelvis", ["list", "turn", "tilt", "tx", "ty", "tz"]),
        joint("BallJoint", "pelvis", "femur_r", ["hip_x", "hip_y", "hip_z"], "-0.06 -0.07 0.08"),
        joint(
            "CustomJoint",
            "femur_r",
            "tibia_r",
            ["knee <range>-2.2 0.1</range><clamped>true</clamped>"],
            "0 -0.41 0",
            spatial_transform(rotation1=("knee", LINEAR), translation1=("knee", SPLINE)),
            in_child="0 0.01 0",
        ),
        joint("PinJoint", "tibia_r", "talus_r", ["ankle <locked>true</locked>"], "0 -0.4 0"),
    ],
    {
        "pelvis": {"RASI": "0.02 0 0.12", "LASI": "0.02 0 -0.12", "SACR": "-0.17 0.03 0"},
        "femur_r": {"RTHI": "0.05 -0.2 0.07", "RKNE": "0 -0.41 0.06", "RKNM": "0 -0.41 -0.05"},
        "tibia_r": {"RTIB": "0.04 -0.2 0.05", "RANK": "0 -0.4 0.05", "RMED": "0 -0.39 -0.04"},
        "talus_r": {"RHEE": "-0.07 -0.03 0", "RTOE": "0.14 -0.03 0"},
    },
)
LEG_SCALES = {
    "pelvis": [1.1] * 3,
    "femur_r": [0.95] * 3,
    "tibia_r": [1.05] * 3,
    "talus_r": [1.0] * 3,
}
LEG_KNEE = -np.linspace(0.1, 1.6, 30)


def leg_trial(rename=str):
    """A TRC file's content, with a marker on the shank that the model does not have."""
    model = parse_model(LEG.encode(), "leg.osim")
    poses = [
        model.marker_positions(
            {"ty": 1, "hip_z": -knee / 2, "hip_x": knee / 9, "knee": knee}, LEG_SCALES
        )
        for knee in LEG_KNEE
    ]
    values = np.array([[*pose.values(), 1.3 * pose["RTIB"] - 0.3 * pose["RMED"]] for pose in poses])
    return writers.trc(labels=[*map(rename, poses[0]), "Extra"], values=1000 * values).encode()
