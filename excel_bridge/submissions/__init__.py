"""A file to accounts that remember their cells, and checks on those accounts to findings."""
