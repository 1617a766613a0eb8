"""The version, which runs and reports record."""

__version__ = "0.3.0"
