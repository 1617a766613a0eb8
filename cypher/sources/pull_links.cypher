// Each term or disease with its genes: by the file's name where that differs, else by node number.
MATCH (g)-[r:{{type}} {source: $name}]->(t)
WITH t, collect(coalesce(r.input, id(g))) AS genes WHERE t.brw_key IS NOT NULL
RETURN collect(t.brw_key) AS sets, collect(coalesce(t.name, t.brw_key)) AS titles,
       collect(genes) AS genes
