"""Roots and minima for every element of a batch at once. This layer knows no ship."""
