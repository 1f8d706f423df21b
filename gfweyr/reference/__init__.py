"""The same mathematics in plain sympy, from the definitions, to check the fast code against.

Nothing here imports the rest of gfweyr, galois or numba. Matrices are sympy matrices, nested lists,
or anything with ``tolist``. ``modulus`` is a prime p for GF(p), and 0 for the rationals.
"""

from gfweyr.reference.algebra import (
    algebra_dimension,
    dimensions_by_prime,
    leading_edge_dimensions,
    noncommuting_pair,
)
from gfweyr.reference.centralizers import centralizer_basis, commuting_tuple
from gfweyr.reference.verify import Verdict, verify
from gfweyr.reference.weyr import weyr_form, weyr_matrix, weyr_structure, weyr_structures

__all__ = [
    "Verdict",
    "algebra_dimension",
    "centralizer_basis",
    "commuting_tuple",
    "dimensions_by_prime",
    "leading_edge_dimensions",
    "noncommuting_pair",
    "verify",
    "weyr_form",
    "weyr_matrix",
    "weyr_structure",
    "weyr_structures",
]
