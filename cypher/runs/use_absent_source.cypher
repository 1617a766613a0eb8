// The source was replaced while the run was computed, or the run was made from files.
MATCH (run:Run {brw_key: $run})
CREATE (run)-[:USED]->(s:RetiredSource {brw_key: $key}) SET s += $properties
