MATCH (:{{label}} {brw_key: $key})-[:HAS_DATA]->(data:SourceData)
RETURN data.part AS part, coalesce(data.packed, data.lines) AS text
