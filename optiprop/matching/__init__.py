"""Chooses the pitch, blade area and gear ratio that a study leaves to `auto`; see docs/explanation/matching.md."""
