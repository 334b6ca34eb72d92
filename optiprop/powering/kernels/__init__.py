"""Compiled arithmetic that joins stages together. It imports only `compiled`."""
