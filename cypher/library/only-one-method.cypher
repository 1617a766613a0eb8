// The top genes that only one method finds, among the active runs that have the same seeds.
// $k = 50: the number of top genes to use from each ranking
MATCH (latest:Run {active: true}) WHERE latest.brw_key IS NOT NULL
WITH latest ORDER BY latest.activated_at DESC LIMIT 1
MATCH (run:Run {active: true})
WHERE COLLECT { MATCH (run)-[:SEED]->(s) RETURN DISTINCT coalesce(s.approved, s.symbol) AS n ORDER BY n }
    = COLLECT { MATCH (latest)-[:SEED]->(s) RETURN DISTINCT coalesce(s.approved, s.symbol) AS n ORDER BY n }
MATCH (run)-[r:RANKED]->(g:Gene) WHERE r.rank <= $k
WITH coalesce(g.approved, g.symbol) AS same, collect({run: run, rank: r.rank, g: g}) AS found
UNWIND found AS one
WITH one WHERE none(other IN found WHERE other.run <> one.run
  AND (other.g = one.g OR other.run.network <> one.run.network))
RETURN one.run.method AS method, one.rank AS rank, one.g.id AS gene, one.g.symbol AS symbol
ORDER BY method, rank
