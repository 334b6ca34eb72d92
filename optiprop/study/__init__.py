"""Turns the files that users write into checked values in SI units."""
