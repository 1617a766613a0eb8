"""Tidy tables into Neo4j, and back."""
