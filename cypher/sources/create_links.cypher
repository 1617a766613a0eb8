// `input` is the file's own name for the gene, where that differs from the network's.
WITH COLLECT {
  UNWIND range(0, size($genes) - 1) AS i MATCH (g:Gene {brw_key: $genes[i]}) RETURN g ORDER BY i
} AS genes, COLLECT {
  UNWIND range(0, size($sets) - 1) AS i MATCH (t:{{label}} {brw_key: $sets[i]}) RETURN t ORDER BY i
} AS sets
UNWIND range(0, size($gene) - 1) AS i
WITH genes[$gene[i]] AS g, sets[$set[i]] AS t, i
CREATE (g)-[:{{type}} {
  source: $name, input: $inputs[$gene[i]], collection: $collections[$set[i]],
  evidence: $evidence[i], score: $scores[i]
}]->(t)
