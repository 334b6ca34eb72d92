"""The functions behind `optiprop.evaluate`, `optiprop.sweep` and the rest. Import them from `optiprop`."""
