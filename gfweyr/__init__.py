"""The Weyr form and commuting matrices over finite fields, exactly.

Every matrix that goes in or comes out is a ``galois`` array. Names are imported on first use, so
that the command line starts at once.
"""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

_EXPORTS = {
    "linalg.dense": ("inverse", "null_space", "rank", "row_reduce", "solve"),
    "linalg.row_space": ("RowSpace",),
    "weyr.structure": ("conjugate_partition", "jordan_permutation", "partitions"),
    "weyr.template": ("centralizer_template",),
    "weyr.centralizer": ("from_top_row", "random_centralizer", "top_row", "weyr_matrix"),
    "weyr.forms": ("jordan_form", "weyr_form", "weyr_structure", "weyr_structures"),
    "weyr.splitting": ("embed",),
    "weyr.triangular": ("triangularize",),
    "weyr.commutant": ("centralizer_basis",),
    "algebra.dimension": (
        "algebra_dimension",
        "commute",
        "leading_edge_dimensions",
        "noncommuting_pair",
    ),
    "algebra.algebra": ("Algebra",),
    "formats.api": ("read_matrices", "read_rational_matrices", "verify", "write_matrices"),
    "display.letters": ("Template",),
    "searching.trial": ("Trial", "commuting_tuple", "trial"),
    "searching.explain": ("explain",),
    "searching.driver": ("SearchInterrupted", "search"),
    "searching.result": ("SearchResult",),
    "searching.merge": ("load_run",),
    "searching.beta": ("BetaFit", "fit_beta"),
    "searching.tuning": ("tune",),
    "climbing.driver": ("ClimbResult", "climb"),
    "climbing.lifting": ("lift",),
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}
_MODULES = ("catalogue", "paper", "plots", "reference")

__all__ = sorted(_HOMES)

if TYPE_CHECKING:
    from gfweyr.algebra.algebra import Algebra as Algebra
    from gfweyr.algebra.dimension import algebra_dimension as algebra_dimension
    from gfweyr.algebra.dimension import commute as commute
    from gfweyr.algebra.dimension import leading_edge_dimensions as leading_edge_dimensions
    from gfweyr.algebra.dimension import noncommuting_pair as noncommuting_pair
    from gfweyr.climbing.driver import ClimbResult as ClimbResult
    from gfweyr.climbing.driver import climb as climb
    from gfweyr.climbing.lifting import lift as lift
    from gfweyr.display.letters import Template as Template
    from gfweyr.formats.api import read_matrices as read_matrices
    from gfweyr.formats.api import read_rational_matrices as read_rational_matrices
    from gfweyr.formats.api import verify as verify
    from gfweyr.formats.api import write_matrices as write_matrices
    from gfweyr.linalg.dense import inverse as inverse
    from gfweyr.linalg.dense import null_space as null_space
    from gfweyr.linalg.dense import rank as rank
    from gfweyr.linalg.dense import row_reduce as row_reduce
    from gfweyr.linalg.dense import solve as solve
    from gfweyr.linalg.row_space import RowSpace as RowSpace
    from gfweyr.searching.beta import BetaFit as BetaFit
    from gfweyr.searching.beta import fit_beta as fit_beta
    from gfweyr.searching.driver import SearchInterrupted as SearchInterrupted
    from gfweyr.searching.driver import search as search
    from gfweyr.searching.explain import explain as explain
    from gfweyr.searching.merge import load_run as load_run
    from gfweyr.searching.result import SearchResult as SearchResult
    from gfweyr.searching.trial import Trial as Trial
    from gfweyr.searching.trial import commuting_tuple as commuting_tuple
    from gfweyr.searching.trial import trial as trial
    from gfweyr.searching.tuning import tune as tune
    from gfweyr.weyr.centralizer import from_top_row as from_top_row
    from gfweyr.weyr.centralizer import random_centralizer as random_centralizer
    from gfweyr.weyr.centralizer import top_row as top_row
    from gfweyr.weyr.centralizer import weyr_matrix as weyr_matrix
    from gfweyr.weyr.commutant import centralizer_basis as centralizer_basis
    from gfweyr.weyr.forms import jordan_form as jordan_form
    from gfweyr.weyr.forms import weyr_form as weyr_form
    from gfweyr.weyr.forms import weyr_structure as weyr_structure
    from gfweyr.weyr.forms import weyr_structures as weyr_structures
    from gfweyr.weyr.splitting import embed as embed
    from gfweyr.weyr.structure import conjugate_partition as conjugate_partition
    from gfweyr.weyr.structure import jordan_permutation as jordan_permutation
    from gfweyr.weyr.structure import partitions as partitions
    from gfweyr.weyr.template import centralizer_template as centralizer_template
    from gfweyr.weyr.triangular import triangularize as triangularize


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return importlib.import_module(f"gfweyr.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'gfweyr' has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(f"gfweyr.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted([*_HOMES, *_MODULES, "__version__"])
