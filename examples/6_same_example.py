# %% [markdown]
# # Many Eurekas, one example
#
# A search finds quadruples of size 4 with dimension 5. How many different examples are they?
# We look at the first thirty.

# %%
from collections import Counter

import galois

import gfweyr as gw

F = galois.GF(3)
result = gw.search((2, 2), F, count=4, seeds=range(1, 2001))
eurekas = [result.trial(seed).matrices for seed in result.eureka_seeds[:30]]
result.eurekas

# %% [markdown]
# First split each into indecomposable summands. A direct sum would only repeat a smaller example.

# %%
Counter(tuple(len(summand[0]) for summand in gw.decompose(each)[0]) for each in eurekas)

# %% [markdown]
# None splits. Next sort them by similarity. `gw.similarity` gives the change of basis, or proves
# that there is none.

# %%
classes = []
for each in eurekas:
    if all(gw.similarity(each, known) is None for known in classes):
        classes.append(each)
len(classes)

# %% [markdown]
# So most are different tuples. But similarity keeps the generators, and the problem asks only about
# the algebra. Compare each algebra with that of $E_{13}, E_{14}, E_{23}, E_{24}$, in a basis that
# puts the first matrix in Weyr form.

# %%
known = gw.Algebra(gw.catalogue.exchange_tuple(1, F))
for each in classes:
    triangular, _ = gw.triangularize(each)
    assert all(matrix in known for matrix in triangular)
    assert gw.algebra_dimension(triangular) == known.dimension
known

# %% [markdown]
# These thirty Eurekas are all this one example, with other generators. Its tangent space is smaller
# than the dimension $n^2 + 3n = 28$ of the diagonalizable quadruples, so it is no limit of those.

# %%
assert {gw.tangent_dimension(each) for each in classes} == {24}
known.radical_series, gw.tangent_dimension(known.generators)
