MATCH (run:Run {brw_key: $run})
OPTIONAL MATCH (run)-[:HAS_DATA|HAS_LOCUS]->(part:RunData|Locus)
DETACH DELETE run, part
