UNWIND $rows AS row
MERGE (t:Term {brw_key: row[0]})
SET t.id = row[0], t.name = row[1], t.obsolete = row[2],
    t.ontologies = coalesce(t.ontologies, []) + $name
