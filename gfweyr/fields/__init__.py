"""Which field is meant, and how its elements are written."""
