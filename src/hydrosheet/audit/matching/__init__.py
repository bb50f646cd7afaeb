"""Matching a formula with the laws. No law is named here: each brings its own exceptions."""
