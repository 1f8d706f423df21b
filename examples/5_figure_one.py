# %% [markdown]
# # The paper's Figure 1, from our own trials
#
# Holbrook and O'Meara guess how rare a *Eureka* is: commuting matrices whose algebra has dimension
# above their size n. Their Figure 1 fits a curve, a beta distribution on [7.5, 21.5], to the
# dimensions of random triples of Weyr structure (7, 5, 5, 2, 1) over GF(101).
# The paper does not give its other settings, so these were
# chosen to give about the paper's mean and variance.

# %%
import galois

import gfweyr as gw
from gfweyr import plots

F, structure, seeds = galois.GF(101), (7, 5, 5, 2, 1), range(1, 200_001)
corners = {"min_corner_dimension": 4, "max_corner_dimension": 5, "corner_candidates": 1}
sparsities = {"corner_sparsity": 0.7, "early_sparsity": 0.86, "late_sparsity": 0.86}
triples = gw.search(structure, F, 3, seeds, **corners, **sparsities)
fit = triples.fit((7.5, 21.5))
print(f"mean {fit.mean:.2f} (the paper's 16.67), variance {fit.variance:.2f} (2.84)")
assert triples.eurekas == 0 < round(fit.estimate * triples.completed)
print(f"fitted Eurekas: {fit.estimate * triples.completed:,.0f}; observed: {triples.eurekas}")
plots.plot_histogram(triples, interval=(7.5, 21.5)).figure

# %% [markdown]
# The fit expects Eurekas that are not there. It assumes that they exist, and knows nothing of a
# wall at n.
#
# For quadruples Eurekas do exist, so the fit's tail can be set against what happens.

# %%
quadruples = gw.search(structure, F, 4, seeds)
fit = quadruples.fit((7.5, 24.5))
print("dimension    fitted  observed")
for dimension in 21, 22, 23:
    expected = fit.mass(dimension) * quadruples.completed
    print(f"{dimension:9}{expected:10,.1f}{quadruples.histogram.get(dimension, 0):10,}")
plots.plot_histogram(quadruples, interval=(7.5, 24.5), log=True).figure
