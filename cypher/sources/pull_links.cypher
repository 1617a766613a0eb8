// One record for each term or disease, with its genes as the file named them.
MATCH (t:{{label}}) WHERE t.brw_key IS NOT NULL
WITH t, COLLECT {
  MATCH (g)-[r:{{type}} {source: $name}]->(t) RETURN coalesce(r.input, g.brw_key)
} AS genes
WHERE genes <> []
RETURN collect(t.id) AS sets, collect(coalesce(t.name, t.id)) AS titles, collect(genes) AS genes
