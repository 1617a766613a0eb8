// The genes that are one or two steps from the seeds of a run in the network, with their ranks.
// $run = null: the ID or name of a run; null means the latest active run
// $depth = 1: the number of steps, 1 or 2; for more, use brw neighbourhood
MATCH (run:Run)
WHERE run.brw_key IS NOT NULL AND coalesce(run.id = $run OR coalesce(run.name, '') = $run, run.active)
WITH run ORDER BY run.activated_at DESC LIMIT 1
MATCH (run)-[:SEED]->(:Gene)-[:INTERACTS_WITH {network: run.network}]-(near:Gene)
WITH DISTINCT run, near
CALL {
  WITH near RETURN near AS g, 1 AS steps
  UNION
  WITH run, near
  MATCH (near)-[:INTERACTS_WITH {network: run.network}]-(g:Gene) WHERE $depth > 1
  RETURN g, 2 AS steps
}
WITH run, g, min(steps) AS distance WHERE NOT EXISTS { (run)-[:SEED]->(g) }
OPTIONAL MATCH (g)<-[r:RANKED]-(run)
RETURN g.id AS gene, g.symbol AS symbol, distance, r.rank AS rank
ORDER BY distance, rank, gene
