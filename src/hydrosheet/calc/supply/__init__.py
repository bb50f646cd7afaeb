"""Water supply: demand, sources, intakes, pumps and storage."""
