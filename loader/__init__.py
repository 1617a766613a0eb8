"""Source files to tidy tables, identifier resolution, and ingestion into Neo4j."""
