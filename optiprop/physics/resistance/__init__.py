"""Resistance in deep water, in shallow water and in a channel."""
