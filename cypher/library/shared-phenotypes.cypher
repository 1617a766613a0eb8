// The phenotypes that a candidate shares with a seed. Phenotypes with the fewest genes come first.
// $run = null: the ID or name of a run; null means the latest active run
// $gene = null: the symbol or ID of a gene; null means the best candidate
// $limit = 20: the largest number of rows to show
MATCH (run:Run)
WHERE run.brw_key IS NOT NULL AND coalesce(run.id = $run OR coalesce(run.name, '') = $run, run.active)
WITH run ORDER BY run.activated_at DESC LIMIT 1
WITH run, COLLECT {
  MATCH (n:Gene) WHERE $gene IN [n.id, n.symbol, n.approved] RETURN coalesce(n.approved, n.symbol)
} AS meant
MATCH (run)-[r:RANKED]->(g:Gene)
WHERE CASE WHEN $gene IS NULL THEN r.rank = 1 ELSE coalesce(g.approved, g.symbol) IN meant END
WITH run, g, COLLECT { MATCH (run)-[:SEED]->(seed) WHERE seed <> g RETURN seed } AS known
MATCH (run)-[:USED]->(s {kind: 'annotations'}) WHERE s.label ENDS WITH 'phenotype'
MATCH (g)-[:ANNOTATED_WITH {source: s.name}]->(t:Term)
MATCH (t)<-[:ANNOTATED_WITH {source: s.name}]-(other:Gene)
WITH DISTINCT g, s, t, other, other IN known AS is_seed ORDER BY other.symbol
WITH g, s, t, count(*) AS genes, collect(CASE WHEN is_seed THEN other.symbol END) AS seeds
WHERE seeds <> []
RETURN g.symbol AS gene, t.id AS term, t.name AS phenotype, seeds, genes, s.name AS source
ORDER BY size(seeds) / toFloat(genes) DESC, size(seeds) DESC, t.id LIMIT $limit
