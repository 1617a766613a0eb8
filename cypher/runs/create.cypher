CREATE (run:Run {brw_key: $properties.id})
SET run += $properties, run.created_at = datetime(), run.active = false
WITH run
CALL {
  WITH run UNWIND $seeds AS seed
  MATCH (g:Gene {brw_key: seed.gene})
  CREATE (run)-[:SEED {weight: seed.weight, score: seed.score}]->(g)
}
CALL {
  WITH run UNWIND $enriched AS row
  MERGE (t:Term {brw_key: row.term}) ON CREATE SET t.id = row.term, t.name = row.name
  FOREACH (_ IN CASE WHEN row.term STARTS WITH 'GO:' THEN [1] ELSE [] END | SET t:GOTerm)
  CREATE (run)-[:ENRICHED {
    p: row.p, q: row.q, source: row.source, size: row.size, seeds: row.seeds, genes: row.genes
  }]->(t)
}
