"""The folder `sheets` of release 1.0, with what only scripts for that release still use. See `former_names.py`."""
