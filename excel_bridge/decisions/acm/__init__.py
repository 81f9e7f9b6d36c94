"""ACM, the Dutch regulator."""
