"""Many pieces of work: threads, Dask, the run file, and the tallies of a search."""
