# %% [markdown]
# # Counting every tuple
#
# A search draws tuples, and a census counts them all. Here are the nilpotent commuting quadruples
# of size 6 over GF(2).

# %%
import galois

import gfweyr as gw
from gfweyr import plots

F, n = galois.GF(2), 6
exact = gw.census(n, F, count=4)
exact

# %%
plots.plot_census(exact).figure

# %% [markdown]
# A search fixes the Weyr structure of the first matrix, and prefers sparse tuples. It makes no
# claim to be uniform. Set the share of each dimension that it draws beside the true one. The last
# column is from the curve that Holbrook and O'Meara fit to such counts.

# %%
drawn = gw.search((3, 2, 1), F, count=4, seeds=range(1, 50_001))
fit = drawn.fit(interval=(0.5, n + 2.5))
print("dimension      exact    sampled     fitted")
for d in range(1, n + 3):
    true, seen = (
        exact.histogram.get(d, 0) / exact.tuples,
        drawn.histogram.get(d, 0) / drawn.completed,
    )
    print(f"{d:9} {true:10.2g} {seen:10.2g} {fit.mass(d):10.2g}")

# %% [markdown]
# The fit gives a chance to a dimension that never occurs. No number of trials could rule that out,
# but the census does. For triples it rules out every dimension above n, which the fit expects.

# %%
assert fit.mass(exact.max_dimension + 1) > 0
triples = gw.search((3, 2, 1), F, count=3, seeds=range(1, 50_001))
print("fitted chance of a Eureka:", f"{triples.fit().estimate:.2g}")
print("greatest dimension of any triple:", gw.census(n, F, count=3, nilpotent=False).max_dimension)
