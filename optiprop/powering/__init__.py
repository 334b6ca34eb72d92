"""Chains the physics over batches, grids, routes and gauge histories."""
