# %% [markdown]
# # The blackboard in a notebook
#
# Worked steps and exercises render as mathematics here. Start with a real matrix that turns a
# plane, so that some of its eigenvalues are complex. Change it, and run the cell again.

# %%
import sympy

import gfweyr as gw

A = sympy.Matrix([[1, -2, 0], [1, -1, 0], [1, 0, 2]])
gw.weyr_steps(A, form="jordan", extend=True)

# %% [markdown]
# ## A sheet, and one of its solutions
#
# A sheet shows only its problems. Each exercise keeps its own solution.

# %%
sheet = gw.graded_exercises(3, count=4, kind="mixed", brief=True)
sheet

# %%
sheet[-1].solution
