"""What the database layer raises."""


class DatabaseError(RuntimeError):
    """Neo4j cannot be started or reached, or refused a request."""
