// `input` is the file's own name for the gene, where that differs from the network's.
WITH COLLECT {
  UNWIND range(0, size($starts) - 1) AS i MATCH (g:{{start}} {brw_key: $starts[i]}) RETURN g ORDER BY i
} AS genes, COLLECT {
  UNWIND range(0, size($ends) - 1) AS i MATCH (t:{{label}} {brw_key: $ends[i]}) RETURN t ORDER BY i
} AS sets
UNWIND range(0, size($start) - 1) AS i
WITH genes[$start[i]] AS g, sets[$end[i]] AS t, i
CREATE (g)-[:{{type}} {
  source: $name, input: $input[i], collection: $collection[i], evidence: $evidence[i],
  score: $score[i], values: $values[i], frequency: $frequency[i], load: $load
}]->(t)
