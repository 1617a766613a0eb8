"""Which server to use: the one in the environment, or brw's own."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from brw.server import room

if TYPE_CHECKING:
    from brw.cypher.client import Address


def uses_own_server() -> bool:
    """Whether no server is named in the environment."""
    return not os.environ.get("NEO4J_URI")


def default_address() -> Address:
    """The address in the ``NEO4J_*`` variables, or that of brw's server, started if need be."""
    from brw.cypher.client import Address

    if uses_own_server():
        from brw.server.local import LocalServer

        server = LocalServer()
        server.start()
        return server.address
    return Address(
        os.environ["NEO4J_URI"],
        os.environ.get("NEO4J_USERNAME") or "neo4j",
        os.environ.get("NEO4J_PASSWORD", ""),
        os.environ.get("NEO4J_DATABASE") or None,
    )


def check_room(uri: str, relationships: int) -> None:
    """Refuse a load that would not fit, if ``uri`` is the address of brw's own server."""
    from brw.server.local import LocalServer

    if (server := LocalServer()).uri == uri:
        room.require(server.folder, relationships * room.PER_RELATIONSHIP)
