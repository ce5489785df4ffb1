"""Simulated marker trials that carry their ground truth."""

from .markers import EXACT, Errors, Simulation, simulate
from .samples import SAMPLES, simulate_sample

__all__ = ["EXACT", "SAMPLES", "Errors", "Simulation", "simulate", "simulate_sample"]
