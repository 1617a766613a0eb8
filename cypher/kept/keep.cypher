MERGE (kept:KeptSource {brw_key: $properties.brw_key}) ON CREATE SET kept = $properties
WITH kept MATCH (run:Run) WHERE run.brw_key IN $runs
CREATE (run)-[:KEEPS]->(kept)
RETURN DISTINCT EXISTS { (kept)-[:HAS_DATA]->() } AS has_data
