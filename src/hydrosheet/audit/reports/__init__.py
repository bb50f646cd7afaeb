"""Findings put into words and onto a page."""
