"""Formats of networks."""
