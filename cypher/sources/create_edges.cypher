// Each gene is looked up once, and edges then name their ends by position.
WITH COLLECT {
  UNWIND range(0, size($genes) - 1) AS i MATCH (g:Gene {brw_key: $genes[i]}) RETURN g ORDER BY i
} AS genes
UNWIND range(0, size($first) - 1) AS i
WITH genes[$first[i]] AS a, genes[$second[i]] AS b, $weights[i] AS weight
CREATE (a)-[:{{type}} {{{owner}}: $name, weight: weight}]->(b)
