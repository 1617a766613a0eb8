MATCH (a)-[r:{{type}} {{{owner}}: $name}]->(b)
WHERE a.brw_key IS NOT NULL AND b.brw_key IS NOT NULL
DELETE r
