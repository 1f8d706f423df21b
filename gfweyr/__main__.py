"""``python -m gfweyr``."""

from gfweyr.cli.main import console

console()
