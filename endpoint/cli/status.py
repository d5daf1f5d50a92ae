"""The exit statuses."""

from typing import Final

YES: Final = 0
NO: Final = 1
BAD_INPUT: Final = 2
LIMIT: Final = 3
INTERNAL_ERROR: Final = 70
"""Python's own status for a crash is 1, which a script would take for the answer "no"."""
INTERRUPTED: Final = 130
BROKEN_PIPE: Final = 141
