"""Open-water curves, the operating point, cavitation and ventilation."""
