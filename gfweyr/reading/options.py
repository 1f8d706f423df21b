"""What a user may say about how files are to be read."""

LAYOUTS = ("plain", "header", "index", "labelled", "meataxe")
"""The readings of a table among which a user may have to choose."""
