"""Server jobs: what was asked, the record of it, and the queue that solves it. No HTTP here."""
