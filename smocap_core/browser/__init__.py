"""What the pages call through the Python worker. Arguments and results are plain data."""
