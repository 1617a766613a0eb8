"""brw's own Neo4j Community server, which needs neither Docker nor a system Java."""
