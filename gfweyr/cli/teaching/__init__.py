"""The commands that are for teaching."""
