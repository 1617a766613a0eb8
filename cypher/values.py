"""A query's values as plain Python, which JSON and pandas take."""

from typing import Any

from neo4j import graph


class _Entity(dict[str, Any]):
    """A node or a relationship. A table for people shows its ``caption``."""

    def __init__(self, caption: object, content: dict[str, Any]) -> None:
        super().__init__(content)
        self.caption = str(caption)


class _Path(list[_Entity]):
    @property
    def caption(self) -> str:
        return " - ".join(node.caption for node in self[::2])


def plain(value: Any) -> Any:
    """Nodes and relationships as maps, paths as lists of the two, other objects as text."""
    if isinstance(value, graph.Node):
        labels, properties = sorted(value.labels), plain(dict(value))
        name = value.get("symbol") or value.get("name") or value.get("id") or properties
        return _Entity(name, {"labels": labels, **properties})
    if isinstance(value, graph.Relationship):
        return _Entity(value.type, {"type": value.type, **plain(dict(value))})
    if isinstance(value, graph.Path):
        steps = zip(value.relationships, value.nodes[1:], strict=True)
        return _Path(map(plain, [value.start_node, *(part for step in steps for part in step)]))
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(plain, value))
    return value if isinstance(value, str | int | float | None) else str(value)
