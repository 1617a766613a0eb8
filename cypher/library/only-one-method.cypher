// The genes in the top of one method's active run, and of no other active run on the same seeds.
// $k = 50: how far down each ranking to look
MATCH (latest:Run {active: true}) WHERE latest.brw_key IS NOT NULL
WITH latest ORDER BY latest.activated_at DESC LIMIT 1
MATCH (run:Run {active: true})
WHERE COLLECT { MATCH (run)-[:SEED]->(s) RETURN s.id ORDER BY s.id }
    = COLLECT { MATCH (latest)-[:SEED]->(s) RETURN s.id ORDER BY s.id }
MATCH (run)-[r:RANKED]->(g:Gene) WHERE r.rank <= $k
WITH g, collect({method: run.method, rank: r.rank}) AS found WHERE size(found) = 1
RETURN found[0].method AS method, found[0].rank AS rank, g.id AS gene, g.symbol AS symbol
ORDER BY method, rank
