"""One trial: its settings, corners and block systems, the kernel, and its explanation."""
