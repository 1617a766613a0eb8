// The enriched terms of a run, each with the seeds and top candidates that it annotates directly.
// $run = null: the ID or name of a run; null means the latest active run
// $top = 50: the number of top candidates to consider
MATCH (run:Run)
WHERE run.brw_key IS NOT NULL AND coalesce(run.id = $run OR coalesce(run.name, '') = $run, run.active)
WITH run ORDER BY run.activated_at DESC LIMIT 1
WITH run, COLLECT { MATCH (run)-[:USED]->(s {kind: 'annotations'}) RETURN s.name } AS sources
MATCH (run)-[e:ENRICHED]->(t:Term)
RETURN t.id AS term, coalesce(e.name, t.name) AS name, e.p AS p, e.q AS q, e.genes AS seeds,
  COLLECT {
    MATCH (t)<-[a:ANNOTATED_WITH]-(g:Gene)<-[r:RANKED]-(run)
    WHERE r.rank <= $top AND a.source IN sources
    WITH DISTINCT g, r ORDER BY r.rank RETURN g.symbol
  } AS candidates
ORDER BY p, term
