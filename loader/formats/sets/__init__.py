"""Formats of terms, diseases and ontologies."""
