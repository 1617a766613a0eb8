// One record for each gene, not for each edge.
MATCH (a:Gene) WHERE a.brw_key IS NOT NULL
WITH a, COLLECT { MATCH (a)-[r:{{type}} {{{owner}}: $name}]->(b:Gene) RETURN b.brw_key } AS partners
WHERE partners <> []
RETURN a.id AS gene, partners
