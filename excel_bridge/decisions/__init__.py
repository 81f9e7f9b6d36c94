"""The regulators' decisions: a folder each, with its rules beside its decision files."""
