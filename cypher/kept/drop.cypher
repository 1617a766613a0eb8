// Those of $keys, and any that no run keeps, with the pieces that nothing else has.
MATCH (kept:KeptSource) WHERE kept.brw_key IS NOT NULL
  AND (kept.brw_key IN $keys OR NOT EXISTS { (:Run)-[:KEEPS]->(kept) })
OPTIONAL MATCH (kept)-[:HAS_DATA]->(data:SourceData)
WITH collect(DISTINCT kept) AS gone, collect(DISTINCT data) AS pieces
FOREACH (kept IN gone | DETACH DELETE kept)
WITH pieces UNWIND pieces AS data
WITH data WHERE NOT EXISTS { (data)--() }
DELETE data
