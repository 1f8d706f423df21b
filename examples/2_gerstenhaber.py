# %% [markdown]
# # Gerstenhaber's theorem, and how four matrices break it
#
# Two commuting n x n matrices generate an algebra of dimension at most n. Here are 10,000 pairs of
# size 12. Many reach the bound, and none passes it.

# %%
import galois

import gfweyr as gw
from gfweyr import plots

F = galois.GF(101)
pairs = gw.search((5, 4, 3), F, count=2, seeds=range(1, 10_001))
assert max(pairs.histogram) == 12
pairs.histogram

# %% [markdown]
# The four matrix units in the top-right 2 x 2 block of a 4 x 4 matrix have all their products zero.
# So they commute, and with the identity they span five dimensions.

# %%
units = F.Zeros((4, 4, 4))
units[[0, 1, 2, 3], [0, 0, 1, 1], [2, 3, 2, 3]] = 1
algebra = gw.Algebra(units)
assert algebra.dimension == 5
print("basis:", algebra.monomials)
print("relations:", [relation.as_expr() for relation in algebra.relations])

# %% [markdown]
# Direct sums of this example keep the ratio 5/4. To do better, let the matrices act on the ten
# monomials of degree 2 in u1, u2, v1, v2, each trading one v for one u. A product of two of them
# depends only on which u and which v it involves, which leaves 3 x 3 = 9 independent products.

# %%
exchanges = gw.catalogue.exchange_tuple(2, F)
algebra = gw.Algebra(exchanges)
assert (algebra.size, algebra.hilbert_function) == (10, (1, 4, 9))
algebra

# %% [markdown]
# With the first matrix in Weyr form, the *leading edges* show where the excess arises: each is the
# growth in dimension when the top-left corners take in one more block.

# %%
triangular, _ = gw.triangularize(exchanges)
edges = gw.leading_edge_dimensions(triangular)
plots.plot_leading_edges(gw.weyr_structure(triangular[0]), edges).figure

# %% [markdown]
# Three matrices are the Gerstenhaber problem. No three of these four pass the bound.

# %%
triples = [gw.algebra_dimension([*exchanges[:k], *exchanges[k + 1 :]]) for k in range(4)]
assert max(triples) <= 10
triples
