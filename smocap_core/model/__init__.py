"""Models in: skeletons, scaling, proxy maps and the built-in bodies."""
