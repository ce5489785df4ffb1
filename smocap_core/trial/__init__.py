"""Marker files in: readers, units, axes, labels and repair."""
