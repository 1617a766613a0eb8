MATCH (run:Run {brw_key: $run})
SET run.active = true, run.activated_at = datetime.realtime()
WITH run
MATCH (run)-[r:RANKED|SEED]->(g:Gene) WHERE r.rank IS NOT NULL OR NOT run.include_seeds
SET g.{{method}}_score = r.score, g.{{method}}_rank = r.rank
