"""Excel's formula language: its tree, its evaluator, its functions, and recalculation."""
