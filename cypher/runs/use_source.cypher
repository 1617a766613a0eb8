MATCH (run:Run {brw_key: $run}), (s:Source {brw_key: $key})
CREATE (run)-[:USED]->(s)
