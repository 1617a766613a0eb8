// Each gene is looked up once, and edges then name their ends by position.
UNWIND $genes AS id
MATCH (g:Gene {brw_key: id})
WITH collect(g) AS genes
UNWIND range(0, size($first) - 1) AS i
WITH genes[$first[i]] AS a, genes[$second[i]] AS b, $weights[i] AS weight
CREATE (a)-[:{{type}} {{{owner}}: $name, weight: weight}]->(b)
