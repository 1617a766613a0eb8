MERGE (s:Source {brw_key: $key}) ON CREATE SET s.loaded_at = datetime()
SET s += $properties
