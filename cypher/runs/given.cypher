MATCH (run:Run {brw_key: $run})
UNWIND $rows AS row
MERGE (t:Term {brw_key: row.term}) ON CREATE SET t.id = row.term, t.name = row.name
MERGE (run)-[r:GIVEN]->(t) SET r.excluded = row.excluded
