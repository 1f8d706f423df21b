# %% [markdown]
# # A family of Eurekas
#
# Four matrices that fill the upper right corner of a 4 x 4 matrix commute, since all their products
# are zero. With the identity they span dimension 5, which is more than n: a *Eureka*. Let them
# move with t.

# %%
import galois
import sympy

import gfweyr as gw

t = sympy.Symbol("t")


def corner(*entries):
    matrix = sympy.zeros(4)
    matrix[:2, 2:] = sympy.Matrix(2, 2, entries)
    return matrix


family = [corner(t, 0, 0, 0), corner(0, 1, t, 0), corner(0, t, 2, 0), corner(0, 0, 0, 1)]
gw.commute(family), gw.algebra_dimension(family)

# %% [markdown]
# That is the answer for a general t, which means for all but finitely many values. Which are those?

# %%
found = gw.exceptional_values(family, t)
assert {polynomial.as_expr() for polynomial in found} == {t, t**2 - 2}
print(found.sentence)

# %% [markdown]
# Trying rational values would never find the second place. Put one of its roots in, to check.

# %%
assert gw.algebra_dimension([each.subs(t, sympy.sqrt(2)) for each in family]) == 4

# %% [markdown]
# Over a finite field the values can split apart, or meet.

# %%
for prime in 7, 2:
    print(f"mod {prime}:", gw.exceptional_values(family, t, field=galois.GF(prime)).sentence)

# %% [markdown]
# The Weyr structure of a single matrix can change too. Here is one in general, and at t = 0.

# %%
for matrix in family[1], family[1].subs(t, 0):
    print(*gw.weyr_structures(matrix).values())
