"""Matching a formula with the laws. Each law brings its own exceptions."""
