"""Named figures and their arithmetic. Standard library only."""
