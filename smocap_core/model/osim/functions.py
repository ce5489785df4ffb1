"""OpenSim's functions of one coordinate, as curves."""

from xml.etree.ElementTree import Element

import numpy as np

from ...errors import SmocapError
from ..curves import Polynomial
from .document import number, numbers
from .splines import Piecewise, linear_pieces, natural_spline, simm_spline

Function = Polynomial | Piecewise

IDENTITY = Polynomial((0.0, 1.0))

_SIMM_SPLINES = ("SimmSpline", "NaturalCubicSpline", "natCubicSpline")  # With its older names.
_MOST_POINTS = 10_000
_MOST_GCV_UNKNOWNS = 1_600
_MOST_COEFFICIENTS = 32


def function_element(holder: Element | None) -> Element | None:
    """The function that a property holds. Version 3 wraps it in <function>; version 4 may not."""
    for child in () if holder is None else holder:
        if child.tag == "function":
            return function_element(child)
        if child.tag not in ("coordinates", "axis", "scale"):
            return child
    return None


def read_function(element: Element | None, user: str) -> Function:
    """`user` names what the function drives, for a refusal."""
    if element is None:
        raise SmocapError(f"The model's {user} has no function. Give it one.")
    kind = element.tag
    if kind == "Constant":
        return Polynomial((number(element, "value", 0.0),))
    if kind in ("LinearFunction", "PolynomialFunction"):
        coefficients = numbers(element, "coefficients", 2 if kind == "LinearFunction" else None)
        if not 0 < len(coefficients) <= _MOST_COEFFICIENTS:
            raise _refusal(kind, user, f"needs 1 to {_MOST_COEFFICIENTS} coefficients")
        return Polynomial(tuple(reversed(coefficients)))
    if kind == "MultiplierFunction":
        inner = read_function(function_element(element), user)
        return multiplied(inner, number(element, "scale", 1.0))
    if kind in ("PiecewiseLinearFunction", "GCVSpline", *_SIMM_SPLINES):
        with np.errstate(all="ignore"):
            curve = _through_points(element, user)
        if not np.isfinite(curve.coefficients).all():
            raise _refusal(kind, user, "has points too close together or too far apart")
        return curve
    raise SmocapError(
        f"The function {kind[:60]} in the model's {user} is not supported. Use a Constant, "
        "LinearFunction, PiecewiseLinearFunction, PolynomialFunction, MultiplierFunction, "
        "SimmSpline or GCVSpline."
    )


def multiplied(function: Function, factor: float) -> Function:
    if isinstance(function, Polynomial):
        return Polynomial(tuple(factor * term for term in function.coefficients))
    return Piecewise(function.knots, factor * function.coefficients)


def _through_points(element: Element, user: str) -> Piecewise:
    kind = element.tag
    x, y = np.array(numbers(element, "x")), np.array(numbers(element, "y"))
    if len(x) != len(y) or not 2 <= len(x) <= _MOST_POINTS or (np.diff(x) <= 0).any():
        raise _refusal(kind, user, f"needs 2 to {_MOST_POINTS:,} points, with x increasing")
    if kind != "GCVSpline":
        return simm_spline(x, y) if kind in _SIMM_SPLINES else linear_pieces(x, y)
    half_order = number(element, "half_order", 3)
    if number(element, "error_variance", 0.0) != 0:
        raise _refusal(kind, user, "smooths its points, and needs an error_variance of 0")
    if half_order not in (1, 2, 3, 4) or len(x) < 2 * half_order:
        raise _refusal(kind, user, "needs a half_order of 1 to 4, and twice as many points")
    if 2 * half_order * len(x) > _MOST_GCV_UNKNOWNS:
        raise _refusal(kind, user, f"has over {_MOST_GCV_UNKNOWNS // (2 * half_order):.0f} points")
    try:
        return natural_spline(x, y, int(half_order))
    except np.linalg.LinAlgError:
        raise _refusal(kind, user, "has points too close together") from None


def _refusal(kind: str, user: str, fault: str) -> SmocapError:
    return SmocapError(f"The {kind} in the model's {user} {fault}. Correct it.")
