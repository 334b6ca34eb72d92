"""Engines, electric drives, fuels, exhaust and stopping."""
