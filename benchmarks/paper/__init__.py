"""Our versions of the SmoCap paper's tables and figures."""
