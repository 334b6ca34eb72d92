"""Turns files into values that remember their place. It knows nothing of ships."""
