// The candidates that two diseases share.
// $first = null: the ID, name or disease of a run; null means the latest active run
// $second = null: the other run; null means the latest run of the same method on another disease
// $k = 100: the number of top genes to use from each ranking
MATCH (a:Run)
WHERE a.brw_key IS NOT NULL AND coalesce(
  toLower($first) IN [a.id, toLower(coalesce(a.name, a.id)), toLower(a.disease)], a.active
)
WITH a ORDER BY a.activated_at DESC LIMIT 1
MATCH (b:Run)
WHERE b.brw_key IS NOT NULL AND coalesce(
  toLower($second) IN [b.id, toLower(coalesce(b.name, b.id)), toLower(b.disease)],
  b.method = a.method AND b.disease <> a.disease
)
WITH a, b ORDER BY b.activated_at DESC LIMIT 1
UNWIND CASE WHEN a = b THEN [a] ELSE [a, b] END AS run
MATCH (run)-[r:RANKED]->(n:Gene) WHERE r.rank <= $k
WITH a, b, coalesce(n.approved, n.symbol) AS same, collect(r) AS found
UNWIND [r IN found WHERE startNode(r) = a] AS x
UNWIND [r IN found WHERE startNode(r) = b] AS y
WITH a, b, x, y, endNode(x) AS g WHERE g = endNode(y) OR a.network <> b.network
RETURN g.id AS gene, g.symbol AS symbol, a.disease AS first, x.rank AS first_rank,
       b.disease AS second, y.rank AS second_rank
ORDER BY first_rank + second_rank, gene
