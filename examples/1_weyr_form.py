# %% [markdown]
# # The Weyr form and its centralizer
#
# A nilpotent matrix is fixed up to similarity by how the nullities of its powers grow. Those steps
# are its *Weyr structure*. We hide a matrix of structure (3, 2, 1) in another basis, and find it.

# %%
import galois
import numpy as np

import gfweyr as gw
from gfweyr import plots

F = galois.GF(7)
basis = F(np.tril(np.arange(36).reshape(6, 6) % 5, -1) + np.eye(6, dtype=int))
A = basis @ gw.weyr_matrix((3, 2, 1), F) @ gw.inverse(basis)
print(A)
print("nullities:", [6 - gw.rank(np.linalg.matrix_power(A, k)) for k in range(4)])

# %%
W, C = gw.weyr_form(A)
assert np.array_equal(gw.inverse(C) @ A @ C, W)
print(W)

# %% [markdown]
# Here is the working for a smaller matrix, over Q. `gw.exercises` makes such problems.

# %%
(exercise,) = gw.exercises((2, 1), eigenvalues=[2])
gw.weyr_steps(exercise.matrix)

# %% [markdown]
# The Jordan form uses the same basis vectors in another order. The Weyr form lists them level by
# level, and the Jordan form chain by chain, so the two partitions are conjugate.

# %%
order = gw.jordan_permutation((3, 2, 1))
assert np.array_equal(W[order][:, order], gw.jordan_form(A)[0])
plots.plot_young_diagrams((5, 3, 3, 1))[0].figure

# %% [markdown]
# ## Why the centralizer is simple
#
# Multiplying by W on the right moves each column of blocks one place to the right. On the left, it
# moves each row of blocks one place up. So KW = WK says that each block of K is the top-left corner
# of the block above and to the left of it. K is block upper triangular, and its top row fixes it.

# %%
gw.Template((3, 2, 1))

# %% [markdown]
# In the Jordan basis the same 14 letters are strewn on both sides of the diagonal.

# %%
plots.plot_templates((3, 2, 1))[0].figure

# %%
K = gw.random_centralizer((3, 2, 1), F, sparsity=0.2, seed=1)
assert np.array_equal(K @ W, W @ K)
assert np.array_equal(gw.from_top_row(K[:3], (3, 2, 1)), K)
assert len(gw.centralizer_basis(A)) == 3**2 + 2**2 + 1**2
print(K)
