# %% [markdown]
# # A question of your own
#
# For two commuting matrices the dimension is at most n. So a triple can only be interesting if its
# algebra needs all three, and is larger than that of each pair. How often does that happen, and
# does the field matter? gfweyr has no function for this, but it takes two lines.

# %%
import galois
import numpy as np

import gfweyr as gw


def gain(batch):
    """How far each triple's dimension exceeds that of its best pair."""
    pairs = [gw.algebra_dimension(batch.matrices[:, pair]) for pair in ([0, 1], [0, 2], [1, 2])]
    return batch.dimensions - np.max(pairs, axis=0)


# %% [markdown]
# Some trials stop early, so run more seeds than are needed. With `trials_per_corner=1` each trial
# draws its own corner, and the tuples are independent.

# %%
shares = {}
for order in 2, 3, 7, 101:
    options = {"seeds": range(1, 300_001), "trials_per_corner": 1, "corner_candidates": 1}
    batch = gw.commuting_tuples((4, 3, 2), galois.GF(order), count=3, **options)
    assert len(batch) >= 100_000
    shares[order] = np.bincount(gain(batch)[:100_000]) / 100_000

# %%
axes = gw.plots.new_axes()
for at, (order, share) in enumerate(shares.items()):
    axes.bar(np.arange(len(share)) + 0.2 * at - 0.3, share, 0.2, label=f"GF({order})")
axes.set(xlabel="dimension gained by the third matrix", ylabel="share of 100,000 triples")
axes.set_xticks(range(4))
axes.legend()
axes.figure
