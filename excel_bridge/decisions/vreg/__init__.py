"""VREG, the Flemish regulator."""
