MATCH ()-[r:{{type}} {source: $name}]->(t:{{label}})
WHERE t.brw_key IS NOT NULL AND r.collection IS NOT NULL
RETURN collect(DISTINCT [t.id, r.collection]) AS pairs
