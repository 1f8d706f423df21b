"""What a user may say about how files are to be read."""

from typing import NamedTuple

from gfweyr.limits import check_integer

LAYOUTS = ("plain", "header", "index", "labelled", "meataxe")
"""The readings of a table among which a user may have to choose."""


class ReadOptions(NamedTuple):
    size: int | None = None  # of matrices that leave it open, such as E13
    layout: str | None = None
    decimals: bool = False  # whether 0.25 is read, as exactly 1/4

    def checked(self) -> "ReadOptions":
        if self.layout is not None and self.layout not in LAYOUTS:
            raise ValueError(f"layout must be one of {', '.join(LAYOUTS)}, got {self.layout!r}")
        return self._replace(
            size=None if self.size is None else check_integer("size", self.size, 1)
        )
