"""The commands that ask about the user's matrices."""
