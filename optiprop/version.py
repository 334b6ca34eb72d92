"""The version of optiprop."""

__version__ = "0.2.0"
