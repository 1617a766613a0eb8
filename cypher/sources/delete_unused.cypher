// Any relationship, a run's or a user's, keeps a node.
MATCH (n:Gene|Term|Disease|GeneSet|RetiredSource)
WHERE n.brw_key IS NOT NULL AND n.networks IS NULL AND n.ontologies IS NULL
  AND NOT EXISTS { (n)--() }
DELETE n
