// A kept version may have the same pieces.
MATCH (:Source {brw_key: $key})-[has:HAS_DATA]->(data:SourceData)
DELETE has
WITH data WHERE NOT EXISTS { (:KeptSource)-[:HAS_DATA]->(data) }
DETACH DELETE data
