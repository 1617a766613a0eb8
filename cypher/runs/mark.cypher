// Neo4j Browser styles by label, so the latest active run's seeds and leading genes carry one.
CALL {
  MATCH (g:Seed|Candidate) WHERE g.brw_key IS NOT NULL REMOVE g:Seed:Candidate
}
MATCH (run:Run {active: true}) WHERE run.brw_key IS NOT NULL
WITH run ORDER BY run.activated_at DESC LIMIT 1
CALL {
  WITH run MATCH (run)-[r:SEED]->(g) WHERE coalesce(r.given, true) SET g:Seed
}
CALL {
  WITH run MATCH (run)-[r:RANKED]->(g) WHERE r.rank <= $candidates AND NOT g:Seed SET g:Candidate
}
