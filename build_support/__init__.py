"""Brings the browser's assets into static/vendor. Part of the source, never of the wheel."""
