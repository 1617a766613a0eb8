// The tissues in which both a candidate and the seeds are highly expressed, relative to each gene's mean.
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
MATCH (run)-[:USED]->(s {kind: 'features', label: 'tissue'})
WITH g, s, [g] + COLLECT { MATCH (run)-[:SEED]->(seed) WHERE seed <> g RETURN seed } AS genes
UNWIND genes AS gene
MATCH (gene)-[f:HAS_FEATURES {source: s.name}]->(table:FeatureTable)
WITH g, gene, f, table, [x IN f.values WHERE NOT isNaN(x)] AS known
WITH g, gene, f, table, reduce(sum = 0.0, x IN known | sum + x / size(known)) AS mean WHERE mean > 0
UNWIND [i IN range(0, size(table.columns) - 1) WHERE NOT isNaN(f.values[i])] AS i
WITH g, table, i, max(CASE WHEN gene = g THEN f.values[i] END) AS value,
     max(CASE WHEN gene = g THEN f.values[i] / mean END) AS gene_ratio,
     avg(CASE WHEN gene <> g THEN f.values[i] / mean END) AS seeds_ratio
WHERE gene_ratio IS NOT NULL AND seeds_ratio IS NOT NULL
RETURN g.symbol AS gene, table.columns[i] AS tissue, value, gene_ratio, seeds_ratio, table.id AS source
ORDER BY gene_ratio * seeds_ratio DESC, tissue LIMIT $limit
