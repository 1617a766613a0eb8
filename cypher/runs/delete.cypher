MATCH (run:Run {brw_key: $run}) DETACH DELETE run
