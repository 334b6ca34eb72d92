"""The readers of a study's tables: legs, gauges and open-water curves."""
