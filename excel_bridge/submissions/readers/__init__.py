"""The layouts in which operators send their amounts."""
