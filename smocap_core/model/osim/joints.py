"""Each kind of OpenSim joint as a sequence of slides and hinges."""

from dataclasses import dataclass, replace
from typing import Literal
from xml.etree.ElementTree import Element

import numpy as np

from ...arrays import Floats
from ...errors import SmocapError
from ..curves import Polynomial
from .coordinates import coordinate_elements
from .document import describe, text, unsupported, vector
from .functions import IDENTITY, Function, function_element, read_function

# The motion of each coordinate, in the file's order: r turns about an axis and t moves along it.
_STANDARD_JOINTS = {
    "WeldJoint": (),
    "PinJoint": ("rz",),
    "SliderJoint": ("tx",),
    "UniversalJoint": ("rx", "ry"),
    "BallJoint": ("rx", "ry", "rz"),
    "GimbalJoint": ("rx", "ry", "rz"),
    "PlanarJoint": ("rz", "tx", "ty"),
    "FreeJoint": ("rx", "ry", "rz", "tx", "ty", "tz"),
}
_CUSTOM = "CustomJoint"
_TRANSFORM_AXES = [f"{kind}{n}" for kind in ("rotation", "translation") for n in (1, 2, 3)]


@dataclass(frozen=True, eq=False)
class Move:
    """A slide or a hinge, in the frame that the moves before it leave."""

    name: str
    kind: Literal["hinge", "slide"]
    axis: Floats
    coordinate: str | None
    function: Function = IDENTITY
    stretch: Floats | None = None
    """As `Joint.stretch`."""


def read_joint(joint: Element) -> tuple[list[Element], list[Move]]:
    """Its coordinates, and its moves from the parent frame to the child frame."""
    coordinates = coordinate_elements(joint)
    if joint.tag == _CUSTOM:
        moves = _custom_moves(joint)
        known = {coordinate.get("name") for coordinate in coordinates}
        used = dict.fromkeys(move.coordinate for move in moves if move.coordinate)
        coordinates += [Element("Coordinate", name=name) for name in used if name not in known]
    elif joint.tag in _STANDARD_JOINTS:
        coordinates, moves = _standard_moves(joint, coordinates)
    else:
        kinds = ", ".join(kind.removesuffix("Joint") for kind in (_CUSTOM, *_STANDARD_JOINTS))
        raise unsupported(joint, f"Replace it by one of these joints: {kinds}.")
    # Translations are along axes of the parent frame, so they come before any turn.
    return coordinates, sorted(moves, key=lambda move: move.kind == "hinge")


def reversed_moves(moves: list[Move]) -> list[Move]:
    """From the child frame to the parent frame."""
    return [replace(move, axis=-move.axis) for move in reversed(moves)]


def transform_axes(joint: Element) -> dict[str, Element]:
    """Of a CustomJoint, under OpenSim's names for the six; a file may leave some out."""
    elements = joint.findall("SpatialTransform/TransformAxis")
    axes = {element.get("name", ""): element for element in elements}
    if len(axes) == len(elements) and axes.keys() <= set(_TRANSFORM_AXES) and axes:
        return {name: axes[name] for name in _TRANSFORM_AXES if name in axes}
    raise SmocapError(
        f"{describe(joint)} needs a SpatialTransform with the axes rotation1 to translation3. "
        "Open the model in OpenSim 4 and save it again."
    )


def translation_stretch(axis: Element) -> Floats | None:
    """OpenSim's rule: a translation grows with its parent, unless it is simply a coordinate."""
    function = function_element(axis)
    if function is None:
        return None
    if function.tag == "LinearFunction" and read_function(function, describe(axis)) == IDENTITY:
        return None
    return np.abs(vector(axis, "axis"))


def _standard_moves(joint: Element, given: list[Element]) -> tuple[list[Element], list[Move]]:
    motions = _STANDARD_JOINTS[joint.tag]
    if len(given) > len(motions):
        raise SmocapError(
            f"{describe(joint)} has {len(given)} coordinates, but takes {len(motions)}. Correct it."
        )
    coordinates, moves = [], []
    for index, (kind, axis) in enumerate(map(tuple, motions)):
        unnamed = Element("Coordinate", name=f"{joint.get('name')}_coord_{index}")
        coordinates.append(given[index] if index < len(given) else unnamed)
        name, direction = coordinates[-1].get("name", ""), np.eye(3)["xyz".index(axis)]
        moves.append(Move(name, "hinge" if kind == "r" else "slide", direction, name))
    return coordinates, moves


def _custom_moves(joint: Element) -> list[Move]:
    moves = []
    for name, element in transform_axes(joint).items():
        user = f"{name} of {describe(joint)}"
        drivers = text(element, "coordinates").split()
        given = function_element(element)
        if given is None and not drivers:
            continue
        function = read_function(given, user)
        if len(drivers) > 1:
            raise SmocapError(
                f"The model's {user} is a function of several coordinates, which is not "
                "supported. Give it one."
            )
        is_constant = isinstance(function, Polynomial) and not any(function.coefficients[1:])
        if (is_constant or not drivers) and function(np.zeros(1))[0][0] == 0:
            continue
        axis = vector(element, "axis")
        if not 0 < np.linalg.norm(axis) < np.inf:
            raise SmocapError(f"The model's {user} has no direction. Give it an axis.")
        driver = None if is_constant or not drivers else drivers[0]
        move = Move(f"{joint.get('name')}_{name}", "hinge", axis / np.linalg.norm(axis), driver)
        if name.startswith("translation"):
            stretch = translation_stretch(element)
            moves.append(replace(move, kind="slide", function=function, stretch=stretch))
        elif isinstance(function, Polynomial) and function.coefficients[1:] == (-1.0,):
            # Turning the axis round makes it a plain hinge, which can be part of a ball joint.
            turned = Polynomial((-function.coefficients[0], 1.0))
            moves.append(replace(move, axis=-move.axis, function=turned))
        else:
            moves.append(replace(move, function=function))
    return moves
