// A shortest path in the network from a candidate to each seed, with at most four steps.
// $run = null: the ID or name of a run; null means the latest active run
// $gene = null: the symbol or ID of a gene; null means the best candidate
MATCH (run:Run)
WHERE run.brw_key IS NOT NULL AND coalesce(run.id = $run OR coalesce(run.name, '') = $run, run.active)
WITH run ORDER BY run.activated_at DESC LIMIT 1
WITH run, COLLECT {
  MATCH (n:Gene) WHERE $gene IN [n.id, n.symbol, n.approved] RETURN coalesce(n.approved, n.symbol)
} AS meant
MATCH (run)-[r:RANKED]->(g:Gene)
WHERE CASE WHEN $gene IS NULL THEN r.rank = 1 ELSE coalesce(g.approved, g.symbol) IN meant END
MATCH (run)-[:SEED]->(seed:Gene) WHERE seed <> g
MATCH path = shortestPath((g)-[:INTERACTS_WITH*..4]-(seed))
WHERE all(edge IN relationships(path) WHERE edge.network = run.network)
RETURN seed.symbol AS seed, length(path) AS steps, path
ORDER BY steps, seed
