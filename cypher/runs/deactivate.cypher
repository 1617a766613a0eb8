MATCH (run:Run {method: $method, active: true}) WHERE run.brw_key IS NOT NULL
SET run.active = false
WITH run
MATCH (run)-[:RANKED|SEED]->(g:Gene)
REMOVE g.{{method}}_score, g.{{method}}_rank
