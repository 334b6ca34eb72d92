"""Sinkage under way."""
