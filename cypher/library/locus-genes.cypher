// The most probable gene at each locus of a brw loci run. Genes that are not the nearest come first.
// $run = null: the ID or name of a run; null means the latest run with loci
// $locus = null: the name of one locus, to show all of its genes
// $limit = 20: the largest number of rows to show
MATCH (run:Run)
WHERE EXISTS { (run)-[:HAS_LOCUS]->() } AND coalesce(run.id = $run OR coalesce(run.name, '') = $run, true)
WITH run ORDER BY run.created_at DESC LIMIT 1
MATCH (run)-[:HAS_LOCUS]->(l:Locus)-[r:NEAR]->(g:Gene)
WHERE coalesce(l.name = $locus, r.rank = 1)
RETURN l.name AS locus, l.chromosome AS chromosome, l.position AS position, g.symbol AS gene,
       r.probability AS probability, r.distance AS distance, r.nearest AS nearest, r.reason AS reason,
       r.support AS support, r.coding_probability AS coding_probability
ORDER BY $locus IS NULL AND (nearest OR probability < 0.5), probability DESC, locus LIMIT $limit
