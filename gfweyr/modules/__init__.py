"""Tuples as modules: homomorphisms, summands, similarity, tangent spaces and ideals."""
