"""The commands that look for examples."""
