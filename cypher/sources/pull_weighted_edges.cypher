MATCH (a:Gene)-[r:{{type}} {{{owner}}: $name}]->(b:Gene)
WHERE a.brw_key IS NOT NULL AND b.brw_key IS NOT NULL
WITH a, collect(b.brw_key) AS partners, collect(coalesce(r.weight, 1.0)) AS weights
RETURN a.id AS gene, partners, weights
