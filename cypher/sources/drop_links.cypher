// A row is an input name and a gene that it no longer means.
UNWIND $rows AS row
MATCH (g:Gene {brw_key: row[1]})-[r:{{type}} {source: $name}]->()
WHERE coalesce(r.input, g.id) = row[0]
DELETE r
