// A gene table or an ontology as lines of subject, relation and value: a few large records.
MATCH (s:Source {brw_key: $key})
CREATE (s)-[:HAS_DATA]->(:SourceData {brw_key: $key, part: $part, lines: $lines})
