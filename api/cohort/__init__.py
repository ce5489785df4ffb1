"""Many subjects, each solved at one scale, with a summary table and a quality report."""
