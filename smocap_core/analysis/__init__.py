"""Measures of a reconstruction: fit, roughness, observability and anatomy."""
