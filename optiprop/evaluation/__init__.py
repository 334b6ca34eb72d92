"""The single way in for a point, a sweep and a search: it runs the steps of `voyage` and `matching`."""
