"""Campaigns against sympy and other systems, benchmarks, and the searches that the docs report."""
