"""Turns scalar formulas into cached, vectorised machine code and runs them over arrays."""
