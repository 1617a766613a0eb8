MATCH (run:Run {brw_key: $run})
UNWIND $rows AS locus
CREATE (run)-[:HAS_LOCUS]->(l:Locus) SET l = locus.properties
WITH l, locus UNWIND locus.genes AS row
MATCH (g:Gene {brw_key: row.gene})
CREATE (l)-[r:NEAR]->(g) SET r = row.properties
