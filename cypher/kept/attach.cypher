// The pieces that were just written under its own key, or else those of the source named $shared.
MATCH (kept:KeptSource {brw_key: $key})
MATCH (data:SourceData)
WHERE data.brw_key = $key OR EXISTS { (:Source {brw_key: $shared})-[:HAS_DATA]->(data) }
CREATE (kept)-[:HAS_DATA]->(data)
