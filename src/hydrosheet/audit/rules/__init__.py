"""The checks. A rule is one file: what it finds, why, an example, and its fix."""
