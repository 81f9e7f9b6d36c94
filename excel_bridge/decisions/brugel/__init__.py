"""BRUGEL, the Brussels regulator."""
