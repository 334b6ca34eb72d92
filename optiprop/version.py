"""The version of optiprop."""

__version__ = "0.1.0"
