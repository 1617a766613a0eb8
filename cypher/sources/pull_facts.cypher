MATCH (:Source {brw_key: $key})-[:HAS_DATA]->(data:SourceData)
RETURN data.lines AS lines ORDER BY data.part
