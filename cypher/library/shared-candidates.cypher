// The candidates that two diseases share.
// $first = null: a run's id or disease; null for the latest active run
// $second = null: the same; null for the latest run of that method on another disease
// $k = 100: how far down each ranking to look
MATCH (a:Run)
WHERE a.brw_key IS NOT NULL AND coalesce(toLower($first) IN [a.id, toLower(a.disease)], a.active)
WITH a ORDER BY a.activated_at DESC LIMIT 1
MATCH (b:Run)
WHERE b.brw_key IS NOT NULL AND coalesce(
  toLower($second) IN [b.id, toLower(b.disease)], b.method = a.method AND b.disease <> a.disease
)
WITH a, b ORDER BY b.activated_at DESC LIMIT 1
MATCH (a)-[x:RANKED]->(g:Gene) WHERE x.rank <= $k
MATCH (g)<-[y:RANKED]-(b) WHERE y.rank <= $k
RETURN g.id AS gene, g.symbol AS symbol, a.disease AS first, x.rank AS first_rank,
       b.disease AS second, y.rank AS second_rank
ORDER BY first_rank + second_rank, gene
