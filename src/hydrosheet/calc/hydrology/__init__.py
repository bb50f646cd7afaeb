"""Rain and floods: their frequency, their intensity and the runoff that follows."""
