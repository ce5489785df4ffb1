"""The one exception that callers need to catch."""


class SmocapError(Exception):
    """Input was refused. The message names the cause and the remedy, and is fit to show a user."""
