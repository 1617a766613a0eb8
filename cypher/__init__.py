"""Every query as a named ``.cypher`` file, the schema, and the one class that speaks to Neo4j."""
