// The genes that each of a source's names is attached to.
MATCH (g:Gene)-[r:{{type}} {source: $name}]->() WHERE g.brw_key IS NOT NULL
RETURN collect(DISTINCT [coalesce(r.input, g.id), g.id]) AS pairs
