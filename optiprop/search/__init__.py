"""Sweeps, pymoo, Pareto fronts and clusters."""
