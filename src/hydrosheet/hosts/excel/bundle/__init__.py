"""The zip for Windows that needs no Python: building it, and keeping its folder whole."""
