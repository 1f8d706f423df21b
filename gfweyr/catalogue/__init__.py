"""The best tuples that we know, for 4 and 5 matrices at each size from 4 to 32.

They are lower bounds. None is claimed to be new, or the best possible.
"""

from gfweyr.catalogue.constructions import direct_sum, exchange_tuple
from gfweyr.catalogue.listing import Entry, direct_sum_bound, entries, entry, table

__all__ = ["Entry", "direct_sum", "direct_sum_bound", "entries", "entry", "exchange_tuple", "table"]
