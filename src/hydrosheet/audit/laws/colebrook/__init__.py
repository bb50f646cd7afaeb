"""Colebrook-White, and the two explicit formulas of the same shape: Swamee-Jain and Haaland."""
