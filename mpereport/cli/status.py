"""Exit statuses. Scripts rely on them."""

from enum import IntEnum


class Status(IntEnum):
    """Best first, so that several runs together take the highest."""

    GOOD = 0
    NEEDS_ATTENTION = 1  # not shown to comply, a warning under --strict, or two reports differ
    BAD_INPUT = 2
