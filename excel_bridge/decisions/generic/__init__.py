"""Rules for a regulator that has no folder of its own."""
