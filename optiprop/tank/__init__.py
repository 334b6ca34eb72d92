"""Model tests, their scaling to the ship, and calibration against measurements."""
