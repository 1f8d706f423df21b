"""Running any job in pieces, on threads or a cluster, and keeping it in a run file."""
