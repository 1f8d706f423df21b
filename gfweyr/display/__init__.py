"""Text, LaTeX, pages and plots. These draw what they are given, and compute nothing."""
