// `input` is the file's own name for the gene, where that differs from the network's.
WITH COLLECT { UNWIND $genes AS id MATCH (g:Gene {brw_key: id}) RETURN g } AS genes,
     COLLECT { UNWIND $sets AS id MATCH (t:{{label}} {brw_key: id}) RETURN t } AS sets
UNWIND range(0, size($gene) - 1) AS i
WITH genes[$gene[i]] AS g, sets[$set[i]] AS t, i
CREATE (g)-[:{{type}} {
  source: $name, input: $inputs[$gene[i]], collection: $collections[$set[i]],
  evidence: $evidence[i], score: $scores[i]
}]->(t)
