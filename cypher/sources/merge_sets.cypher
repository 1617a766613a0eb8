// An ontology's name for a term outranks an annotation file's.
UNWIND $rows AS row
MERGE (t:{{label}} {brw_key: row[0]}) ON CREATE SET t.id = row[0], t.name = row[0]
WITH t, row WHERE t.ontologies IS NULL AND row[1] IS NOT NULL
SET t.name = row[1]
