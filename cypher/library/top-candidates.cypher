// The best candidates of a run, with their reasons.
// $run = null: the ID or name of a run; null means the latest active run
// $limit = 20: the largest number of rows to show
MATCH (run:Run)
WHERE run.brw_key IS NOT NULL AND coalesce(run.id = $run OR coalesce(run.name, '') = $run, run.active)
WITH run ORDER BY run.activated_at DESC LIMIT 1
MATCH (run)-[r:RANKED]->(g:Gene) WHERE r.rank <= $limit
RETURN r.rank AS rank, g.id AS gene, g.symbol AS symbol, r.score AS score, r.fdr AS fdr,
       r.reason AS reason
ORDER BY rank
