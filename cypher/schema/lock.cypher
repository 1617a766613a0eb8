// Neo4j reads committed data statement by statement, so readers take the writers' lock too.
MATCH (s:BrwSchema {brw_key: 'schema'})
SET s.lock = true REMOVE s.lock
RETURN s.version AS version
