"""Reading matrices as users have them, and writing them for other systems."""
