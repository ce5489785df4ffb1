"""The trust-region solver of the SmoCap paper, batched over frames."""
