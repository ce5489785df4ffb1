"""Measurements of speed, memory and accuracy. Each is run as `python -m benchmarks.<name>`."""

import os

# Before NumPy loads, so that every solver has one core.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
