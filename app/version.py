"""The version, which runs and reports record."""

__version__ = "0.1.0"
