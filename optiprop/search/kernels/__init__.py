"""The compiled part of a sweep. It imports only `compiled`."""
