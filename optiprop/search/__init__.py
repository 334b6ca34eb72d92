"""Sweeps, searches and their fronts."""
