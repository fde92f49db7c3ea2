"""The release number, apart so that reading it imports nothing."""

__version__ = "1.0.0"
