"""Where each kind of source stands in the graph: the identifiers that its queries take."""

EDGES = {
    "network": {"type": "INTERACTS_WITH", "owner": "network"},
    "coexpression": {"type": "COEXPRESSED_WITH", "owner": "source"},
}
LINKS = {
    "annotations": {"type": "ANNOTATED_WITH", "owner": "source", "label": "Term"},
    "diseases": {"type": "ASSOCIATED_WITH", "owner": "source", "label": "Disease"},
    "expressed": {"type": "DIFFERENTIALLY_EXPRESSED_IN", "owner": "source", "label": "GeneSet"},
}
PARENTS = {
    "is_a": {"type": "IS_A", "owner": "source"},
    "part_of": {"type": "PART_OF", "owner": "source"},
}


def source_key(kind: str, name: str) -> str:
    """Names are unique within a kind."""
    return f"{kind}:{name}"
