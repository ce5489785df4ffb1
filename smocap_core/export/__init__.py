"""Results out: motion tables, scaled models and reports."""
