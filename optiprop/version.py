"""The version of optiprop."""

__version__ = "0.3.0"
