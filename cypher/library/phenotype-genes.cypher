// The diseases that have most of the given phenotypes, or more specific ones, and their genes.
// $terms = null: HPO IDs with commas between them; null means those of the latest run from phenotypes
// $limit = 20: the largest number of rows to show
WITH COLLECT {
  MATCH (run:Run) WHERE EXISTS { (run)-[:GIVEN]->() }
  WITH run ORDER BY run.created_at DESC LIMIT 1
  MATCH (run)-[:GIVEN {excluded: false}]->(t) RETURN t.id
} AS latest
UNWIND coalesce(split($terms, ','), latest) AS id
MATCH (given:Term {brw_key: trim(id)})<-[:IS_A*0..]-(own:Term)
WITH DISTINCT given, own
MATCH (own)<-[r:HAS_PHENOTYPE]-(d:Disease) WHERE r.frequency > 0
WITH d, given, max(r.frequency) AS frequency ORDER BY given.name
WITH d, collect(given.name) AS phenotypes, avg(frequency) AS frequency
ORDER BY size(phenotypes) DESC, frequency DESC, d.id LIMIT $limit
RETURN d.id AS disease, d.name AS name, phenotypes, round(frequency, 2) AS frequency,
       COLLECT {
         MATCH (g:Gene)-[:ASSOCIATED_WITH]->(d)
         WHERE NOT EXISTS { (g)-[v:HAS_VERDICT]->(d) WHERE v.score < 0 }
         RETURN DISTINCT g.symbol AS s ORDER BY s
       } AS genes
