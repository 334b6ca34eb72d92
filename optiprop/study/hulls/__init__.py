"""The ship's own hull: from a hydrostatic table, a tonnage certificate, a mesh or offsets to curves."""
