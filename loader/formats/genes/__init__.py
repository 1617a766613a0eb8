"""Formats with a row for each gene: lists, names and numbers."""
