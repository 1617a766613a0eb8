// A shortest path, of up to four steps, from a candidate to each seed.
// $run = null: a run's id; null for the latest active run
// $gene = null: a gene's symbol or id; null for the best candidate
MATCH (run:Run) WHERE run.brw_key IS NOT NULL AND coalesce(run.id = $run, run.active)
WITH run ORDER BY run.activated_at DESC LIMIT 1
MATCH (run)-[r:RANKED]->(g:Gene) WHERE coalesce($gene IN [g.symbol, g.id], r.rank = 1)
MATCH (run)-[:SEED]->(seed:Gene) WHERE seed <> g
MATCH path = shortestPath((g)-[:INTERACTS_WITH*..4]-(seed))
WHERE all(edge IN relationships(path) WHERE edge.network = run.network)
RETURN seed.symbol AS seed, length(path) AS steps, path
ORDER BY steps, seed
