// The disease module as a graph: the seeds, the top candidates, their interactions and the top terms.
// $run = null: the ID or name of a run; null means the latest active run
// $top = 10: the number of candidates to show
// $terms = 2: the number of enriched terms to show
MATCH (run:Run)
WHERE run.brw_key IS NOT NULL AND coalesce(run.id = $run OR coalesce(run.name, '') = $run, run.active)
WITH run ORDER BY run.activated_at DESC LIMIT 1
WITH run,
  COLLECT { MATCH (run)-[:USED]->(s {kind: 'annotations'}) RETURN s.name } AS sources,
  COLLECT { MATCH (run)-[r:SEED|RANKED]->(g) WHERE coalesce(r.rank, 0) <= $top AND coalesce(r.given, true) RETURN DISTINCT g } AS genes,
  COLLECT { MATCH (run)-[e:ENRICHED]->(t) RETURN t ORDER BY e.p, t.id LIMIT $terms } AS terms
UNWIND genes AS gene
OPTIONAL MATCH (gene)-[link:INTERACTS_WITH|ANNOTATED_WITH]->(other)
WHERE (other IN terms AND link.source IN sources) OR (other IN genes AND link.network = run.network)
RETURN gene, link, other
