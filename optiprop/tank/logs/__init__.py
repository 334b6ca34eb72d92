"""Calibration on an on-board log: reading it, finding its steady runs, and fitting the ship and the currents."""
