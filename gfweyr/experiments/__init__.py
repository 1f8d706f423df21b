"""Many trials at once: searches, tuples in bulk and sweeps, with their counts and estimates."""
