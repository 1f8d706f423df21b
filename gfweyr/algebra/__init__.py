"""The algebra that matrices generate: dimension, leading edges, relations and invariants."""
