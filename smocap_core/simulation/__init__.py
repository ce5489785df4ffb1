"""Simulated marker trials that carry their ground truth."""
