"""Yield and price series to parameters, with pandas. Nothing here uses the network."""
