# %% [markdown]
# # One experiment over GF(2), GF(9), GF(101) and Q
#
# Build commuting quadruples, and count the dimensions of their algebras. The fast code serves the
# finite fields, and `gfweyr.reference`, with the same names, serves Q. The two draw their tuples in
# different ways, so their counts are not samples of one distribution.

# %%
from collections import Counter

import galois
import sympy

import gfweyr as gw


def experiment(toolkit, field):
    tuples = (toolkit.commuting_tuple((3, 2, 1), field, count=4, seed=seed) for seed in range(100))
    return dict(sorted(Counter(map(toolkit.algebra_dimension, tuples)).items()))


for order in 2, 9, 101:
    print(f"GF({order}):", experiment(gw, galois.GF(order)))
print("Q:", experiment(gw.reference, 0))  # the characteristic

# %% [markdown]
# ## From Q down to GF(p)
#
# Integer matrices that commute still commute mod p, but their algebra can shrink. Here the last
# block is the sum of the others mod 2 and mod 3, so the Eureka is lost at those two primes.

# %%
blocks = [[1, 0], [0, 0]], [[0, 1], [0, 0]], [[0, 0], [1, 0]], [[1, 1], [1, 6]]
corner = sympy.Matrix([[0, 1], [0, 0]])
matrices = [sympy.kronecker_product(corner, sympy.Matrix(block)) for block in blocks]
assert gw.reference.algebra_dimension(matrices) == 5
gw.reference.dimensions_by_prime(matrices, [2, 3, 5, 101])

# %% [markdown]
# ## From GF(p) up to Q
#
# The other way is harder: matrices that commute mod p seldom commute as integers. `lift` looks for
# integers that do, and that give the same dimension.

# %%
found = gw.climb(9, galois.GF(2), count=4, steps=100_000)
lifted = gw.lift(found.matrices)
assert gw.reference.algebra_dimension(lifted) == found.dimension == 11
lifted[1]
