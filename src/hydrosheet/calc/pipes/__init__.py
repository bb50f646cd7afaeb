"""One full pipe: friction, head loss, size, stock and strength."""
