"""The paper's construction of commuting tuples, and searches that run it for many seeds."""
