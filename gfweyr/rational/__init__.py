"""The exceptional primes of a rational tuple, and some questions with the field Q filled in.

Matrices go in as sympy matrices, or as nested lists of integers and fractions. They come out as
sympy matrices.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
