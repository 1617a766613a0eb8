// A run's enriched terms, with the seeds and the leading candidates that each annotates directly.
// $run = null: a run's id; null for the latest active run
// $top = 50: the lowest rank of a candidate to list
MATCH (run:Run) WHERE run.brw_key IS NOT NULL AND coalesce(run.id = $run, run.active)
WITH run ORDER BY run.activated_at DESC LIMIT 1
MATCH (run)-[e:ENRICHED]->(t:Term)
RETURN t.id AS term, t.name AS name, e.p AS p, e.q AS q, e.genes AS seeds,
  COLLECT {
    MATCH (t)<-[:ANNOTATED_WITH]-(g:Gene)<-[r:RANKED]-(run) WHERE r.rank <= $top
    WITH DISTINCT g, r ORDER BY r.rank RETURN g.symbol
  } AS candidates
ORDER BY p, term
