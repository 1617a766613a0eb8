"""What the database layer raises."""


class DatabaseError(RuntimeError):
    """Neo4j cannot be started or reached, or it refused a request.

    Examples
    --------
    >>> import brw
    >>> try:
    ...     brw.Database("localhost")
    ... except brw.DatabaseError as error:
    ...     print(str(error).split(". ")[0])
    'localhost' is not a Neo4j address
    """


class ReadOnlyError(DatabaseError):
    """The user, or the database, may not write."""
