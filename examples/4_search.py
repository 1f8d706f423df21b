# %% [markdown]
# # A search from start to finish
#
# A *trial* builds random matrices K and L that commute with each other and with a Weyr matrix. It
# starts from their top-left blocks, the *corners*, and adds one block at a time. Each block must
# solve a linear system, whose free unknowns are drawn at random. Its *leading edge* is what it adds
# to the dimension of the algebra. Here is one small trial in full.

# %%
import tempfile
from pathlib import Path

import galois

import gfweyr as gw
from gfweyr import plots

gw.explain(gw.trial((3, 2, 1), galois.GF(5), count=3, seed=2))

# %% [markdown]
# A *search* runs a trial for each of many *seeds*, and looks for *Eurekas*: matrices whose algebra
# has dimension above their size n. With `out` it keeps its counts in a file, so that it can be
# stopped and taken up again. The second call runs only the seeds that the first did not.

# %%
F, structure = galois.GF(101), (7, 5, 5, 2, 1)
scratch = tempfile.TemporaryDirectory()
run = Path(scratch.name, "quadruples.run")
gw.search(structure, F, count=4, seeds=range(1, 20_001), out=run)
result = gw.search(structure, F, count=4, seeds=range(1, 100_001), out=run)
assert result.eurekas > 0
result

# %%
plots.plot_histogram(result).figure

# %% [markdown]
# A trial depends only on the settings and its seed, so the best one replays alone. Before citing
# it, save it and have sympy recheck each claim.

# %%
best = gw.trial(structure, F, count=4, seed=result.max_seed)
best.save(path := Path(scratch.name, "best.json"))
verdicts = gw.verify(path)
scratch.cleanup()
assert all(verdict.holds for verdict in verdicts)
verdicts

# %% [markdown]
# A *climb* changes a tuple a little at a time, and prefers larger algebras. Start one from the
# first Eureka that the search met.

# %%
first = result.trial(result.eureka_seeds[0])
climbed = gw.climb(None, F, start=first.matrices, steps=100_000)
assert climbed.dimension > first.dimension
print(f"The climb went from dimension {first.dimension} to {climbed.dimension}.")
print(f"The best of the search's {result.trials:,} trials had {best.dimension}.")
