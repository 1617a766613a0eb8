// A source that runs have used stays as their record, under another label.
MATCH (s:Source {brw_key: $key})
CALL {
  WITH s MATCH (s)-[:HAS_DATA]->(data:SourceData) DETACH DELETE data
}
CALL {
  WITH s WITH s WHERE NOT EXISTS { (s)--() } DELETE s
  RETURN count(*) AS deleted
}
WITH s WHERE deleted = 0
REMOVE s:Source SET s:RetiredSource
