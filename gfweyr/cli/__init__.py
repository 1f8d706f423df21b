"""The ``gfweyr`` command."""
