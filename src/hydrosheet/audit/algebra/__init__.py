"""Formulas as algebra: products of powers, polynomials and functions of their inputs."""
